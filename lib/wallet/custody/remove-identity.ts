import { credentials } from '../credentials/credentials';
import { branchLogs } from '../identities/address';
import { identities, unindexed } from '../identities/identity';
import { storedEntries } from '../identities/stored-entry';
import { openLists } from '../issuing/list-places';
import { batches, batchPages } from '../issuing/register';
import { importedKeys } from '../keys/keyring';
import { uploadTargets } from '../publishing/web/uploaders/upload-targets';
import { indexes } from '../status/summary-index';
import type { Change } from '../storage/table';
import { forgetWatch } from '../watch/watch-records';
import { discardedDrafts } from '../witnessing/discarded-drafts';

/** Every table whose records are filed under a DID's id. */
export const TABLES_BY_IDENTITY = [
  storedEntries,
  importedKeys,
  discardedDrafts,
  branchLogs,
  credentials,
  uploadTargets,
  batches,
  batchPages,
];

export function removalOf(id: string): Change[] {
  return [
    identities.delete(id),
    unindexed.delete(id),
    indexes.delete('identities'),
    ...forgetWatch(id),
    openLists.deleteUnder(id),
    ...TABLES_BY_IDENTITY.map((table) => table.deleteUnder(id)),
  ];
}
