// The one place where a DID's facts become conclusions. Every screen and every guard asks here.
import type { Relationship } from '../../did/document/relationships';
import type { ExposureStatus, NextStep, Status } from '../../protocol/api/identities';
import { addressIn, isWhollyOwn, sourceUrlOf } from '../identities/address';
import { isDatedAhead } from '../identities/dates';
import { alarmOf, hostProblemOf, isNews, type Alarm } from '../identities/host-findings';
import { keptDidsOf, settledOf, type Identity } from '../identities/identity';
import { keptUrlsOf, siteOf } from '../identities/published';
import { membershipOf } from '../identities/own-people';
import type { Keyring } from '../keys/keyring';
import { concernsOf, isUnsafe, type Concerns } from './concerns';
import { canOwnerChange } from './control';
import { hostStateOf, hostStateOfAll, type HostState } from './host-state';
import type { Leftover } from './leftovers';
import { signerChoicesOf, type SignerChoice } from './signer-choices';

export interface Assessment {
  status: Status;
  next: NextStep;
  /** Whether it is dismissed or not. */
  alarm: Alarm | undefined;
  /** After an exposure or a theft. Otherwise `undefined`. */
  exposureStatus: ExposureStatus | undefined;
  concerns: Concerns;
  /** A phrase that could have signed a disowned entry still gives new keys. */
  needsNewPhrase: boolean;
  /** How the DID stands at one of its addresses. */
  hostAt: (did: string) => HostState;
  isDatedAhead: boolean;
  /** The keys that may sign for a use, best first, each with the version in which a verifier finds it. */
  signersFor: (use: Relationship) => SignerChoice[];
}

/** Only the next step hangs on `now`, so the rest can be kept in an index. */
export function assess(identity: Identity, keyring: Keyring, now: number): Assessment {
  const { head, hosts, theft } = identity;
  const host = hostStateOfAll(identity);
  const concerns = concernsOf(head, identity, keyring);
  const needsNewPhrase =
    theft?.phrases.some((phrase) => keyring.isStored(phrase) && !keyring.isExposed(phrase)) ??
    false;
  const exposureStatus = exposureStatusOf(identity, keyring, { concerns, needsNewPhrase });
  const isDatedAheadNow = host.check
    ? host.check.faults.some(({ code }) => code === 'time_in_future')
    : isDatedAhead(head.version, now);
  const conclusions = {
    host,
    concerns,
    needsNewPhrase,
    exposureStatus,
    isDatedAhead: isDatedAheadNow,
  };
  return {
    status: statusOf(identity, keyring, conclusions),
    next: nextStepOf(identity, conclusions),
    alarm: alarmOf(hosts, keptUrlsOf(identity)),
    exposureStatus,
    concerns,
    needsNewPhrase,
    hostAt: (did) => hostStateOf(identity, did),
    isDatedAhead: isDatedAheadNow,
    signersFor: (use) => signerChoicesOf(identity, use),
  };
}

interface Conclusions extends Pick<
  Assessment,
  'concerns' | 'needsNewPhrase' | 'exposureStatus' | 'isDatedAhead'
> {
  host: HostState;
}

function exposureStatusOf(
  identity: Identity,
  keyring: Keyring,
  { concerns, needsNewPhrase }: Pick<Conclusions, 'concerns' | 'needsNewPhrase'>,
): ExposureStatus | undefined {
  const { head, hosts, theft } = identity;
  if (keyring.exposure === '' && !theft) return undefined;
  const settled = settledOf(identity) ?? head;
  if (theft?.entries.includes(settled.version.versionId) && !canOwnerChange(settled, keyring))
    return 'taken';
  if (hosts.unanswered.some((branch) => !isNews(hosts, branch))) return 'unanswered';
  if (isUnsafe(concerns) || needsNewPhrase || theft?.isHostSecured === false) return 'exposed';
  if (concerns.uncertain.length > 0) return 'undecided';

  const isClear =
    hosts.unanswered.length === 0 &&
    keptDidsOf(identity).every((did) => isClearAt(identity, did, keyring));
  return isClear ? 'clear' : 'unpublished';
}

/** Whether an address is known to keep no exposed key in force. */
function isClearAt(identity: Identity, did: string, keyring: Keyring): boolean {
  const { finding, areFilesSound } = hostStateOf(identity, did);
  const { url, served, newest, shownLog } = siteOf(identity, did);
  // The site will come to serve whatever is at its source.
  const source = addressIn(identity.hosts, sourceUrlOf(url)).shownLog;
  if (source && source.defect !== 'no-log' && !(isWhollyOwn(source) && source.entries >= newest))
    return false;
  if (!served) {
    // A DID that was made after the exposure has nothing to publish on that account.
    const wasAlwaysSafe =
      identity.head.version.number === 1 || identity.createdAfter === keyring.exposure;
    return wasAlwaysSafe && finding !== 'differs';
  }
  const isServedSoundly =
    shownLog !== null && hostProblemOf(shownLog, newest) === undefined && isWhollyOwn(shownLog);
  const atHost = concernsOf(served, identity, keyring);
  return isServedSoundly && !isUnsafe(atHost) && atHost.uncertain.length === 0 && areFilesSound;
}

function statusOf(identity: Identity, keyring: Keyring, conclusions: Conclusions): Status {
  const { host, exposureStatus, concerns } = conclusions;
  const { hosts } = identity;
  const branch = hosts.unanswered.findLast((each) => !isNews(hosts, each));
  if (exposureStatus === 'taken') return 'taken';
  if (branch) {
    const dropsOwn = branch.shared < Math.min(branch.entries, identity.head.version.number);
    return dropsOwn ? 'host-differs' : 'host-ahead';
  }
  if (exposureStatus === 'exposed') return 'at-risk';
  const status =
    hosts.unanswered.length > 0
      ? 'news'
      : (host.next === 'none' && membershipOf(identity)) || host.status;
  if (!identity.theft) return status;
  const isThiefServed = keptDidsOf(identity).some((did) => {
    const { served } = siteOf(identity, did);
    return served !== null && isUnsafe(concernsOf(served, identity, keyring));
  });
  const isUncertain = host.status === 'live' && concerns.uncertain.length > 0;
  return isThiefServed || isUncertain ? 'at-risk' : status;
}

function nextStepOf(identity: Identity, conclusions: Conclusions): NextStep {
  const { host, exposureStatus, concerns, needsNewPhrase } = conclusions;
  const { head, hosts, draft, theft } = identity;
  if (hosts.unanswered.length > 0) return 'answer';
  if (exposureStatus === 'taken') return 'succeed';
  if (theft?.isHostSecured === false) return 'secure-host';
  if (needsNewPhrase) return 'new-phrase';
  if (conclusions.isDatedAhead && !draft) return 'redate';
  if (draft) return head.version.approvers ? 'gather-approvals' : 'publish';
  const isRepairable = concerns.exposed.length > 0 || concerns.leftovers.some(canUndo);
  if (isRepairable || needsRecovery(identity)) return 'repair';
  if (isUnsafe(concerns) || (theft && concerns.uncertain.length > 0)) return 'decide';
  return host.next;
}

export function canUndo({ part, edits }: Leftover): boolean {
  return part !== undefined || edits !== undefined;
}

/** The node shows a state that the owner has disowned, and that only the recovery key overrides. */
export function needsRecovery(identity: Identity): boolean {
  const { shownLog } = siteOf(identity);
  return (
    identity.head.version.control.recoveryCommitment !== null &&
    identity.hosts.overwritable.includes(shownLog?.mark ?? '')
  );
}
