// The question that entries from elsewhere put to the owner, and what each answer would do.
import { multihashOf } from '../../crypto/hash';
import { unlessRefused } from '../../data/error';
import { MAX_ENTRIES, MAX_FETCH_BYTES } from '../../data/limits';
import { listed } from '../../data/printable';
import { utf8Length } from '../../data/text-file';
import { describeChange } from '../../did/describe/describe-change';
import { firstUnwitnessed } from '../../did/log/witnesses';
import { methodOf } from '../../methods/registry';
import type { ForeignEntries } from '../../protocol/api/elsewhere';
import type { TimelineEntry } from '../../protocol/api/identities';
import type { History } from '../../resolver/history/history';
import { addressUrlOf, branchLogs, type Branch } from '../identities/address';
import { isDatedAhead } from '../identities/dates';
import { isFork, isNews } from '../identities/host-findings';
import { derivedKeysOf, settledCount, settledOf, type Identity } from '../identities/identity';
import { knownVersionsOf, type KnownVersion } from '../identities/known-version';
import { joinLogs } from '../identities/merge-history';
import { isSharedDid, nameOfPerson, withAuthors } from '../identities/own-people';
import { turnsOf } from '../identities/people';
import type { StoredEntry } from '../identities/stored-entry';
import { readEntries, replay } from '../identities/stored-log';
import { timelineOf } from '../identities/timeline';
import { trustOf } from '../identities/trust';
import { Keyring } from '../keys/keyring';
import { canOwnerChange } from '../status/control';
import { undefinedIfDamaged } from '../storage/records';
import type { Wallet } from '../wallet';
import { discardedDrafts, discardedId } from '../witnessing/discarded-drafts';
import { describeBranch } from './describe-branch';
import { displacedLogsOf } from './displaced-logs';

const SHOWN_ENTRIES = 50;
/** The most that a repair takes. */
const REPAIR_ENTRIES = 3;

interface Question {
  branch: Branch;
  stored: StoredEntry[];
  /** The branch's log, with the wallet's own records of the entries that both have. */
  theirs: StoredEntry[];
  history: History;
  /** The wallet's own changes in their place. */
  overtaken: Identity['overtaken'];
  /** How many of its entries the log has after "That was me". */
  takenIfOwned: number;
  /** How many of its entries the log has after "Not mine", or `undefined` if it stays as it is. */
  takenIfDisowned: number | undefined;
  /** The marks of the hosts' logs that "That was me" gives up. */
  replacedIfOwned: string[];
  view: ForeignEntries;
}

export async function foreignEntriesOf(
  wallet: Wallet,
  identity: Identity,
): Promise<ForeignEntries | null> {
  return (await questionOf(wallet, identity, await Keyring.open(wallet)))?.view ?? null;
}

/** About the latest branch. The others follow once it is answered. */
export async function questionOf(
  wallet: Wallet,
  identity: Identity,
  keyring: Keyring,
): Promise<Question | undefined> {
  const branch = identity.hosts.unanswered.at(-1);
  if (!branch) return undefined;
  const stored = await readEntries(wallet, identity);
  const own = await replay(wallet, stored);
  const seen = await wallet.records
    .get(branchLogs, `${identity.id}/${branch.mark}`)
    .catch(undefinedIfDamaged);
  if (!seen) return questionWithoutLog(branch, stored, own);
  const { shared } = branch;
  const theirs = joinLogs(methodOf(identity.head.version), stored.slice(0, shared), seen);
  const history = await replay(wallet, theirs);
  const { versions } = history;
  const added = versions.slice(shared);
  const versionAt = knownVersionsOf({
    versions,
    log: theirs,
    keyring,
    disowned: added.map(({ versionId }) => versionId),
    knownKeys: derivedKeysOf(identity),
  });

  const { takeable, counting } = extentOf(history, wallet.platform.now());
  const displaces = added.length > 0 && shared < stored.length;
  const displacedAt =
    displaces && takeable > shared
      ? displacedLogsOf(identity, branch, versions.slice(0, takeable))
      : [];
  const isTaken =
    counting > shared &&
    hasRoom(theirs.slice(0, counting)) &&
    isBuiltOn(identity, branch, versionAt(counting), keyring);
  const wasSignedHere = await wallet.records.has(
    discardedDrafts,
    discardedId(identity, branch.versionId),
  );
  const isShared = isSharedDid(versionAt(versions.length));
  const entriesOf = (some: History): TimelineEntry[] => {
    const { entries } = timelineOf(some, Math.min(SHOWN_ENTRIES, some.versions.length - shared));
    return isShared ? withAuthors(entries, some.versions, identity) : entries;
  };
  const authors = isShared
    ? turnsOf(versions)
        .slice(shared)
        .map((turn) => turn.authors[0] ?? '')
    : [];
  const isColleague = (id: string): boolean => trustOf(identity).colleagues.includes(id);
  const colleagues =
    authors.length > 0 && authors.every(isColleague)
      ? listed([...new Set(authors)].map((id) => nameOfPerson(identity, id)))
      : null;
  const isNewsOnly = isNews(identity.hosts, branch);
  const shown = {
    ...describeBranch({
      identity,
      keyring,
      branch,
      before: versionAt(Math.max(1, shared)),
      after: versionAt(versions.length),
      isCounting: counting === versions.length,
      isTakenIfDisowned: isTaken,
      displaces,
      displacedAt,
      colleagues,
      isNews: isNewsOnly,
      wasSignedHere: wasSignedHere || added.length === 0,
    }),
    foundAt: branch.at,
    isNews: isNewsOnly,
    colleagues,
    entries: added.length > 0 ? entriesOf(history) : timelineOf(history, 1).entries,
    total: added.length,
    displaced: displaces ? entriesOf(own) : [],
    canOverwrite: displaces && !branch.isTrusted && !isNewsOnly,
  };
  const digest = multihashOf(JSON.stringify([branch.mark, identity.head.version.versionId, shown]));
  return {
    branch,
    stored,
    theirs,
    history,
    overtaken: stored.slice(shared).flatMap(({ signedHere }, index) => {
      const [before, after] = own.versions.slice(shared + index - 1);
      return signedHere?.edits && after
        ? [{ edits: signedHere.edits, sentences: describeChange(before, after) }]
        : [];
    }),
    takenIfOwned: takeable,
    takenIfDisowned: isTaken ? counting : undefined,
    replacedIfOwned: displacedAt.flatMap(({ marks, isKept }) => (isKept ? marks : [])),
    view: { ...shown, digest },
  };
}

/** An alarm from before version 3 kept no entries, and a record can be damaged. */
function questionWithoutLog(branch: Branch, stored: StoredEntry[], history: History): Question {
  const words =
    'The host has shown an entry that this wallet did not write. Logbook has no copy of it.';
  return {
    branch: { ...branch, shared: stored.length, entries: stored.length + 1 },
    stored,
    theirs: stored,
    history,
    overtaken: [],
    takenIfOwned: stored.length,
    takenIfDisowned: undefined,
    replacedIfOwned: [],
    view: {
      digest: multihashOf(branch.mark),
      foundAt: branch.at,
      isNews: false,
      colleagues: null,
      effects: [{ words, isGrave: true }],
      evidence: ['If the host still shows it, checking the host brings it back.'],
      entries: [],
      total: 1,
      displaced: [],
      ifMine: ['Logbook raises no more alarm about it.'],
      ifNotMine: "Logbook keeps this wallet's history, and you replace the exposed keys.",
      canOverwrite: false,
    },
  };
}

/** How many of a history's entries the wallet could hold, and how many of those resolvers accept. */
function extentOf(
  { versions, approvals, method }: History,
  now: number,
): { takeable: number; counting: number } {
  const before = (index: number): number => (index === -1 ? versions.length : index);
  const approvedOf = (count: number): number => {
    const within = approvals.filter(({ entry }) => entry <= count);
    const shortfall = firstUnwitnessed(versions.slice(0, count), within);
    return shortfall?.entry === undefined ? count : approvedOf(shortfall.entry - 1);
  };
  const located = before(
    versions.findIndex(
      ({ document }) => unlessRefused(() => addressUrlOf(method, document.id)) === undefined,
    ),
  );
  const timely = before(versions.findIndex((version) => isDatedAhead(version, now)));
  return {
    // Nothing can follow an entry that waits for approvals, so that one becomes the draft.
    takeable: Math.min(located, approvedOf(located) + 1),
    counting: approvedOf(Math.min(located, timely)),
  };
}

/** A thief could fill the log, so that no repair fits after it. */
function hasRoom(log: StoredEntry[]): boolean {
  const sizes = log.map(({ text }) => utf8Length(text) + 1);
  const largest = sizes.reduce((left, right) => Math.max(left, right), 0);
  const bytes = sizes.reduce((sum, size) => sum + size, REPAIR_ENTRIES * largest);
  return log.length + REPAIR_ENTRIES <= MAX_ENTRIES && bytes <= MAX_FETCH_BYTES;
}

/**
 * Whether the log takes disowned entries in. Resolvers that have seen them refuse a history without
 * them, so the way back is a later entry. But no history that the owner controls, and that may be the
 * one in use, is given up for a thief's.
 */
function isBuiltOn(
  identity: Identity,
  branch: Branch,
  last: KnownVersion,
  keyring: Keyring,
): boolean {
  const { recoveryCommitment } = (settledOf(identity) ?? identity.head).version.control;
  if (recoveryCommitment !== null)
    return (
      last.version.deactivated || last.version.control.recoveryCommitment !== recoveryCommitment
    );
  if (isFork(identity.hosts, branch)) return false;
  if (canOwnerChange(last, keyring)) return true;
  const shown = identity.hosts.addresses.flatMap(({ shownLog }) => shownLog ?? []);
  const isHidden =
    shown.some(({ at }) => at >= branch.at) &&
    shown.every(({ entries, shared }) => entries === shared);
  return branch.shared >= settledCount(identity) && !isHidden;
}
