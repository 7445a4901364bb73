// The watch's records of database version 2. They are plain, so the watch goes on before any unlock.
import * as v from 'valibot';
import { multihashOf } from '../../crypto/hash';
import { wholeNumberSchema } from '../../data/schema';
import { parseDidUrl } from '../../did/address/did-url';
import { requireMethodOfDid } from '../../methods/registry';
import {
  addressIn,
  addressUrlOf,
  NO_HOST_FACTS,
  withAddress,
  type HostFacts,
} from '../identities/address';
import { branchOf } from '../identities/host-findings';
import { NO_TRUST } from '../identities/news';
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

export const earlierAlarms = new PlainTable(
  'watch-alarm',
  v.object({ kind: v.string(), versionId: v.string(), at: v.number(), isDismissed: v.boolean() }),
);

/** An alarm about entries from elsewhere stays open. The next look finds any other again. */
export async function withEarlierAlarm(
  { records }: Wallet,
  id: string,
  hosts: HostFacts,
  own: number,
): Promise<HostFacts> {
  const alarm = await records.getPlain(earlierAlarms, id);
  if (alarm?.kind !== 'foreign' && alarm?.kind !== 'fork') return hosts;
  const { at, versionId, isDismissed } = alarm;
  const mark = multihashOf(versionId);
  const shared = alarm.kind === 'fork' ? 0 : own;
  const branch = branchOf({ at, mark, versionId, shared, entries: shared + 1, witnessed: 0 });
  return { ...hosts, unanswered: [branch], dismissed: isDismissed ? mark : null };
}

export function migrateWatch(wallet: Wallet): Promise<void> {
  return wallet.exclusive(async () => {
    const changes = await watchMigration(wallet);
    if (changes.length > 0) await wallet.records.commitQuietly(changes);
  });
}

export async function watchMigration(wallet: Wallet): Promise<Change[]> {
  const { records } = wallet;
  const changes: Change[] = [];
  for (const [id, { did, own, superseded, hosted }] of await records.listPlain(earlierWatches)) {
    const look = await records.getPlain(earlierLooks, id);
    const entries = own.at(-1)?.number ?? 0;
    const site = addressIn(NO_HOST_FACTS, addressUrlOf(requireMethodOfDid(parseDidUrl(did)), did));
    const newest = Math.min(entries, Math.max(hosted, look?.most ?? 0));
    const known = withAddress({ ...NO_HOST_FACTS, superseded }, { ...site, newest });
    const hosts = await withEarlierAlarm(wallet, id, known, entries);
    const seenAt = look?.seen?.at ?? null;
    changes.push(
      watchedDids.put(id, {
        did,
        formerDids: [],
        trust: NO_TRUST,
        entries,
        settled: entries,
        isWitnessed: false,
        hosts,
      }),
      ...own.map((entry) => saveWatchedEntry({ ...entry, scid: id })),
      schedules.put(id, { did, nextAt: 0, seenAt, failures: 0, notified: null }),
      earlierLooks.delete(id),
    );
  }
  return changes;
}
