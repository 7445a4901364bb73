// How a DID stands with its host, whatever has become of its keys.
import type { NextStep, Status } from '../../protocol/api/identities';
import type { Fault, Loss } from '../../protocol/api/publishing';
import { ownResolving, type Address } from '../identities/address';
import { findingOf, hostProblemOf, type Finding } from '../identities/host-findings';
import {
  homeDidOf,
  keptMovesOf,
  movesOf,
  settledCount,
  settledOf,
  type Identity,
} from '../identities/identity';
import { publicationMark, siteOf } from '../identities/published';
import { isServedWhole, listsAt } from '../identities/status-list';

export interface HostState {
  finding: Finding;
  status: Status;
  next: NextStep;
  /** The latest check, unless the DID has changed since. */
  check: { at: number; faults: Fault[] } | undefined;
  losses: Loss[];
  /** A status list, or a revocation in one, is not known to be served. */
  lacksList: boolean;
  /** Nothing beside the log is known, or is suspected, to keep old keys in force. */
  areFilesSound: boolean;
}

const STALE_FILES = [
  'stale_file',
  'stale_list',
  'unwanted_file',
  'private_credential',
  'unchecked_file',
  'stale_source',
  'to_be_overridden',
  'building',
];

/** A file beside the log that says, or may say, what the DID's owner no longer does. */
export function isStaleFileBesideLog({ code }: Fault): boolean {
  return STALE_FILES.includes(code);
}

/** A status list that lags gives a thief nothing. */
export function mayKeepOldKeys(fault: Fault): boolean {
  return isStaleFileBesideLog(fault) && fault.code !== 'stale_list';
}

/** The present address comes first. Once that needs nothing, a former one may. */
export function hostStateOfAll(identity: Identity): HostState {
  const home = hostStateOf(identity, homeDidOf(identity));
  const former = keptMovesOf(identity)
    .map(({ from }) => hostStateOf(identity, from))
    .find(({ next }) => next !== 'none');
  if (home.next !== 'none' || !former) return home;
  return {
    ...home,
    status: former.status === 'building' ? 'building' : 'former-address',
    next: former.next,
  };
}

/** Were a former address to show a move before the new one does, the DID would resolve at neither. */
export function awaitsNewAddress(identity: Identity, did: string): boolean {
  const move = movesOf(identity).find(({ from }) => from === did);
  if (!move || settledOf(identity)?.version.deactivated) return false;
  const { shownLog } = siteOf(identity);
  return (
    siteOf(identity, did).newest < move.number &&
    (!shownLog || ownResolving(shownLog) < move.number)
  );
}

export function hostStateOf(identity: Identity, did: string): HostState {
  const site = siteOf(identity, did);
  const { report, silence } = site;
  const mark = publicationMark(identity);
  const finding = findingOf(identity.hosts, site, settledCount(identity));
  const check = [silence, report].find((each) => each?.against === mark) ?? undefined;
  const faults = report?.against === mark ? report.faults : undefined;
  const losses = report?.losses ?? [];
  const known = settledOf(identity);
  const lists = known ? listsAt(known, identity.statusLists, did) : [];
  const lacksList = lists.some((list) => !isServedWhole(list, site.lists[list.name]));
  const status = statusAtHost(identity, site, { finding, check, faults, losses, lacksList });
  // The files are compared only beside the newest log, and only a twin holds keys.
  const hasTwin = identity.head.past.twins.length > 0 || identity.theft !== null;

  const isRefused = report?.faults.some(({ code }) => code === 'time_in_future') ?? false;
  const isOverwritable = ({ mark }: Loss): boolean => identity.hosts.overwritable.includes(mark);
  return {
    finding,
    status,
    check,
    losses,
    lacksList,
    next: nextAtHost(status, finding, check?.faults, !losses.every(isOverwritable)),
    areFilesSound: !isRefused && (!hasTwin || report?.areFilesSound === true),
  };
}

/** `faults` are those of the last check that was answered, if it is of the DID as it is now. */
function statusAtHost(
  identity: Identity,
  { shownLog, newest, silence }: Address,
  {
    finding,
    check,
    faults,
    losses,
    lacksList,
  }: Pick<HostState, 'finding' | 'check' | 'losses' | 'lacksList'> & {
    faults: Fault[] | undefined;
  },
): Status {
  const { draft, head } = identity;
  const has = (code: string): boolean =>
    check?.faults.some((fault) => fault.code === code) ?? false;
  if (draft) return head.version.approvers ? 'needs-witnesses' : 'pending';
  if (has('building')) return has('time_in_future') ? 'dated-ahead' : 'building';
  if (finding === 'differs' || (check && losses.some(({ kind }) => kind === 'log')))
    return 'host-differs';
  if (has('time_in_future')) return 'dated-ahead';
  const hasLostEntries = shownLog !== null && hostProblemOf(shownLog, newest) !== undefined;
  if (hasLostEntries || (finding === 'behind' && faults) || faults?.some(isStaleFileBesideLog))
    return 'host-behind';
  if (head.version.deactivated) return 'deactivated';
  if (finding !== 'current') return 'ready';
  if (lacksList) return faults ? 'host-behind' : 'ready';
  // Being offline must not look as if there were something to upload.
  if (silence) return 'not-reached';
  return faults ? 'live' : 'unchecked';
}

function nextAtHost(
  status: Status,
  finding: Finding,
  faults: Fault[] | undefined,
  wouldDestroy: boolean,
): NextStep {
  if (status === 'live' || (status === 'deactivated' && finding === 'current' && faults))
    return 'none';
  // The files are committed, and publishing again would change nothing.
  const code = faults?.[0]?.code ?? '';
  if (code === 'building' || code.startsWith('pages_')) return 'wait';
  if (status === 'not-reached' || status === 'unchecked') return 'check';
  return wouldDestroy ? 'weigh-losses' : 'publish';
}
