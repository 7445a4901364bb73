import { utf8 } from '../../crypto/encoding';
import { LogbookError } from '../../data/error';
import { joinEntries } from '../../did/log/log-file';
import type { DidMethod } from '../../did/method/method';
import { methodOf } from '../../methods/registry';
import { requireHead } from '../../resolver/history/history';
import type { Keyring } from '../keys/keyring';
import { undefinedIfDamaged } from '../storage/records';
import type { Wallet } from '../wallet';
import {
  digestOf,
  markOf,
  withAddress,
  type Address,
  type Branch,
  type HostFacts,
} from './address';
import { draftRulesOf } from './draft-rules';
import { withBranchOf } from './host-findings';
import {
  derivedKeysOf,
  identities,
  newIdentity,
  settledCount,
  withDeclaredKeys,
  type Identity,
  type Theft,
} from './identity';
import { releasedCount } from './published';
import { withLog, type Rewritten } from './rewrite-log';
import { joinLists } from './status-list';
import {
  entryId,
  isAccountedFor,
  mergeApprovals,
  sharedLength,
  storedEntries,
  type StoredEntry,
} from './stored-entry';
import { replay } from './stored-log';
import { trustOf } from './trust';

/** What the wallet has of a DID. Any part of it may be missing or damaged. */
export interface OwnHistory {
  identity: Identity | undefined;
  /** With a gap wherever an entry would not open. */
  log: (StoredEntry | undefined)[];
}

export interface Merged extends Rewritten {
  /** With `waiting`, the last entries are kept apart until the owner has answered for them. */
  outcome: 'added' | 'extended' | 'kept' | 'waiting';
}

/** A DID from a backup, a file or its host. */
export interface Incoming extends OwnHistory {
  identity: Identity;
  /** By mark, the logs of its unanswered branches. */
  branches?: Map<string, StoredEntry[]>;
  /** It may be what is published, so a fork in it is asked about, and not refused. */
  mayBePublished?: boolean;
  /** Of a DID that is new here, how many entries are taken unasked. By default, all. */
  trusted?: number;
}

export async function readOwnHistory({ records }: Wallet, id: string): Promise<OwnHistory> {
  const identity = await records.get(identities, id).catch(undefinedIfDamaged);
  const { found, damaged } = await records.survey(storedEntries, id);
  const last = [[...found.keys()].at(-1), damaged.at(-1)].map((key) =>
    Number(key?.split('/')[1] ?? 0),
  );
  const length = Math.max(identity?.head.version.number ?? 0, ...last);
  return { identity, log: Array.from({ length }, (_, index) => found.get(entryId(id, index + 1))) };
}

/**
 * Joins a DID from outside with the wallet's own copy. Each fills the other's gaps, and what either
 * has seen or answered holds for both. Further entries are taken only as far as the owner has signed
 * them or answered for them. The rest wait for an answer.
 */
export async function mergeHistory(
  wallet: Wallet,
  own: OwnHistory,
  incoming: Incoming,
  keyring: Keyring,
): Promise<Merged> {
  const theirs = incoming.identity;
  const method = methodOf(theirs.head.version);
  const taken = takenOf(method, own, incoming);
  const log = joinLogs(method, own.log, incoming.log.slice(0, taken));
  await requireSameHead(wallet, own, log);
  const isLonger = taken > own.log.length;
  const ours = own.identity ?? newIdentity(theirs.name, theirs.head);
  const isWhole = taken === incoming.log.length;
  const base = own.identity && !(isLonger && isWhole) ? own.identity : theirs;
  const branches = new Map(incoming.branches);
  let hosts = joinHostFacts(ours.hosts, theirs.hosts);
  if (taken < settledCount(theirs)) {
    const offered = joinLogs(
      method,
      log.slice(0, taken),
      incoming.log.slice(0, settledCount(theirs)),
    );
    const { versions } = await replay(wallet, offered);
    const { number, versionId } = requireHead({ versions, warnings: [] });
    const digest = await digestOf(utf8(joinEntries(offered.map(({ text }) => text))));
    const mark = markOf({ digest, witnessed: number });
    const seen = { mark, versionId, entries: number, witnessed: number, shared: taken };
    if (!hosts.overwritable.includes(mark))
      hosts = withBranchOf(hosts, versions, { ...seen, at: wallet.platform.now() }, trustOf(ours));
    branches.set(mark, offered);
  }
  const joined: Identity = {
    ...base,
    name: ours.name,
    released: {
      downloaded: Math.max(ours.released.downloaded, Math.min(taken, theirs.released.downloaded)),
      uploaded: Math.max(ours.released.uploaded, Math.min(taken, theirs.released.uploaded)),
    },
    hosts,
    declaredKeys: withDeclaredKeys(theirs, ours.declaredKeys),
    statusLists: joinLists(ours.statusLists, theirs.statusLists),
    names: { ...theirs.names, ...ours.names },
    ownPeople: [...new Set([...ours.ownPeople, ...theirs.ownPeople])],
    joinRequest: ours.joinRequest ?? theirs.joinRequest,
    overtaken: ours.overtaken,
    theft: joinThefts(ours.theft, theirs.theft),
    // An old backup must neither make a credential public nor delete a file that was published since.
    whois: ours.whois,
    // Watching leaves traces in a browser, so each is asked for itself.
    isWatched: ours.isWatched,
    givenUp: (own.identity ?? theirs).givenUp,
  };
  // A backup's draft may have been sent since. That is not presumed where a sent one cannot be
  // discarded, because a restore must not force an unwanted change on its owner.
  const isShared =
    Boolean(ours.draft?.isShared) ||
    (theirs.draft
      ? theirs.draft.isShared || draftRulesOf(base.head.version).sentDraftCanBeReplaced
      : releasedCount(theirs) >= log.length);
  const rewritten = await withLog(wallet, joined, {
    stored: own.log,
    log,
    keyring,
    knownKeys: [ours, theirs].flatMap(derivedKeysOf),
    draft: isLonger && !isWhole ? null : base.draft && { isShared },
    newBranches: branches,
  });
  if (!isWhole) return { ...rewritten, outcome: 'waiting' };
  return { ...rewritten, outcome: own.log.length === 0 ? 'added' : isLonger ? 'extended' : 'kept' };
}

/** A later entry's hash vouches for what fills a gap. For the last one, only the DID's record can. */
async function requireSameHead(wallet: Wallet, own: OwnHistory, log: StoredEntry[]): Promise<void> {
  if (!own.identity || own.log.at(-1)) return;
  const { number, versionId } = own.identity.head.version;
  if ((await replay(wallet, log)).versions[number - 1]?.versionId === versionId) return;
  throw new LogbookError(
    'history_conflict',
    `Entry ${number} is damaged, and this history has another in its place, which may be a thief's. Mend it from a backup, or from a log that you saved.`,
  );
}

/** How many of the incoming entries join the log now. */
function takenOf(
  method: DidMethod,
  own: OwnHistory,
  { log, mayBePublished, trusted }: Incoming,
): number {
  if (own.log.length === 0) return trusted ?? log.length;
  const shared = sharedLength(method, own.log, log);
  if (shared < Math.min(own.log.length, log.length)) return mayBePublished ? shared : log.length;
  const unknown = log.findIndex((entry, index) => index >= shared && !isAccountedFor(entry));
  return unknown === -1 ? log.length : unknown;
}

/** What another browser last saw is a fact too, but only a check of this one's says "Live". */
function joinHostFacts(ours: HostFacts, theirs: HostFacts): HostFacts {
  const addresses = theirs.addresses.map((address): Address => {
    const own = ours.addresses.find(({ url }) => url === address.url);
    return own && own.newest >= address.newest ? own : { ...address, report: null, silence: null };
  });
  const isNew = ({ versionId, mark }: Branch): boolean =>
    !ours.overwritable.includes(mark) &&
    !ours.unanswered.some((branch) => branch.versionId === versionId);
  return {
    ...addresses.reduce(withAddress, ours),
    unanswered: [...theirs.unanswered.filter(isNew), ...ours.unanswered],
    superseded: [...new Set([...ours.superseded, ...theirs.superseded])],
  };
}

export function joinThefts(ours: Theft | null, theirs: Theft | null): Theft | null {
  if (!ours || !theirs) return ours ?? theirs;
  const union = (field: 'entries' | 'phrases' | 'ownKeys'): string[] => [
    ...new Set([...ours[field], ...theirs[field]]),
  ];
  const entries = union('entries');
  // What was decided, or secured, before the latest theft was known has to be asked again.
  const informed = [ours, theirs].filter((theft) => theft.entries.length === entries.length);
  return {
    entries,
    phrases: union('phrases'),
    ownKeys: union('ownKeys'),
    kept: informed[0]?.kept ?? [],
    isHostSecured: informed[0]?.isHostSecured ?? false,
  };
}

export function joinLogs(
  method: DidMethod,
  own: OwnHistory['log'],
  incoming: OwnHistory['log'],
): StoredEntry[] {
  const shared = sharedLength(method, own, incoming);
  if (shared < Math.min(own.length, incoming.length)) {
    throw new LogbookError(
      'history_conflict',
      `From entry ${shared + 1} on, this history differs from the wallet's, which was kept. Check the host to see which is published.`,
    );
  }
  return Array.from({ length: Math.max(own.length, incoming.length) }, (_, index) => {
    const [ours, theirs] = [own[index], incoming[index]];
    const entry = ours ?? theirs;
    if (!entry) {
      throw new LogbookError(
        'damaged',
        `Entry ${index + 1} is damaged, and there is no copy of it here. Use the published log, or remove the DID and restore it again.`,
      );
    }
    return {
      ...theirs,
      ...entry,
      approvals: mergeApprovals(ours?.approvals ?? [], theirs?.approvals ?? []),
    };
  });
}
