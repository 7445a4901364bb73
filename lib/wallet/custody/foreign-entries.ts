// Entries from elsewhere. None is taken into the log until its owner has said whose it was.
import { multihashOf } from '../../crypto/hash';
import { LogbookError } from '../../data/error';
import type { Version } from '../../did/version';
import { firstUnwitnessed } from '../../did/witness-threshold';
import { capabilitiesOf, methodOf } from '../../methods/registry';
import type { ForeignEntries } from '../../protocol/api/elsewhere';
import type { TimelineEntry } from '../../protocol/api/identities';
import type { Params } from '../../protocol/wallet-api';
import type { History } from '../../verifier/history';
import { branchLogs, type Branch } from '../identities/address';
import { isDatedAhead } from '../identities/dates';
import { isFork } from '../identities/host-findings';
import { derivedKeysOf, settledCount, settledOf, type Identity } from '../identities/identity';
import { knownVersionsOf, type KnownVersion } from '../identities/known-version';
import { joinLogs, joinThefts } from '../identities/merge-history';
import { withLog, withSameLog } from '../identities/rewrite-log';
import type { StoredEntry } from '../identities/stored-entry';
import { readEntries, replay } from '../identities/stored-log';
import { timelineOf } from '../identities/timeline';
import { findKeysUsedBy } from '../keys/find-keys';
import { nextSigners } from '../keys/held-keys';
import { spellingsIn } from '../keys/key-origin';
import { Keyring } from '../keys/keyring';
import { canOwnerChange } from '../status/control';
import { damage } from '../storage/records';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { discardedDrafts, discardedId } from '../witnessing/discarded-drafts';
import { describeBranch } from './describe-branch';

const SHOWN_ENTRIES = 50;

interface Question {
  branch: Branch;
  stored: StoredEntry[];
  /** The branch's log, with the wallet's own records of the entries that both have. */
  theirs: StoredEntry[];
  history: History;
  /** How many of its entries have the approvals that they need. */
  approved: number;
  /** How many of its entries the log has after "Not mine", or `undefined` if it stays as it is. */
  takenIfDisowned: number | undefined;
  view: ForeignEntries;
}

export async function foreignEntriesOf(
  wallet: Wallet,
  identity: Identity,
): Promise<ForeignEntries | null> {
  return (await questionOf(wallet, identity, await Keyring.open(wallet)))?.view ?? null;
}

export async function answerForEntries(
  wallet: Wallet,
  identity: Identity,
  { digest, answer }: Params<'elsewhere.answer'>,
): Promise<Change[]> {
  const keyring = await Keyring.open(wallet);
  const question = await questionOf(wallet, identity, keyring);
  if (question?.view.digest !== digest)
    throw new LogbookError('stale_change', 'The DID has changed since this was shown. Look again.');
  const { branch, stored, theirs, history, approved, view } = question;

  let answered = identity;
  let taken: number | undefined;
  if (answer.kind === 'not-mine') {
    const disowned = history.versions
      .slice(branch.shared)
      .filter(({ versionId }) => !answer.except.includes(versionId));
    answered = withDisowned(identity, history.versions, disowned, keyring);
    taken = question.takenIfDisowned;
  } else if (!answer.keepsOwn) {
    // Nothing can follow an entry that waits for approvals, so that one becomes the draft.
    taken = Math.min(theirs.length, approved + 1);
  } else if (!view.canOverwrite) {
    throw new LogbookError('invalid_request', 'The wallet has no entries of its own to keep.');
  }

  const { unanswered, overwritable } = identity.hosts;
  const hosts = {
    ...identity.hosts,
    unanswered: unanswered.filter(({ mark }) => mark !== branch.mark),
    // What is not taken has been read and refused, so publishing may replace it.
    overwritable: taken === theirs.length ? overwritable : [...overwritable, branch.mark],
  };
  const hasOwnBeyond = (taken ?? 0) <= branch.shared;
  const log = hasOwnBeyond
    ? [...theirs.slice(0, branch.shared), ...stored.slice(branch.shared)]
    : theirs.slice(0, taken);
  const { changes } = await withLog(wallet, { ...answered, hosts }, { stored, log, keyring });
  return [branchLogs.delete(`${identity.id}/${branch.mark}`), ...changes];
}

/** For an entry that came with a restore, or was taken for the owner's by mistake. */
export async function disownEntry(
  wallet: Wallet,
  identity: Identity,
  versionId: string,
): Promise<Change[]> {
  const keyring = await Keyring.open(wallet);
  const { versions } = await replay(wallet, await readEntries(wallet, identity));
  const disowned = versions.slice(1).filter((version) => version.versionId === versionId);
  const answered = withDisowned(identity, versions, disowned, keyring);
  return (await withSameLog(wallet, answered, keyring)).changes;
}

function withDisowned(
  identity: Identity,
  versions: Version[],
  disowned: Version[],
  keyring: Keyring,
): Identity {
  if (disowned.length === 0)
    throw new LogbookError('invalid_request', 'Name at least one entry that was not yours.');
  const theft = joinThefts(identity.theft, {
    entries: disowned.map(({ versionId }) => versionId),
    phrases: suspectPhrases(identity, versions, disowned, keyring),
    kept: [],
    isHostSecured: false,
  });
  // The same entries, shown again, mean that the thief still has the host.
  const isHostSecured = !capabilitiesOf(identity.head.version).hosted;
  return { ...identity, theft: theft && { ...theft, isHostSecured } };
}

/** Those whose keys could have signed the entries, or that the entries hand the DID on to. */
function suspectPhrases(
  identity: Identity,
  versions: Version[],
  disowned: Version[],
  keyring: Keyring,
): string[] {
  const around = [...new Set(disowned.flatMap(({ number }) => versions.slice(number - 2, number)))];
  const signers = new Set(around.flatMap(nextSigners));
  const canSign = ({ publicKey }: { publicKey: string }): boolean =>
    around
      .slice(0, 1)
      .some((version) => spellingsIn(version, publicKey).some((mark) => signers.has(mark)));
  const derived = findKeysUsedBy(around, versions, keyring.seeds, derivedKeysOf(identity));
  // An imported key was in the vault, with every phrase.
  const isFromVault = keyring.imported.some((key) => !key.isExposed && canSign(key));
  return [
    ...derived.filter(canSign).map(({ phrase }) => phrase),
    ...(isFromVault ? keyring.stored.map(({ fingerprint }) => fingerprint) : []),
  ];
}

/** About the latest branch. The others follow once it is answered. */
async function questionOf(
  wallet: Wallet,
  identity: Identity,
  keyring: Keyring,
): Promise<Question | undefined> {
  const branch = identity.hosts.unanswered.at(-1);
  if (!branch) return undefined;
  const stored = await readEntries(wallet, identity);
  const seen = await wallet.records.get(branchLogs, `${identity.id}/${branch.mark}`);
  if (!seen) throw damage('entries from elsewhere');
  const { shared } = branch;
  const theirs = joinLogs(methodOf(identity.head.version), stored.slice(0, shared), seen);
  const own = await replay(wallet, stored);
  const history = await replay(wallet, theirs);
  const { versions, approvals } = history;
  const added = versions.slice(shared);
  const versionAt = knownVersionsOf({
    versions,
    log: theirs,
    keyring,
    disowned: added.map(({ versionId }) => versionId),
    knownKeys: derivedKeysOf(identity),
  });

  const approved = (firstUnwitnessed(versions, approvals)?.entry ?? versions.length + 1) - 1;
  const datedAhead = versions.findIndex((version) => isDatedAhead(version, wallet.platform.now()));
  const counting = datedAhead === -1 ? approved : Math.min(approved, datedAhead);
  const displaces = added.length > 0 && shared < stored.length;
  const isTaken = counting > shared && isBuiltOn(identity, branch, versionAt(counting), keyring);
  const wasSignedHere = await wallet.records.has(
    discardedDrafts,
    discardedId(identity, branch.versionId),
  );
  const entriesOf = (some: History): TimelineEntry[] =>
    timelineOf(some, Math.min(SHOWN_ENTRIES, some.versions.length - shared)).entries;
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
      wasSignedHere: wasSignedHere || added.length === 0,
    }),
    foundAt: branch.at,
    entries: added.length > 0 ? entriesOf(history) : timelineOf(history, 1).entries,
    total: added.length,
    displaced: displaces ? entriesOf(own) : [],
    canOverwrite: displaces && !branch.isTrusted,
  };
  const digest = multihashOf(JSON.stringify([branch.mark, identity.head.version.versionId, shown]));
  return {
    branch,
    stored,
    theirs,
    history,
    approved,
    takenIfDisowned: isTaken ? counting : undefined,
    view: { ...shown, digest },
  };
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
  const isHidden = !identity.hosts.addresses.some(
    ({ showing }) => showing !== null && showing.entries > showing.shared,
  );
  return branch.shared >= settledCount(identity) && !isHidden;
}
