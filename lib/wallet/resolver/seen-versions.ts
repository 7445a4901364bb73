import * as v from 'valibot';
import {
  lastSeenSchema,
  type LastSeen,
  type LastSeenStore,
} from '../../resolver/history/last-seen';
import { undefinedIfDamaged } from '../storage/records';
import { Table } from '../storage/table';
import type { Wallet } from '../wallet';

const lastSeenByScidSchema = v.array(v.tuple([v.string(), lastSeenSchema]));

/** One record for all, because a record's key would show which DID was looked up. */
export const lastSeen = new Table('last-seen', lastSeenByScidSchema);
export const LAST_SEEN_ID = 'wallet';

export function memoryOf(wallet: Wallet): LastSeenStore {
  const read = async (): Promise<Map<string, LastSeen>> =>
    new Map(await wallet.records.get(lastSeen, LAST_SEEN_ID).catch(undefinedIfDamaged));
  return {
    recall: async (scid) => (await read()).get(scid),
    remember: (scid, seen) =>
      wallet.exclusive(async () =>
        wallet.records.commit([lastSeen.put(LAST_SEEN_ID, [...(await read()).set(scid, seen)])]),
      ),
  };
}
