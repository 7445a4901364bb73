import { count } from '../../data/printable';
import type { Health } from '../../protocol/api/custody';
import { backupNotes } from '../identities/backup-note';
import { identities, soundIdentities } from '../identities/identity';
import { siteOf } from '../identities/published';
import { needsLinkageRenewal } from '../identities/linked-domain';
import { storedEntries } from '../identities/stored-entry';
import { signatures } from '../sites/site-records';
import { undefinedIfDamaged } from '../storage/records';
import type { Table } from '../storage/table';
import type { Wallet } from '../wallet';
import { keptLogs } from '../witnessing/witness-records';
import { ALL_TABLES } from './all-tables';
import { exposureOf } from './exposure';
import { inWords, unsavedItems } from './irreplaceables';

/** These can be very large. Damage in them is reported when they are read. */
const UNSURVEYED: Table<unknown>[] = [storedEntries, keptLogs, signatures];

export async function healthOf(wallet: Wallet): Promise<Health> {
  const damage: string[] = [];
  let damagedIdentities: string[] = [];
  for (const table of ALL_TABLES.filter((each) => !UNSURVEYED.includes(each))) {
    const { damaged } = await wallet.records.survey(table);
    if (damaged.length > 0) damage.push(count(damaged.length, `${table.name} record`));
    if (table === identities) damagedIdentities = damaged;
  }
  const unsaved = await unsavedItems(wallet);
  const exposure = await exposureOf(wallet).catch(undefinedIfDamaged);
  return {
    damage,
    damagedIdentities,
    unsaved: inWords(unsaved),
    needsBackup: unsaved.some(({ kind }) => kind !== 'log'),
    lastBackupAt: (await wallet.records.survey(backupNotes)).values[0]?.createdAt ?? null,
    expiringLinkages: (await soundIdentities(wallet))
      .filter((identity) =>
        needsLinkageRenewal(identity.head.version, siteOf(identity).linkage, wallet.platform.now()),
      )
      .map(({ id, name }) => ({ id, name })),
    exposedDids: exposure?.dids.filter(({ state }) => state !== 'clear').length ?? 0,
  };
}
