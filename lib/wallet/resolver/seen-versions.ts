import { lastSeenSchema, type LastSeenStore } from '../../resolver/history/last-seen';
import { Table } from '../storage/table';
import type { Wallet } from '../wallet';

/** By SCID. */
export const lastSeen = new Table('seen', lastSeenSchema);

export function memoryOf(wallet: Wallet): LastSeenStore {
  return {
    recall: (scid) => wallet.records.get(lastSeen, scid),
    remember: (scid, seen) => wallet.records.commit([lastSeen.put(scid, seen)]),
  };
}
