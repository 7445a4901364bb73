import * as v from 'valibot';
import type { Store } from '../../resolver/cache/store';
import type { Records } from './records';
import { Table, type Change } from './table';

/** The histories of the DIDs that the user has looked up. They are public, so no backup holds them. */
export const archive = new Table('archive', v.string());

export function archiveIn(records: () => Records): Store {
  let batch: { changes: Change[]; done: Promise<void> } | undefined;

  /** Changes that come together share a transaction, or a long log would take thousands. */
  function commit(change: Change): Promise<void> {
    const changes = batch?.changes ?? [];
    changes.push(change);
    batch ??= {
      changes,
      done: Promise.resolve().then(() => {
        batch = undefined;
        return records().commitQuietly(changes);
      }),
    };
    return batch.done;
  }

  return {
    get: (key) => records().get(archive, key),
    set: (key, value) => commit(archive.put(key, value)),
    delete: (key) => commit(archive.delete(key)),
  };
}
