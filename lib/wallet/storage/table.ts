import type * as v from 'valibot';

/** A change to encrypted records, still in the clear. */
export type Change =
  { put: string; value: unknown } | { delete: string } | { deletePrefix: string };

/** One kind of record. Its keys are `<name>/<id>`, and an id may have parts: `<did>/<number>`. */
export class Table<Value> {
  constructor(
    readonly name: string,
    readonly schema: v.GenericSchema<unknown, Value>,
  ) {}

  keyOf(id: string): string {
    return `${this.name}/${id}`;
  }

  put(id: string, value: Value): Change {
    return { put: this.keyOf(id), value };
  }

  delete(id: string): Change {
    return { delete: this.keyOf(id) };
  }

  deleteUnder(owner: string): Change {
    return { deletePrefix: this.keyOf(`${owner}/`) };
  }
}
