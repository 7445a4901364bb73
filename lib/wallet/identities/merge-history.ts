import { LogbookError } from '../../data/error';
import type { DidMethod } from '../../did/method';
import { methodOf } from '../../methods/registry';
import type { Keyring } from '../keys/keyring';
import { undefinedIfDamaged } from '../storage/records';
import type { Wallet } from '../wallet';
import { withAddress, type Address, type Branch, type HostFacts } from './address';
import {
  derivedKeysOf,
  identities,
  newIdentity,
  releasedCount,
  withDeclaredKeys,
  type Identity,
  type Theft,
} from './identity';
import { withLog, type Rewritten } from './rewrite-log';
import { settlingOf } from './settling';
import {
  entryId,
  mergeApprovals,
  sharedLength,
  storedEntries,
  type StoredEntry,
} from './stored-entry';

/** What the wallet has of a DID. Any part of it may be missing or damaged. */
export interface OwnHistory {
  identity: Identity | undefined;
  /** With a gap wherever an entry would not open. */
  log: (StoredEntry | undefined)[];
}

export interface Merged extends Rewritten {
  outcome: 'added' | 'extended' | 'kept';
}

/** A DID from a backup, a file or its host. */
export interface Incoming extends OwnHistory {
  identity: Identity;
  /** By mark, the logs of its unanswered branches. */
  branches?: Map<string, StoredEntry[]>;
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
 * Joins a DID from outside with the wallet's own copy. The longer history wins, each fills the
 * other's gaps, and a fork is refused. What either has seen or answered holds for both.
 */
export async function mergeHistory(
  wallet: Wallet,
  own: OwnHistory,
  incoming: Incoming,
  keyring: Keyring,
): Promise<Merged> {
  const theirs = incoming.identity;
  const log = joinLogs(methodOf(theirs.head.version), own.log, incoming.log);
  const isLonger = incoming.log.length > own.log.length;
  const base = (isLonger ? undefined : own.identity) ?? theirs;
  const ours = own.identity ?? newIdentity(theirs.name, theirs.head);
  const joined: Identity = {
    ...base,
    name: ours.name,
    released: {
      downloaded: Math.max(ours.released.downloaded, theirs.released.downloaded),
      uploaded: Math.max(ours.released.uploaded, theirs.released.uploaded),
    },
    hosts: joinHostFacts(ours.hosts, theirs.hosts),
    declaredKeys: withDeclaredKeys(theirs, ours.declaredKeys),
    theft: joinThefts(ours.theft, theirs.theft),
    // An old backup must neither make a credential public nor delete a file that was published since.
    whois: ours.whois,
    // Watching leaves traces in a browser, so each is asked for itself.
    isWatched: ours.isWatched,
  };
  // A backup's draft may have been sent since. That is not presumed where a sent one cannot be
  // discarded, because a restore must not force an unwanted change on its owner.
  const isShared =
    Boolean(ours.draft?.isShared) ||
    (theirs.draft
      ? theirs.draft.isShared || settlingOf(base.head.version).sentDraftCanBeReplaced
      : releasedCount(theirs) >= log.length);
  const rewritten = await withLog(wallet, joined, {
    stored: own.log,
    log,
    keyring,
    knownKeys: [ours, theirs].flatMap(derivedKeysOf),
    draft: base.draft && { isShared },
    newBranches: incoming.branches,
  });
  return { ...rewritten, outcome: own.log.length === 0 ? 'added' : isLonger ? 'extended' : 'kept' };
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
  const union = (field: 'entries' | 'phrases' | 'kept'): string[] => [
    ...new Set([...ours[field], ...theirs[field]]),
  ];
  const entries = union('entries');
  return {
    entries,
    phrases: union('phrases'),
    kept: union('kept'),
    // A password that was changed before the latest theft was known may be the thief's too.
    isHostSecured: [ours, theirs].some(
      (theft) => theft.isHostSecured && theft.entries.length === entries.length,
    ),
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
    return { ...entry, approvals: mergeApprovals(ours?.approvals ?? [], theirs?.approvals ?? []) };
  });
}
