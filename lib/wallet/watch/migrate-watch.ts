// The watch's records of database version 2. They are plain, so the watch goes on before any unlock.
import * as v from 'valibot';
import { wholeNumberSchema } from '../../data/schema';
import { parseDidUrl } from '../../did/did-url';
import { requireMethodOfDid } from '../../methods/registry';
import { addressIn, addressUrlOf, NO_HOST_FACTS, withAddress } from '../identities/address';
import { saveWatchedEntry, watchedDids } from '../identities/watched';
import { PlainTable, type Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { schedules } from './watch-records';

const earlierWatches = new PlainTable(
  'watch',
  v.object({
    did: v.string(),
    own: v.array(v.object({ number: wholeNumberSchema, versionId: v.string() })),
    superseded: v.array(v.string()),
    hosted: wholeNumberSchema,
  }),
);

const earlierLooks = new PlainTable(
  'watch-look',
  v.object({ seen: v.nullable(v.object({ at: v.number() })), most: wholeNumberSchema }),
);

/** Only its presence matters. The next look finds again what it was about. */
export const earlierAlarms = new PlainTable('watch-alarm', v.unknown());

export function migrateWatch(wallet: Wallet): Promise<void> {
  return wallet.exclusive(async () => {
    const changes = await watchMigration(wallet);
    if (changes.length > 0) await wallet.records.commitQuietly(changes);
  });
}

export async function watchMigration({ records }: Wallet): Promise<Change[]> {
  const changes: Change[] = [];
  for (const [id, { did, own, superseded, hosted }] of await records.listPlain(earlierWatches)) {
    const look = await records.getPlain(earlierLooks, id);
    const entries = own.at(-1)?.number ?? 0;
    const site = addressIn(NO_HOST_FACTS, addressUrlOf(requireMethodOfDid(parseDidUrl(did)), did));
    const newest = Math.min(entries, Math.max(hosted, look?.most ?? 0));
    const hosts = withAddress({ ...NO_HOST_FACTS, superseded }, { ...site, newest });
    const seenAt = look?.seen?.at ?? null;
    changes.push(
      watchedDids.put(id, { did, entries, settled: entries, hosts }),
      ...own.map((entry) => saveWatchedEntry({ ...entry, scid: id })),
      schedules.put(id, { did, nextAt: 0, seenAt, failures: 0, notified: null }),
      earlierLooks.delete(id),
    );
  }
  return changes;
}
