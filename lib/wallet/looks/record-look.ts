// The one writer of what a DID's addresses have shown, whoever looked: a check, a publish, a review,
// a signature, an import or the watch. It never changes the log.
import { methodOf } from '../../methods/registry';
import type { Fault, Loss } from '../../protocol/api/publishing';
import { requireHead, type History } from '../../resolver/history/history';
import {
  addressIn,
  branchLogs,
  sourceUrlOf,
  withAddress,
  type Address,
  type HostFacts,
  type ShownLog,
} from '../identities/address';
import {
  needsAnswer,
  withBranchOf,
  withoutLapsedOverwrites,
  withShownLog,
} from '../identities/host-findings';
import {
  changeRecordsOf,
  derivedKeysOf,
  keptDidsOf,
  saveIdentity,
  settledCount,
  settledOf,
} from '../identities/identity';
import { keptUrlsOf, siteOf } from '../identities/published';
import { knownVersionsOf, NO_PAST, type KnownVersion } from '../identities/known-version';
import type { Rewritten } from '../identities/rewrite-log';
import { withSeen } from '../identities/status-list';
import { sharedLength, storableEntries } from '../identities/stored-entry';
import { readEntries, type OwnLog } from '../identities/stored-log';
import { trustOf } from '../identities/trust';
import { Keyring } from '../keys/keyring';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import type { FileReadings, ListReading } from './file-readings';
import { isSeenDatedAhead, shownLogOf, type HostAnswer } from './read-log';

export interface Look {
  at: number;
  /** Each address that answered. */
  hostAnswers: HostAnswer[];
  /** What a whole check found besides the log. The watch makes none. */
  check?: Check;
}

export interface Check extends FileReadings {
  /** Of the site. */
  url: string;
  /** The DID's `publicationMark` when the check began. */
  against: string;
  faults: Fault[];
  losses: Loss[];
  /** Absent where they were not compared, as that is done only beside the newest log. */
  areFilesSound?: boolean;
}

/**
 * The network is asked outside the wallet's queue, so looks can overtake each other. Of one that
 * began before the last that was recorded, only the entries from elsewhere count, and revocations.
 */
export function recordLook(
  wallet: Wallet,
  { identity: { id, head }, log }: OwnLog,
  look: Look & { startedAt: number },
): Promise<void> {
  return changeRecordsOf(wallet, id, async (identity) => {
    const isSameLog = identity.head.version.versionId === head.version.versionId;
    const own = { identity, log: isSameLog ? log : await readEntries(wallet, identity) };
    const url = look.check?.url ?? look.hostAnswers[0]?.url ?? '';
    const isOvertaken = look.startedAt < (wallet.lastLooks.get(`${id} ${url}`) ?? 0);
    if (!isOvertaken) wallet.lastLooks.set(`${id} ${url}`, look.startedAt);
    const seen = await withLook(wallet, own, look);
    const { unanswered } = seen.identity.hosts;
    const kept = isOvertaken
      ? {
          ...identity,
          statusLists: seen.identity.statusLists,
          hosts: { ...identity.hosts, unanswered },
        }
      : undefined;
    return [...seen.changes, ...saveIdentity(kept ?? seen.identity)];
  });
}

/** The identity is still to be saved. */
export async function withLook(
  wallet: Wallet,
  { identity, log }: OwnLog,
  { at, hostAnswers, check }: Look,
): Promise<Rewritten> {
  const method = methodOf(identity.head.version);
  const settled = settledCount(identity);
  const changes: Change[] = [];
  let { hosts } = identity;
  for (const hostAnswer of hostAnswers) {
    const { url, history } = hostAnswer;
    const theirs = history ? storableEntries(history) : [];
    const shownLog = shownLogOf(hostAnswer, sharedLength(method, log, theirs), at);
    if (history) hosts = { ...hosts, unanswered: hosts.unanswered.filter((old) => !old.isTrusted) };
    const isDatedAhead = isSeenDatedAhead(hostAnswer, at);
    if (history && needsAnswer(hosts, url, shownLog, { settled, isDatedAhead })) {
      hosts = withBranchOf(hosts, history.versions, shownLog, trustOf(identity));
      changes.push(branchLogs.put(`${identity.id}/${shownLog.mark}`, theirs));
    }
    hosts = withShownLog(hosts, url, shownLog);
    if (hostAnswer.crlf)
      hosts = withAddress(hosts, { ...addressIn(hosts, url), crlf: hostAnswer.crlf });
    if (history && shownLog.witnessed > 0) {
      const served = await servedVersion(wallet, { identity, log }, history, shownLog);
      hosts = withAddress(hosts, { ...addressIn(hosts, url), served });
    }
  }
  if (check) {
    const seenBefore = addressIn(identity.hosts, check.url).report?.losses ?? [];
    hosts = withCheck(hosts, check, { at, hostAnswers }, seenBefore);
  }

  const waiting = new Set(hosts.unanswered.map(({ mark }) => mark));
  for (const { mark } of identity.hosts.unanswered)
    if (!waiting.has(mark)) changes.push(branchLogs.delete(`${identity.id}/${mark}`));
  const statusLists = withSeen(identity.statusLists, check?.lists ?? []);
  hosts = withoutLapsedOverwrites(hosts, keptUrlsOf(identity));
  return { identity: { ...identity, statusLists, hosts }, changes };
}

function withReadings(before: Address['lists'], readings: ListReading[]): Address['lists'] {
  const all = new Map<string, number[] | null>(Object.entries(before));
  for (const { name, served } of readings) all.set(name, served);
  return Object.fromEntries([...all].flatMap(([name, served]) => (served ? [[name, served]] : [])));
}

function withCheck(
  hosts: HostFacts,
  { url, against, faults, losses: found, areFilesSound, ...read }: Check,
  { at, hostAnswers }: Look,
  seenBefore: Loss[],
): HostFacts {
  const site = addressIn(hosts, url);
  const isSeen = (address: string): boolean =>
    hostAnswers.some((hostAnswer) => hostAnswer.url === address);
  // What was seen in a file is still taken to be there, for as long as the file cannot be read.
  const isUnread = (loss: Loss): boolean =>
    hostAnswers.length === 0
      ? !found.some((other) => other.url === loss.url)
      : found.some((other) => other.url === loss.url && other.kind === 'unread');
  // Being offline does not end a leave to replace a file that could not be read.
  const stands = ({ kind, mark }: Loss): boolean =>
    kind !== 'unread' || (hostAnswers.length === 0 && hosts.overwritable.includes(mark));
  const earlier = seenBefore.filter((loss) => stands(loss) && isUnread(loss));
  const losses = [...found, ...earlier];
  const check = { at, against, faults };
  // A source that cannot be read may still hold what it did. One that is no longer asked is forgotten.
  const keepsSource =
    hostAnswers.length === 0 ||
    isSeen(sourceUrlOf(url)) ||
    faults.some(({ code }) => code === 'source_unread');
  const addresses = hosts.addresses.filter(
    (address) => keepsSource || address.url !== sourceUrlOf(url),
  );
  const unanswered = { ...check, against: '', areFilesSound: false, ...site.report, losses };
  return withAddress(
    { ...hosts, addresses },
    {
      ...site,
      linkage: read.linkage ?? site.linkage,
      twinChanges: read.twinChanges ?? site.twinChanges,
      carriedWhois: read.carriedWhois ?? site.carriedWhois,
      lists: withReadings(site.lists, read.lists ?? []),
      silence: isSeen(url) ? null : check,
      report: isSeen(url)
        ? {
            ...check,
            losses,
            unwanted: read.unwanted,
            unread: read.unread,
            areFilesSound: areFilesSound ?? site.report?.areFilesSound ?? false,
          }
        : unanswered,
    },
  );
}

async function servedVersion(
  wallet: Wallet,
  { identity, log }: OwnLog,
  { versions }: History,
  { witnessed, shared }: ShownLog,
): Promise<KnownVersion> {
  const version = requireHead({ versions: versions.slice(0, witnessed), warnings: [] });
  if (witnessed > shared) return { version, keys: [], past: NO_PAST };
  const served = keptDidsOf(identity).map((did) => siteOf(identity, did).served);
  const known = [identity.head, settledOf(identity), ...served].find(
    (each) => each?.version.versionId === version.versionId,
  );
  return (
    known ??
    knownVersionsOf({
      versions,
      log,
      disowned: identity.theft?.entries ?? [],
      keyring: await Keyring.openSound(wallet),
      knownKeys: derivedKeysOf(identity),
    })(witnessed)
  );
}
