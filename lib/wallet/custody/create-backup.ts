import { openHeader } from '../storage/vault-header';
import { Wallet } from '../wallet';
import { ALL_TABLES } from './all-tables';
import { writeBackupFile, type BackupContent } from './backup-file';
import { irreplaceables, noteBackup } from './irreplaceables';

/** Damaged records are left out, so that what is sound can still be saved. */
export async function createBackup(wallet: Wallet, password: string): Promise<string> {
  await openHeader(wallet.database, password);
  const records: BackupContent['records'] = [];
  for (const table of ALL_TABLES) {
    for (const [id, value] of (await wallet.records.survey(table)).found)
      records.push([table.keyOf(id), value]);
  }
  const createdAt = wallet.platform.now();
  const marks = (await irreplaceables(wallet)).map(({ mark }) => mark);
  const file = await writeBackupFile({ createdAt, marks, records }, password);
  await wallet.records.commit([noteBackup({ createdAt, marks })]);
  return file;
}
