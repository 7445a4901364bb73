// One DID's records in a store. Each entry has a key of its own, so a slow writer can only repeat
// what is there, and never put back an older head.
import * as v from 'valibot';
import { unlessRefused } from '../../data/error';
import { MAX_FETCH_BYTES } from '../../data/limits';
import { parseJson } from '../../data/parse-json';
import type { History } from '../history/history';
import { askStore, storeFailure, type Store } from './store';

const BATCH_SIZE = 64;
const MAX_SUCCESSORS = 4;
const FIRST_GENERATION = '0';

const generationSchema = v.pipe(v.string(), v.uuid());
const recordSchema = v.object({
  entry: v.string(),
  /** With the last entry of each write: the proofs that the history needed up to there. */
  witnessFile: v.optional(v.string()),
});

export type ArchivedEntry = v.InferOutput<typeof recordSchema>;

export class Archive {
  private constructor(
    private readonly store: Store,
    private readonly did: string,
    /** Changes when the DID is forgotten, so that writers who missed that write to dead keys. */
    readonly generation: string | undefined,
  ) {}

  static async open(store: Store, did: string): Promise<Archive> {
    const generation = await askStore(() => store.get(generationKeyOf(did)));
    return new Archive(store, did, v.is(generationSchema, generation) ? generation : undefined);
  }

  /** From the entry with this number up to the first gap. Nothing in it has been verified. */
  async readFrom(first: number): Promise<ArchivedEntry[]> {
    const found: ArchivedEntry[] = [];
    // Most reads find only the entry that the reader knows.
    for (let count = 2, size = 0; size <= MAX_FETCH_BYTES; count = BATCH_SIZE) {
      for (const record of await this.read(numbersFrom(first + found.length, count))) {
        if (!record) return found;
        found.push(record);
        size += record.entry.length + 1;
      }
    }
    return found;
  }

  /** Writes the entries that follow the first `held`. */
  async append(history: History, held: number): Promise<void> {
    const last = history.versions.length;
    for (let first = held + 1; first <= last; first += BATCH_SIZE) {
      const numbers = numbersFrom(first, Math.min(BATCH_SIZE, last + 1 - first));
      await askStore(() =>
        Promise.all(
          numbers.map((number) => this.store.set(this.keyOf(number), recordOf(history, number))),
        ),
      );
    }
    // Keyv reports most failures as an event, and answers as if all were well.
    if (!(await this.read([last]))[0]) throw storeFailure('it does not keep what is written');
  }

  /** The entry of a second history, as evidence that anyone can verify. */
  async readRival(): Promise<{ number: number; entry: string } | undefined> {
    const schema = v.object({ number: v.number(), entry: v.string() });
    return shaped(schema, await askStore(() => this.store.get(this.keyOf('rival'))));
  }

  /** Keeps whichever side of a fork the store does not hold, unless it has such evidence already. */
  async writeRival(sides: History[], number: number): Promise<void> {
    const [[held], kept] = await Promise.all([this.read([number]), this.readRival()]);
    if (kept?.number === number && kept.entry !== held?.entry) return;
    const entry = sides
      .filter(({ versions }) => versions.length >= number)
      .map(({ entries }) => entries[number - 1]?.text)
      .find((text) => text !== held?.entry);
    if (entry === undefined) return;
    await askStore(() => this.store.set(this.keyOf('rival'), JSON.stringify({ number, entry })));
  }

  /** The DIDs whose logs say that this one has moved. Each is only a hint at where to look. */
  async readSuccessors(): Promise<string[]> {
    const stored = await askStore(() => this.store.get(this.keyOf('moved')));
    return shaped(v.array(v.string()), stored)?.slice(0, MAX_SUCCESSORS) ?? [];
  }

  async addSuccessor(did: string): Promise<void> {
    const known = await this.readSuccessors();
    if (known.includes(did) || known.length >= MAX_SUCCESSORS) return;
    await askStore(() => this.store.set(this.keyOf('moved'), JSON.stringify([...known, did])));
  }

  async forget(): Promise<void> {
    const { length } = await this.readFrom(1);
    const generation = crypto.randomUUID();
    await askStore(() => this.store.set(generationKeyOf(this.did), generation));
    if ((await Archive.open(this.store, this.did)).generation === this.generation)
      throw storeFailure('it does not keep what is written');
    const names = ['rival' as const, 'moved' as const, ...numbersFrom(1, length)];
    for (let start = 0; start < names.length; start += BATCH_SIZE) {
      const batch = names.slice(start, start + BATCH_SIZE);
      await askStore(() => Promise.all(batch.map((name) => this.store.delete(this.keyOf(name)))));
    }
  }

  private async read(numbers: number[]): Promise<(ArchivedEntry | undefined)[]> {
    const values = await askStore(() =>
      Promise.all(numbers.map((number) => this.store.get(this.keyOf(number)))),
    );
    return values.map((value) => shaped(recordSchema, value));
  }

  private keyOf(name: number | 'rival' | 'moved'): string {
    return `logbook/1/${this.did}/${this.generation ?? FIRST_GENERATION}/${name}`;
  }
}

function generationKeyOf(did: string): string {
  return `logbook/1/${did}/era`;
}

function numbersFrom(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}

function recordOf(history: History, number: number): string {
  const witnessFile = number === history.versions.length ? witnessFileOf(history) : undefined;
  return JSON.stringify({ entry: history.entries[number - 1]?.text, witnessFile });
}

/** A witness's newest proof covers the earlier entries. All of them at each write would add up. */
function witnessFileOf({ approvals, versions }: History): string | undefined {
  const held = approvals.filter(({ entry }) => entry <= versions.length);
  const newest = [...new Map(held.map((each) => [each.witness, each])).values()];
  return newest.length > 0
    ? JSON.stringify(newest.map(({ versionId, proof }) => ({ versionId, proof: [proof] })))
    : undefined;
}

function shaped<Value>(schema: v.GenericSchema<unknown, Value>, text: unknown): Value | undefined {
  const parsed = v.safeParse(
    schema,
    typeof text === 'string' && unlessRefused(() => parseJson(text)),
  );
  return parsed.success ? parsed.output : undefined;
}
