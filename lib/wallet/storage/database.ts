// A stored format, described in docs/stored-formats.md.
import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import { LogbookError, messageOf } from '../../data/error';

const NAME = 'logbook';
const VERSION = 1;
const STORE = 'records';

interface Schema extends DBSchema {
  records: { key: string; value: unknown };
}

export type Write = { put: string; value: unknown } | { delete: string } | { deletePrefix: string };

export function newerData(): LogbookError {
  return new LogbookError(
    'newer_data',
    'This data was written by a newer Logbook, and has been left untouched. Update Logbook to open it.',
  );
}

/** One IndexedDB store of opaque values. A failure to read is an error, never an empty answer. */
export class Database {
  private connection: Promise<IDBPDatabase<Schema>> | undefined;

  get(key: string): Promise<unknown> {
    return this.use('read', (database) => database.get(STORE, key));
  }

  keys(prefix: string): Promise<string[]> {
    return this.use('read', (database) => database.getAllKeys(STORE, rangeOf(prefix)));
  }

  /** In key order. */
  getAll(prefix: string): Promise<[string, unknown][]> {
    return this.use('read', async (database) => {
      const { store, done } = database.transaction(STORE);
      const range = rangeOf(prefix);
      const [keys, values] = await Promise.all([
        store.getAllKeys(range),
        store.getAll(range),
        done,
      ]);
      return keys.map((key, index) => [key, values[index]]);
    });
  }

  /** All of the writes reach the disk, or none does. */
  commit(writes: Write[]): Promise<void> {
    return this.use('write', async (database) => {
      const transaction = database.transaction(STORE, 'readwrite', { durability: 'strict' });
      const { store } = transaction;
      const requests: Promise<unknown>[] = [transaction.done];
      try {
        for (const write of writes) {
          if ('put' in write) requests.push(store.put(write.value, write.put));
          else
            requests.push(
              store.delete('delete' in write ? write.delete : rangeOf(write.deletePrefix)),
            );
        }
      } catch (error) {
        // A request that throws at once does not undo the ones before it.
        transaction.abort();
        await Promise.allSettled(requests);
        throw error;
      }
      await Promise.all(requests);
    });
  }

  private async use<T>(
    action: 'read' | 'write',
    work: (database: IDBPDatabase<Schema>) => Promise<T>,
  ): Promise<T> {
    try {
      return await work(await (this.connection ??= this.connect()));
    } catch (cause) {
      await this.disconnect();
      throw failure(action, cause);
    }
  }

  private connect(): Promise<IDBPDatabase<Schema>> {
    return openDB<Schema>(NAME, VERSION, {
      upgrade: (database) => void database.createObjectStore(STORE),
      blocking: () => void this.disconnect(),
      terminated: () => void this.disconnect(),
    });
  }

  private async disconnect(): Promise<void> {
    const { connection } = this;
    this.connection = undefined;
    (await connection?.catch(() => undefined))?.close();
  }
}

function rangeOf(prefix: string): IDBKeyRange {
  return IDBKeyRange.bound(prefix, `${prefix}\uFFFF`);
}

function failure(action: 'read' | 'write', cause: unknown): LogbookError {
  const name = cause instanceof DOMException ? cause.name : '';
  if (name === 'VersionError') return newerData();
  const message =
    name === 'QuotaExceededError'
      ? 'The disk is full. Nothing was changed. Free some space and try again.'
      : `The browser could not ${action} the wallet's storage. Nothing was changed. ` +
        `Try again, or restart the browser. The browser said: ${messageOf(cause)}`;
  return new LogbookError('storage_failed', message, { cause });
}
