import { codedError, LogbookError } from '../../../data/error';
import type { OverridableCode } from '../../../protocol/overrides';
import type { Params } from '../../../protocol/wallet-api';
import { isDatedAhead, requireRightClock } from '../../identities/dates';
import {
  keptMovesOf,
  requireIdentity,
  requireKeptDid,
  requireSettled,
  settledCount,
  type Identity,
} from '../../identities/identity';
import { publicationMark } from '../../identities/published';
import { readIdentityWithLog } from '../../identities/stored-log';
import { awaitsNewAddress } from '../../status/host-state';
import type { Wallet } from '../../wallet';
import { sendEntries, type Comparison } from '../comparison';
import { datedAhead, unpublishedFormerAddress } from './faults';
import { inspectHosts, inspectWith, sourceApartOf } from './inspect-host';
import { linkagePlaceOf } from './linkage-file';
import { requireNothingLost } from './losses';
import { locationOf, plannedFiles, requireWitnessed } from './site-files';
import { uploaderFor } from './uploaders/choose-uploader';
import { requireConsent } from './uploaders/consent';
import { findTarget } from './uploaders/upload-targets';
import { notifyWatchers } from './watchers';

/** Each starts with a new comparison, since whoever wrote in between may have added entries. */
const ATTEMPTS = 3;

/** Uploads the DID's files, unless that would destroy something unannounced, and reads them back. */
export async function publish(wallet: Wallet, request: Params<'host.publish'>): Promise<void> {
  // Whether it is a former address's turn hangs on what the present one serves now.
  if (request.former !== undefined) await inspectHosts(wallet, request.id);
  await publishAt(wallet, request);
  if (request.former !== undefined) return;
  const identity = await requireIdentity(wallet, request.id);
  for (const { from } of keptMovesOf(identity)) {
    const target = await findTarget(wallet, identity, locationOf(identity, from));
    if (!target || awaitsNewAddress(identity, from)) continue;
    // The present address has the files, so this is a fault of the former one, and no failure.
    await publishAt(wallet, { ...request, former: from }).catch(async (error: unknown) => {
      const fault = unpublishedFormerAddress(codedError(error));
      const own = { ...(await readIdentityWithLog(wallet, request.id)), did: from };
      const exchange = wallet.exchange();
      const source = await sourceApartOf(wallet, identity, from, exchange);
      await inspectWith(wallet, own, exchange, source, [fault]);
    });
  }
}

async function publishAt(wallet: Wallet, request: Params<'host.publish'>): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      await publishOnce(wallet, request);
      return;
    } catch (error) {
      if (codedError(error).code !== 'branch_moved' || attempt === ATTEMPTS) throw error;
    }
  }
}

async function publishOnce(
  wallet: Wallet,
  { id, former, despite }: Params<'host.publish'>,
): Promise<void> {
  const compared = await readIdentityWithLog(wallet, id);
  const did = requireKeptDid(compared.identity, former);
  requireTurnOf(compared.identity, did);
  const location = locationOf(compared.identity, did);
  const target = await findTarget(wallet, compared.identity, location);
  if (!target)
    throw new LogbookError('not_found', "Uploading is not set up for this DID's address.");
  await requireConsent(wallet, target);
  const uploader = uploaderFor(target, location, () => wallet.exchange());
  const { source } = uploader;

  const before = await inspectWith(wallet, { ...compared, did }, wallet.exchange(), source);
  if (before.hostAnswers.length === 0)
    throw new LogbookError(
      'history_conflict',
      `Nothing was uploaded. ${before.faults[0]?.cause ?? ''}`,
    );
  if (before.sourceError) throw before.sourceError;
  const identity = await requireIdentity(wallet, id);
  if (publicationMark(identity) !== publicationMark(compared.identity))
    throw new LogbookError('branch_moved', 'The DID keeps changing. Publish it again.');
  const own = { identity, log: compared.log };
  const { linkage, hosted, removals, losses } = before;
  // A linkage file that could not be read may hold other DIDs' entries, and the log can go without it.
  const unreadUrl = linkage ? undefined : linkagePlaceOf(identity)?.url;
  const agreed = losses.filter(({ mark }) => identity.hosts.overwritable.includes(mark));
  const isWritten = ({ url }: { url: string }): boolean =>
    url !== unreadUrl || agreed.some((loss) => loss.url === url);
  requireNothingLost(identity, losses.filter(isWritten), 'uploaded');
  requireTimely(identity, before, wallet.platform.now(), despite);
  await requireWitnessed(wallet, own);

  const files = await plannedFiles(wallet, identity, did, linkage);
  await uploader.upload({
    files: files.filter(isWritten),
    removals,
    hosted,
    log: own.log.slice(0, settledCount(identity)),
    sending: (count, send) => sendEntries(wallet, id, count, send),
    checkClock: (hostTime) =>
      requireTimely(identity, { hosted, hostTime }, wallet.platform.now(), despite),
  });
  const latest = { ...(await readIdentityWithLog(wallet, id)), did };
  const apart = source?.isApart ? source : undefined;
  const after = await inspectWith(wallet, latest, wallet.exchange(), apart);
  if (former === undefined) await notifyWatchers(wallet, id, after);
  // A site that has to be built is expected to lag, and its report says why.
  if (after.hosted >= settledCount(identity) || source?.build) return;
  throw new LogbookError(
    'http_error',
    `The files were uploaded, but the DID's address does not serve them. ${after.faults[0]?.cause ?? ''}`,
  );
}

export function requireTurnOf(identity: Identity, did: string): void {
  if (!awaitsNewAddress(identity, did)) return;
  throw new LogbookError(
    'not_published',
    'Publish at the new address first. If the old one showed the move before that, the DID would work at neither.',
  );
}

/** Keeps an entry that is dated in the future from leaving, unless the host has it already. */
export function requireTimely(
  identity: Identity,
  { hosted, hostTime }: Pick<Comparison, 'hosted' | 'hostTime'>,
  now: number,
  despite: OverridableCode[] = [],
): void {
  const { version } = requireSettled(identity);
  if (hosted >= version.number) return;
  if (isDatedAhead(version, hostTime ?? Infinity)) requireRightClock(now, hostTime, despite);
  if (!isDatedAhead(version, now)) return;
  const { cause, fix } = datedAhead(version.time, false);
  throw new LogbookError('time_in_future', `${cause} ${fix}`);
}
