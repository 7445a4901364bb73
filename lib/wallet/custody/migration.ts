// Brings a database from an earlier release up to date, before any session is started on it.
import * as v from 'valibot';
import type { Bytes } from '../../crypto/encoding';
import { identities, saveIdentity } from '../identities/identity';
import { withLog } from '../identities/rewrite-log';
import { entryId, storedEntries, storedEntrySchema } from '../identities/stored-entry';
import { replay } from '../identities/stored-log';
import { saveWatchedEntry } from '../identities/watched';
import { importedKeys, Keyring } from '../keys/keyring';
import { phrases } from '../keys/phrase-records';
import { indexes } from '../status/summary-index';
import { withHashedKeys } from '../storage/archive';
import { sealChanges, undefinedIfDamaged, unsealRows } from '../storage/records';
import type { Change, Table } from '../storage/table';
import { replaceVaultKey } from '../storage/vault';
import { earlierVersionOf, headerOf, requireHeader } from '../storage/vault-header';
import type { Wallet } from '../wallet';
import { earlierAlarms, watchMigration, withEarlierAlarm } from '../watch/migrate-watch';
import { earlierLastSeen, upgradedRecords, valuesIn, type PlainRecords } from './earlier-records';

/**
 * One transaction. Gives the vault key to open it with, which is a new one after version 1. That had
 * no passkey, so the password is always at hand.
 */
export async function migrateDatabase(
  wallet: Wallet,
  vaultKey: Bytes,
  password?: string,
): Promise<Bytes> {
  const { database } = wallet;
  const version = await earlierVersionOf(database);
  if (version === undefined) return vaultKey;
  const rows = await database.getAll('');
  const earlier = await unsealRows(rows, vaultKey);
  const upgraded = upgradedRecords(earlier, version);
  // A damaged phrase may have been the main one. Restoring a backup settles that.
  if (rows.some(([key]) => key.startsWith(phrases.keyOf('')) && !earlier.has(key)))
    for (const key of upgraded.keys()) if (key.startsWith(phrases.keyOf(''))) upgraded.delete(key);

  const changes = [
    ...[...upgraded].map(([put, value]) => ({ put, value })),
    ...(await watchMigration(wallet)),
    ...(await workedOut(wallet, new Map([...earlier, ...upgraded]))),
    ...withHashedKeys(earlier),
    { deletePrefix: earlierAlarms.keyOf('') },
    { deletePrefix: earlierLastSeen.keyOf('') },
    indexes.delete('identities'),
  ];
  // Version 1 kept its vault key through password changes and exposures.
  if (version === 1 && password !== undefined)
    return replaceVaultKey(wallet, vaultKey, password, changes);
  const header = headerOf(await requireHeader(database));
  await database.commit([header, ...(await sealChanges(vaultKey, changes))]);
  return vaultKey;
}

/** What follows from each log. A DID whose log is damaged keeps what its record had. */
async function workedOut(wallet: Wallet, records: PlainRecords): Promise<Change[]> {
  const all = <Value>(table: Table<Value>): Value[] =>
    valuesIn(records, table.keyOf(''), table.schema);
  const keyring = await Keyring.of(all(phrases), all(importedKeys));
  const changes: Change[][] = [];
  for (const identity of all(identities)) {
    const { id, head, isWatched } = identity;
    const log = Array.from({ length: head.version.number }, (_, index) =>
      v.safeParse(storedEntrySchema, records.get(storedEntries.keyOf(entryId(id, index + 1)))),
    ).flatMap(({ success, output }) => (success ? [output] : []));
    const history =
      log.length === head.version.number
        ? await replay(wallet, log).catch(undefinedIfDamaged)
        : undefined;
    const rewritten = history && (await withLog(wallet, identity, { stored: log, log, keyring }));
    const upgraded = rewritten?.identity ?? identity;
    const hosts = await withEarlierAlarm(wallet, id, upgraded.hosts, head.version.number);
    const watched = history && isWatched ? history.versions.map(saveWatchedEntry) : [];
    changes.push(rewritten?.changes ?? [], saveIdentity({ ...upgraded, hosts }), watched);
  }
  return changes.flat();
}
