import type { RestoreReport } from '../../protocol/api/custody';
import type { Params } from '../../protocol/wallet-api';
import { credentials } from '../credentials/credentials';
import { branchLogs } from '../identities/address';
import { backupNotes, noteBackup } from '../identities/backup-note';
import { identities } from '../identities/identity';
import { readOwnHistory } from '../identities/merge-history';
import { storedEntries } from '../identities/stored-entry';
import { batches } from '../issuing/register';
import { importedKeys, saveImportedKey } from '../keys/keyring';
import { phrases, savePhrase } from '../keys/phrase-records';
import { lastSeen } from '../resolver/seen-versions';
import { connections } from '../sites/site-records';
import type { Change, Table } from '../storage/table';
import { createVault } from '../storage/vault';
import { openHeader, readHeader } from '../storage/vault-header';
import type { Wallet } from '../wallet';
import { keptLogs, witnessedDids } from '../witnessing/witness-records';
import { ALL_TABLES } from './all-tables';
import { readBackupFile, recordsIn, type BackupContent } from './backup-file';
import {
  mergedBatches,
  mergedConnections,
  mergedCredentials,
  mergedIdentities,
  mergedKeyring,
  mergedLastSeen,
  mergedWitnessRecords,
  type Existing,
} from './merge-records';

/** These are merged by rules of their own. A record of any other table is added where it is missing. */
const MERGED_TABLES: Table<unknown>[] = [
  phrases,
  importedKeys,
  identities,
  storedEntries,
  branchLogs,
  credentials,
  batches,
  connections,
  witnessedDids,
  keptLogs,
  lastSeen,
];

const NO_WALLET: Existing = {
  of: () => Promise.resolve(new Map()),
  history: () => Promise.resolve({ identity: undefined, log: [] }),
};

/** Adds a backup to the wallet in one transaction. Nothing that is already there is lost. */
export async function restoreBackup(
  wallet: Wallet,
  { file, password, walletPassword = password }: Params<'backup.restore'>,
): Promise<RestoreReport> {
  const backup = await readBackupFile(file, password);
  return wallet.exclusive(async () => {
    if (!(await readHeader(wallet.database))) {
      const { changes, report } = await planRestore(wallet, backup, NO_WALLET);
      await createVault(wallet, password, changes);
      return report;
    }
    // A backup can bring a phrase, and mark the wallet's own as exposed. Being at an unlocked wallet is not enough for that.
    await openHeader(wallet.database, walletPassword);
    const { changes, report } = await planRestore(wallet, backup, {
      of: async (table) => (await wallet.records.survey(table)).found,
      history: (id) => readOwnHistory(wallet, id),
    });
    await wallet.records.commit(changes);
    return report;
  });
}

async function planRestore(
  wallet: Wallet,
  backup: BackupContent,
  existing: Existing,
): Promise<{ changes: Change[]; report: RestoreReport }> {
  const report: RestoreReport = { restored: [], conflicts: [] };
  const keyring = await mergedKeyring(backup, existing);
  const [lastBackup] = (await existing.of(backupNotes)).values();
  const changes = [
    keyring.stored.map(savePhrase),
    keyring.imported.map(saveImportedKey),
    await mergedIdentities(wallet, backup, existing, keyring, report),
    await mergedCredentials(backup, existing, report),
    await mergedBatches(backup, existing),
    await mergedConnections(backup, existing),
    await mergedLastSeen(backup, existing),
    await mergedWitnessRecords(backup, existing, report),
    noteBackup({
      createdAt: Math.max(backup.createdAt, lastBackup?.createdAt ?? 0),
      marks: [...backup.marks, ...(lastBackup?.marks ?? [])],
      omitted: 0,
    }),
  ];
  for (const table of ALL_TABLES.filter((each) => !MERGED_TABLES.includes(each))) {
    const own = await existing.of(table);
    changes.push(
      [...recordsIn(backup, table)]
        .filter(([id]) => !own.has(id))
        .map(([id, value]) => table.put(id, value)),
    );
  }
  return { changes: changes.flat(), report };
}
