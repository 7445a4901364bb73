// One record that lists every DID, so that a long list opens without decrypting each of them.
import * as v from 'valibot';
import { codedError } from '../../data/error';
import {
  ALARM_KINDS,
  type IdentityListing,
  type IdentitySummary,
} from '../../protocol/api/identities';
import { STATUSES } from '../../protocol/statuses';
import type { Params } from '../../protocol/wallet-api';
import { identities, unindexed } from '../identities/identity';
import { Keyring } from '../keys/keyring';
import { phrases } from '../keys/phrase-records';
import { undefinedIfDamaged } from '../storage/records';
import { Table } from '../storage/table';
import type { Wallet } from '../wallet';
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
  alarm: v.nullable(v.object({ kind: v.picklist(ALARM_KINDS), since: v.number() })),
});
const indexSchema = v.object({
  /** A status hangs on which phrases are exposed, so the index holds only for these. */
  phrases: v.string(),
  summaries: v.array(summarySchema),
  damaged: v.array(v.string()),
});
type Index = v.InferOutput<typeof indexSchema>;

/** Only a cache: if it is missing or damaged, it is made again. */
export const indexes = new Table('index', indexSchema);

export async function listIdentities(
  wallet: Wallet,
  { search, limit }: Params<'identities.list'>,
): Promise<IdentityListing> {
  const { summaries, damaged } = await allSummaries(wallet);
  const wanted = search.trim().toLowerCase();
  const found =
    wanted === ''
      ? summaries
      : summaries.filter(({ name, did, address }) =>
          `${name} ${did} ${address}`.toLowerCase().includes(wanted),
        );
  return {
    identities: found.slice(0, limit),
    found: found.length,
    total: summaries.length,
    damaged: damaged.length,
  };
}

/** By name. `damaged` has the ids of records that would not open. */
export async function allSummaries(wallet: Wallet): Promise<Index> {
  const isCurrent = (await wallet.records.ids(unindexed)).length === 0;
  const index = isCurrent ? await storedIndex(wallet) : undefined;
  if (index) return index;
  const { length } = await wallet.records.ids(identities);
  return length < INDEX_FROM ? surveyAll(wallet) : wallet.exclusive(() => updateIndex(wallet));
}

async function updateIndex(wallet: Wallet): Promise<Index> {
  const changed = await wallet.records.ids(unindexed);
  const stored = await storedIndex(wallet);
  const index = stored ? await withChanges(wallet, stored, changed) : await surveyAll(wallet);
  // A full disk must not keep the list from showing.
  await wallet.records
    .commitQuietly([indexes.put('identities', index), ...changed.map((id) => unindexed.delete(id))])
    .catch(codedError);
  return index;
}

async function storedIndex({ records }: Wallet): Promise<Index | undefined> {
  const [index, stamp] = await Promise.all([
    records.get(indexes, 'identities').catch(undefinedIfDamaged),
    records.stampOf(phrases),
  ]);
  return index?.phrases === stamp ? index : undefined;
}

async function surveyAll(wallet: Wallet): Promise<Index> {
  const stamp = await wallet.records.stampOf(phrases);
  const [{ values, damaged }, keyring] = await Promise.all([
    wallet.records.survey(identities),
    Keyring.openSound(wallet),
  ]);
  const summaries = values.map((identity) => summaryOf(identity, keyring, wallet.platform.now()));
  return { phrases: stamp, summaries: byName(summaries), damaged };
}

async function withChanges(wallet: Wallet, index: Index, changed: string[]): Promise<Index> {
  const keyring = await Keyring.openSound(wallet);
  const isChanged = new Set(changed);
  const summaries = index.summaries.filter(({ id }) => !isChanged.has(id));
  const damaged = index.damaged.filter((id) => !isChanged.has(id));
  for (const id of changed) {
    const identity = await wallet.records.get(identities, id).catch(undefinedIfDamaged);
    if (identity) summaries.push(summaryOf(identity, keyring, wallet.platform.now()));
    else damaged.push(id);
  }
  return { ...index, summaries: byName(summaries), damaged };
}

function byName(summaries: IdentitySummary[]): IdentitySummary[] {
  const collator = new Intl.Collator(undefined, { numeric: true });
  return summaries.sort((left, right) => collator.compare(left.name, right.name));
}
