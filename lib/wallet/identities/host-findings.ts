// What follows from an address's answers. It needs no key, so the watch uses it while locked.
import type { Version } from '../../did/log/version';
import type { AlarmKind } from '../../protocol/api/identities';
import {
  addressIn,
  ownResolving,
  siteAndSourceIn,
  withAddress,
  type Address,
  type Branch,
  type HostFacts,
  type ShownLog,
} from './address';
import { areNews, type Trust } from './news';

const MINUTE_MS = 60_000;
/** A host can mint any number of forks. The first few and the latest are kept. */
const MAX_BRANCHES = 4;

/** How long, and how often, each must be seen before it is an alarm. Caches lag, and sites are rebuilt. */
const PATIENCE: Record<HostProblem, { lasts: number; times: number }> = {
  fork: { lasts: 0, times: 1 },
  rollback: { lasts: 30 * MINUTE_MS, times: 2 },
  gone: { lasts: 6 * 60 * MINUTE_MS, times: 3 },
};

type HostProblem = Exclude<AlarmKind, 'foreign'>;

/** How what an address shows stands to the wallet's log. */
export type Finding = 'current' | 'behind' | 'differs' | 'unavailable';

export interface Alarm {
  kind: AlarmKind;
  since: number;
  /** Changes when something new happens. */
  mark: string;
}

/** `settled` is how many of the wallet's entries count. */
export function findingOf(
  facts: HostFacts,
  address: { newest: number; shownLog: ShownLog | null },
  settled: number,
): Finding {
  const { shownLog } = address;
  if (!shownLog || shownLog.defect === 'no-log') return 'unavailable';
  const { entries, shared, witnessed, defect } = shownLog;
  if (defect === 'other-did' || defect === 'broken') return 'differs';
  if (awaitsRedated(facts, address, shownLog)) return 'behind';
  if (entries > shared || witnessed > settled) return 'differs';
  return defect === null && entries === settled && witnessed === settled ? 'current' : 'behind';
}

/** It ends in an entry that the user has signed again, and has never had the one in its place. */
export function awaitsRedated(
  { superseded }: HostFacts,
  { newest }: Pick<Address, 'newest'>,
  { versionId, entries, shared, defect }: ShownLog,
): boolean {
  // The user may since have taken that entry back into the log.
  const isForeign = entries > shared;
  return defect === null && isForeign && superseded.includes(versionId) && newest <= shared;
}

/** The facts once an address has given this answer. */
export function withShownLog(facts: HostFacts, url: string, shownLog: ShownLog): HostFacts {
  const before = addressIn(facts, url);
  const newest = Math.max(before.newest, ownResolving(shownLog));
  const last = before.shownLog;
  const problem = hostProblemOf(shownLog, newest);
  const goesOn = last && hostProblemOf(last, before.newest) === problem;
  // A clock that is set back must not take away from how long a problem has lasted.
  const lasted = goesOn && problem ? Math.min(last.at - last.since, PATIENCE[problem].lasts) : 0;
  return withAddress(facts, {
    ...before,
    newest,
    shownLog: {
      ...shownLog,
      since: goesOn ? Math.min(last.since, shownLog.at - lasted) : shownLog.at,
      times: goesOn ? last.times + 1 : 1,
    },
    report: last?.mark === shownLog.mark ? before.report : null,
    silence: null,
  });
}

/** Whether an answer has entries that the user must be asked about. */
export function needsAnswer(
  facts: HostFacts,
  url: string,
  shownLog: ShownLog,
  { settled, isDatedAhead }: { settled: number; isDatedAhead: boolean },
): boolean {
  // A draft of this wallet may have been approved and published from elsewhere.
  if (shownLog.entries === shownLog.shared && shownLog.witnessed <= settled) return false;
  if (facts.overwritable.includes(shownLog.mark)) return false;
  return !isDatedAhead || !awaitsRedated(facts, addressIn(facts, url), shownLog);
}

/** `replaces` tells the branches that this one has in it. */
export function withBranch(
  facts: HostFacts,
  branch: Branch,
  replaces: (earlier: Branch) => boolean,
): HostFacts {
  const at = Math.min(branch.at, ...facts.unanswered.filter(replaces).map((each) => each.at));
  const others = facts.unanswered.filter((earlier) => !replaces(earlier));
  return { ...facts, unanswered: [...others.slice(0, MAX_BRANCHES - 1), { ...branch, at }] };
}

/** A history that waits for an answer takes the place of those that it has in it. */
export function withBranchOf(
  facts: HostFacts,
  versions: Version[],
  seen: Omit<ShownLog, 'defect'>,
  trust: Trust,
): HostFacts {
  const ids = new Set(versions.map(({ versionId }) => versionId));
  return withBranch(
    facts,
    branchOf(seen, {
      isTrusted: versions.at(-1)?.isTrusted,
      isOrdinary: areNews(versions, seen, trust),
    }),
    // One that has lost its approvals since must not hide that it once resolved.
    ({ versionId, witnessed }) => ids.has(versionId) && witnessed <= seen.witnessed,
  );
}

export function branchOf(
  { at, mark, entries, versionId, shared, witnessed }: Omit<ShownLog, 'defect'>,
  { isTrusted = false, isOrdinary = false }: Partial<Branch> = {},
): Branch {
  return { at, mark, entries, versionId, shared, witnessed, isTrusted, isOrdinary };
}

/** Rewriting what was published is never ordinary. */
export function isNews(facts: HostFacts, branch: Branch): boolean {
  return branch.isOrdinary && !isFork(facts, branch);
}

/** Whether it takes the place of entries that have been served. */
export function isFork({ addresses }: HostFacts, { shared }: Branch): boolean {
  return addresses.some(({ newest }) => newest > shared);
}

/** `urls` are the addresses that are kept up. */
export function alarmOf(facts: HostFacts, urls: string[]): Alarm | undefined {
  const foreign = facts.unanswered.filter(
    (branch) => branch.entries > branch.shared && !isNews(facts, branch),
  );
  const latest = foreign.at(-1);
  if (latest) {
    const since = Math.min(...foreign.map(({ at }) => at));
    return { kind: isFork(facts, latest) ? 'fork' : 'foreign', since, mark: latest.mark };
  }
  return urls.map((url) => alarmAt(addressIn(facts, url))).find((alarm) => alarm !== undefined);
}

function alarmAt({ shownLog, newest }: Address): Alarm | undefined {
  const kind = shownLog && hostProblemOf(shownLog, newest);
  if (!kind) return undefined;
  const { since, at, times } = shownLog;
  const hasLasted = times >= PATIENCE[kind].times && at - since >= PATIENCE[kind].lasts;
  return hasLasted ? { kind, since, mark: `${kind} ${since}` } : undefined;
}

/** An address that has never had the log is only waiting for it. */
export function hostProblemOf(shownLog: ShownLog, newest: number): HostProblem | undefined {
  const { entries, shared, witnessed, defect } = shownLog;
  if (newest === 0) return undefined;
  if (defect === 'other-did') return 'fork';
  if (defect !== null || witnessed < entries) return 'gone';
  return entries === shared && entries < newest ? 'rollback' : undefined;
}

/** Permission to overwrite a file ends once none of the kept `urls` shows it. Should it come back, that is news. */
export function withoutLapsedOverwrites(facts: HostFacts, urls: string[]): HostFacts {
  const kept = urls.flatMap((url) => siteAndSourceIn(facts, url));
  const shown = kept.flatMap(({ shownLog, report }) =>
    [...(shownLog ? [shownLog] : []), ...(report?.losses ?? [])].map(({ mark }) => mark),
  );
  return { ...facts, overwritable: facts.overwritable.filter((mark) => shown.includes(mark)) };
}
