import { importedKeys } from '../keys/keyring';
import { credentials } from '../publishing/credentials';
import { uploadTargets } from '../publishing/upload-targets';
import type { Change } from '../storage/table';
import { discardedDrafts } from '../witnessing/discarded-drafts';
import { identities, unindexed } from './identity';
import { storedEntries } from './stored-log';
import { indexes } from './summary-index';

/** Every table whose records are filed under a DID's id. */
export const TABLES_BY_IDENTITY = [
  storedEntries,
  importedKeys,
  discardedDrafts,
  credentials,
  uploadTargets,
];

export function removalOf(id: string): Change[] {
  return [
    identities.delete(id),
    unindexed.delete(id),
    indexes.delete('identities'),
    ...TABLES_BY_IDENTITY.map((table) => table.deleteUnder(id)),
  ];
}
