import { importedKeys } from '../keys/keyring';
import { credentials } from '../publishing/credentials';
import { uploadTargets } from '../publishing/upload-targets';
import type { Change } from '../storage/table';
import { discardedDrafts } from '../witnessing/discarded-drafts';
import { identities } from './identity';
import { indexes } from './list-identities';
import { storedEntries } from './stored-log';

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
    indexes.delete('identities'),
    ...TABLES_BY_IDENTITY.map((table) => table.deleteUnder(id)),
  ];
}
