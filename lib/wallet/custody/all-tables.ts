import { identities } from '../identities/identity';
import { phrases } from '../keys/phrase-records';
import { lastSeen } from '../resolver/seen-versions';
import { blocks, connections, signatures, sites } from '../sites/site-records';
import { settingsTable } from '../storage/settings';
import type { Table } from '../storage/table';
import { witnessIdentities } from '../witnessing/witness-keys';
import { keptLogs, witnessedDids } from '../witnessing/witness-records';
import { TABLES_BY_IDENTITY } from './remove-identity';

/** What a backup holds: all but the index, the resolver's archive, the lists that this browser gives places in, and the note of the last backup. */
export const ALL_TABLES: Table<unknown>[] = [
  phrases,
  identities,
  ...TABLES_BY_IDENTITY,
  witnessIdentities,
  witnessedDids,
  keptLogs,
  sites,
  connections,
  blocks,
  signatures,
  lastSeen,
  settingsTable,
];
