import { randomBytes, type Bytes } from '../../crypto/encoding';
import { LogbookError } from '../../data/error';
import { outdatePasskey } from './passkey';
import { resealRows, sealChanges } from './records';
import { DEFAULT_SETTINGS, readSettings } from './settings';
import type { Store } from './store';
import type { Change } from './table';
import { headerFor, openHeader, readHeader } from './vault-header';

/** The vault and its first records appear in one transaction, and the wallet is left unlocked. */
export async function createVault(
  store: Store,
  password: string,
  contents: Change[],
): Promise<void> {
  if (await readHeader(store.database))
    throw new LogbookError('already_set_up', 'This browser already has a wallet.');
  const vaultKey = randomBytes(32);
  const header = await headerFor(vaultKey, password);
  // A key left over from an erased wallet must never be used on this one.
  await store.session.end();
  await store.database.commit([header, ...(await sealChanges(vaultKey, contents))]);
  await store.session.start(vaultKey, DEFAULT_SETTINGS.lockMinutes);
}

export async function openVault(store: Store, vaultKey: Bytes): Promise<void> {
  // The lock time is itself encrypted, so the shortest one holds until it has been read.
  await store.session.start(vaultKey, 1);
  await store.session.setLockMinutes((await readSettings(store)).lockMinutes);
}

/** The vault key, for replacing it. Only a wallet that has been unlocked is sure to have been migrated. */
export async function openUnlockedHeader(store: Store, password: string): Promise<Bytes> {
  await store.session.vaultKey();
  return openHeader(store.database, password);
}

/**
 * Moves every record to a new vault key under `password`, and makes `changes`, in one transaction.
 * A copy of the profile from before then opens nothing that is written later. A passkey ends with
 * the old key, since whoever knew the old password could have added it. Gives the new key.
 */
export async function replaceVaultKey(
  store: Store,
  oldKey: Bytes,
  password: string,
  changes: Change[] = [],
): Promise<Bytes> {
  const { database, session } = store;
  const vaultKey = randomBytes(32);
  const header = await headerFor(vaultKey, password);
  const passkey = await outdatePasskey(store);
  await session.replaceKey(vaultKey, async () => {
    const records = await resealRows(await database.getAll(''), oldKey, vaultKey);
    await database.commit([
      header,
      ...records,
      ...(await sealChanges(vaultKey, [...passkey, ...changes])),
    ]);
  });
  return vaultKey;
}
