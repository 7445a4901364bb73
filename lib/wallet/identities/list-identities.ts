import * as v from 'valibot';
import { codedError } from '../../data/error';
import type { IdentityListing, IdentitySummary } from '../../protocol/api/identities';
import { STATUSES } from '../../protocol/options';
import type { Params } from '../../protocol/wallet-api';
import { undefinedIfDamaged } from '../storage/records';
import { Table } from '../storage/table';
import { Wallet } from '../wallet';
import { identities } from './identity';
import { summaryOf } from './identity-views';

/** Below this, opening every record is as quick as the index. */
const INDEX_FROM = 20;

const summarySchema: v.GenericSchema<IdentitySummary> = v.object({
  id: v.string(),
  name: v.string(),
  did: v.string(),
  address: v.string(),
  isLocal: v.boolean(),
  status: v.picklist(STATUSES),
});

/** Only a cache. Each row holds its record's stamp, so a stale one is noticed and made again. */
export const indexes = new Table(
  'index',
  v.array(v.object({ stamp: v.string(), summary: summarySchema })),
);

const byName = new Intl.Collator(undefined, { numeric: true });

export async function listIdentities(
  wallet: Wallet,
  { search, limit }: Params<'identities.list'>,
): Promise<IdentityListing> {
  const { summaries, damaged } = await allSummaries(wallet);
  const wanted = search.trim().toLowerCase();
  const found = summaries.filter(({ name, did, address }) =>
    `${name} ${did} ${address}`.toLowerCase().includes(wanted),
  );
  return {
    identities: found.slice(0, limit),
    found: found.length,
    total: summaries.length,
    damaged,
  };
}

export async function allSummaries({
  records,
}: Wallet): Promise<{ summaries: IdentitySummary[]; damaged: number }> {
  const [stamps, stored = []] = await Promise.all([
    records.stamps(identities),
    records.get(indexes, 'identities').catch(undefinedIfDamaged),
  ]);
  const kept = stored.filter(({ stamp, summary }) => stamps.get(summary.id) === stamp);
  const known = new Set(kept.map(({ summary }) => summary.id));
  const made = await Promise.all(
    [...stamps]
      .filter(([id]) => !known.has(id))
      .map(async ([id, stamp]) => {
        const identity = await records.get(identities, id).catch(undefinedIfDamaged);
        return identity ? [{ stamp, summary: summaryOf(identity) }] : [];
      }),
  );
  const rows = [...kept, ...made.flat()];
  if (rows.length > kept.length || kept.length < stored.length) {
    rows.sort((left, right) => byName.compare(left.summary.name, right.summary.name));
    // A full disk must not keep the list from showing.
    if (Math.max(rows.length, stored.length) >= INDEX_FROM)
      await records.commitQuietly([indexes.put('identities', rows)]).catch(codedError);
  }
  return { summaries: rows.map(({ summary }) => summary), damaged: stamps.size - rows.length };
}
