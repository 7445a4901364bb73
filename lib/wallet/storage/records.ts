import * as v from 'valibot';
import { toBase64Url, utf8, type Bytes } from '../../crypto/encoding';
import { multihashOf } from '../../crypto/hash';
import { importSealingKey, seal, unseal } from '../../crypto/sealing';
import { LogbookError } from '../../data/error';
import type { Database, Write } from './database';
import type { Session } from './session';
import { Table, type Change, type PlainTable } from './table';

export interface Listing<Value> {
  values: Value[];
  /** The same values, by id. */
  found: Map<string, Value>;
  /** The ids of records that would not open. */
  damaged: string[];
}

export function damage(what: string): LogbookError {
  return new LogbookError(
    'damaged',
    `Part of the wallet's storage is damaged (${what}). ` +
      'Restore it from a backup, or from your recovery phrase and the published log.',
  );
}

/** For `catch`, where a damaged record is about to be replaced or is reported elsewhere. */
export function undefinedIfDamaged(error: unknown): undefined {
  if (error instanceof LogbookError && error.code === 'damaged') return undefined;
  throw error;
}

/** Typed records, each sealed under the vault key and bound to its own place in the database. */
export class Records {
  /** Counts this worker's commits. */
  revision = 0;

  constructor(
    private readonly database: Database,
    private readonly session: Session,
    private readonly onChange: () => void,
  ) {}

  get<Value>(table: Table<Value>, id: string): Promise<Value | undefined> {
    return this.session.withKey(async (vaultKey) => {
      const key = table.keyOf(id);
      const sealed = await this.database.get(key);
      if (sealed === undefined) return undefined;
      const value = await openRecord(await importSealingKey(vaultKey), table, key, sealed);
      if (value === undefined) throw damage(`one ${table.name} record`);
      return value;
    });
  }

  /** Whether a record exists can be told while the wallet is locked. */
  async has<Value>(table: Table<Value>, id: string): Promise<boolean> {
    return (await this.database.get(table.keyOf(id))) !== undefined;
  }

  /** In id order. With `owner`, only the records whose id has it as first part. */
  async list<Value>(table: Table<Value>, owner?: string): Promise<Value[]> {
    const { values, damaged } = await this.survey(table, owner);
    if (damaged.length > 0) throw damage(`${damaged.length} of the ${table.name} records`);
    return values;
  }

  /** Like `list`, for when one damaged record must not hide the sound ones. */
  async survey<Value>(table: Table<Value>, owner?: string): Promise<Listing<Value>> {
    const prefix = table.keyOf(owner === undefined ? '' : `${owner}/`);
    const [vaultKey, rows] = await this.session.withKey((bytes) =>
      Promise.all([importSealingKey(bytes), this.database.getAll(prefix)]),
    );
    const opened = await Promise.all(
      rows.map(([key, sealed]) => openRecord(vaultKey, table, key, sealed)),
    );
    const listing: Listing<Value> = { values: [], found: new Map(), damaged: [] };
    for (const [index, [key]] of rows.entries()) {
      const [id, value] = [key.slice(table.keyOf('').length), opened[index]];
      if (value === undefined) listing.damaged.push(id);
      else listing.found.set(id, value);
    }
    return { ...listing, values: [...listing.found.values()] };
  }

  /** By id. It works while locked. A record that is not in shape is left out. */
  async listPlain<Value>(table: PlainTable<Value>): Promise<Map<string, Value>> {
    const prefix = table.keyOf('');
    const rows = await this.database.getAll(prefix);
    return new Map(
      rows.flatMap(([key, value]) => {
        const parsed = v.safeParse(table.schema, value);
        return parsed.success ? [[key.slice(prefix.length), parsed.output] as const] : [];
      }),
    );
  }

  async getPlain<Value>(table: PlainTable<Value>, id: string): Promise<Value | undefined> {
    const parsed = v.safeParse(table.schema, await this.database.get(table.keyOf(id)));
    return parsed.success ? parsed.output : undefined;
  }

  /** Changes whenever one of a small table's records is written. Nothing is decrypted. */
  async stampOf<Value>(table: Table<Value>): Promise<string> {
    const rows = await this.database.getAll(table.keyOf(''));
    const sealed = rows.map(([, value]) => (value instanceof Uint8Array ? toBase64Url(value) : ''));
    return multihashOf(sealed.join());
  }

  /** Nothing is decrypted. */
  async ids<Value>(table: Table<Value>): Promise<string[]> {
    const prefix = table.keyOf('');
    return (await this.database.keys(prefix)).map((key) => key.slice(prefix.length));
  }

  /** One transaction. Deleting needs no key, so it works while the wallet is locked. */
  async commit(changes: Change[]): Promise<void> {
    await this.commitQuietly(changes);
    this.revision++;
    this.onChange();
  }

  /** For changes that no screen shows. */
  commitQuietly(changes: Change[]): Promise<void> {
    if (!changes.some(isSecret)) return this.database.commit(changes);
    return this.session.withKey(async (vaultKey) =>
      this.database.commit(await sealChanges(vaultKey, changes)),
    );
  }
}

function isSecret(change: Change): change is { put: string; value: unknown } {
  return 'put' in change && !change.isPlain;
}

export async function sealChanges(vaultKey: Bytes, changes: Change[]): Promise<Write[]> {
  const key = await importSealingKey(vaultKey);
  return Promise.all(
    changes.map(async (change) => {
      if (!isSecret(change)) return change;
      return {
        put: change.put,
        value: await seal(key, utf8(JSON.stringify(change.value)), change.put),
      };
    }),
  );
}

/** The same rows under another key. Whatever the old key does not open is left out. */
export async function resealRows(
  rows: [string, unknown][],
  from: Bytes,
  to: Bytes,
): Promise<Write[]> {
  const [oldKey, newKey] = [await importSealingKey(from), await importSealingKey(to)];
  const writes = await Promise.all(
    rows.map(async ([put, sealed]) => {
      const bytes = sealed instanceof Uint8Array ? await unseal(oldKey, sealed, put) : undefined;
      return bytes ? [{ put, value: await seal(newKey, bytes, put) }] : [];
    }),
  );
  return writes.flat();
}

/** For a migration, which reads what no table describes. What the key does not open is left out. */
export async function unsealRows(
  rows: [string, unknown][],
  vaultKey: Bytes,
): Promise<Map<string, unknown>> {
  const key = await importSealingKey(vaultKey);
  const anything = new Table('', v.unknown());
  const opened = await Promise.all(
    rows.map(
      async ([name, sealed]) => [name, await openRecord(key, anything, name, sealed)] as const,
    ),
  );
  return new Map(opened.filter(([, value]) => value !== undefined));
}

async function openRecord<Value>(
  vaultKey: CryptoKey,
  table: Table<Value>,
  key: string,
  sealed: unknown,
): Promise<Value | undefined> {
  const bytes = sealed instanceof Uint8Array ? await unseal(vaultKey, sealed, key) : undefined;
  if (!bytes) return undefined;
  const result = v.safeParse(table.schema, JSON.parse(new TextDecoder().decode(bytes)));
  return result.success ? result.output : undefined;
}
