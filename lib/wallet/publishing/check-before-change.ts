import { formatTimestamp } from '../../data/timestamp';
import { methodOf } from '../../methods/registry';
import type { Params } from '../../protocol/wallet-api';
import { hasLeftWallet } from '../identities/backup-note';
import { requireRightClock } from '../identities/dates';
import { requireIdentity, type Identity } from '../identities/identity';
import { publishedDidOf, servedCount } from '../identities/published';
import type { Wallet } from '../wallet';
import type { QuickCheck } from './channel';
import { channelOf } from './choose-channel';
import type { Comparison } from './comparison';

/** A host that is down must not hold up a change for long. */
const TIMEOUT_MS = 5000;

/** Keeps a change from building on a stale head. Gives what its reviewer should know. */
export async function checkBeforeChange(
  wallet: Wallet,
  { id, despite }: Params<'change.review'>,
): Promise<string[]> {
  const identity = await requireIdentity(wallet, id);
  const { cautions, hostTime } = await lookAtHost(wallet, identity);
  const now = wallet.platform.now();
  requireRightClock(now, hostTime, despite);
  if (hostTime === undefined) return cautions;
  const { otherResolvers } = methodOf(identity.head.version);
  return [...cautions, ...(otherResolvers?.timeCautions(formatTimestamp(now), hostTime) ?? [])];
}

export async function hostTimeOfDid(wallet: Wallet, id: string): Promise<number | undefined> {
  return (await channelOf(wallet, id)).readClock?.(wallet, await requireIdentity(wallet, id));
}

async function lookAtHost(
  wallet: Wallet,
  identity: Identity,
): Promise<QuickCheck & { cautions: string[] }> {
  const { id } = identity;
  if (identity.draft) return { cautions: [] };
  if (!(await hasLeftWallet(wallet, identity)))
    return { cautions: [], hostTime: await hostTimeOfDid(wallet, id) };
  const channel = await channelOf(wallet, id);
  const unchanged = await channel.quickCheck?.(wallet, identity, TIMEOUT_MS);
  if (unchanged) return { ...unchanged, cautions: [] };
  const comparison = await channel.inspect(wallet, id, TIMEOUT_MS);
  return {
    cautions: [...cautionsFrom(comparison, servedCount(identity, publishedDidOf(identity)))],
    hostTime: comparison.hostTime,
  };
}

function* cautionsFrom(
  { finding, faults, sourceError }: Comparison,
  hosted: number,
): Generator<string> {
  const fault = faults.find(({ code }) => code !== 'building');
  const isBuilding = faults.some(({ code }) => code === 'building');
  if (finding === 'differs' || finding === 'ahead')
    yield `${fault?.cause ?? ''} This change builds on the wallet's own history, and has none of what was changed there.`;
  const isUnchecked =
    finding === 'unavailable' && !isBuilding && (hosted > 0 || fault?.code !== 'not_found');
  if (isUnchecked || sourceError) {
    yield 'The published state could not be checked. If this DID was changed elsewhere, this change would conflict with that.';
  }
}
