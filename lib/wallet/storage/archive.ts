import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { randomBytes, toBase64Url, utf8 } from '../../crypto/encoding';
import type { Store } from '../../resolver/cache/store';
import { undefinedIfDamaged, type Records } from './records';
import { Table, type Change } from './table';

/** The histories of the DIDs that the user has looked up. They are public, so no backup holds them. */
export const archive = new Table('archive', v.string());

/** Record keys are in the clear, so the archive's are hashed with this. A plain hash could be guessed. */
const secrets = new Table('archive-secret', v.string());
const SECRET_ID = 'wallet';

/** For an archive whose record keys are still the store's own. */
export function withHashedKeys(records: Map<string, unknown>): Change[] {
  const [secret, prefix] = [newSecret(), archive.keyOf('')];
  const rows = [...records].filter(([key]) => key.startsWith(prefix));
  return [
    { deletePrefix: prefix },
    secrets.put(SECRET_ID, secret),
    ...rows.map(([key, value]) => ({
      put: archive.keyOf(hashed(key.slice(prefix.length), secret)),
      value,
    })),
  ];
}

export function archiveIn(records: () => Records): Store {
  let reading: Promise<string> | undefined;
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

  async function readSecret(): Promise<string> {
    const stored = await records().get(secrets, SECRET_ID).catch(undefinedIfDamaged);
    if (stored !== undefined) return stored;
    const secret = newSecret();
    await records().commitQuietly([
      { deletePrefix: archive.keyOf('') },
      secrets.put(SECRET_ID, secret),
    ]);
    return secret;
  }

  /** The secret is not kept, since the wallet may be locked or reset at any time. */
  async function idOf(key: string): Promise<string> {
    reading ??= readSecret().finally(() => (reading = undefined));
    return hashed(key, await reading);
  }

  return {
    get: async (key) => records().get(archive, await idOf(key)),
    set: async (key, value) => commit(archive.put(await idOf(key), value)),
    delete: async (key) => commit(archive.delete(await idOf(key))),
  };
}

function newSecret(): string {
  return toBase64Url(randomBytes(32));
}

function hashed(key: string, secret: string): string {
  return toBase64Url(hmac(sha256, utf8(secret), utf8(key)));
}
