// Entries from elsewhere in plain words, for someone who may just have been robbed.
import { canonicalJson } from '../../data/canonical-json';
import { asList, without } from '../../data/json';
import { printable } from '../../data/printable';
import {
  borrowedIdsOf,
  idOf,
  keysOf,
  publicKeysFor,
  type DidDocument,
} from '../../did/document/document';
import { isPartOfKind } from '../../did/document/parts';
import type { Relationship } from '../../did/document/relationships';
import { isRetired } from '../../did/log/version';
import type { ForeignEntries } from '../../protocol/api/elsewhere';
import { rightsInWords } from '../../protocol/rights';
import type { Branch } from '../identities/address';
import { addressOf } from '../identities/disowned-changes';
import { isFork } from '../identities/host-findings';
import { settledOf, type Identity } from '../identities/identity';
import type { KnownVersion } from '../identities/known-version';
import { isSharedDid, nameOfPerson, ownPeopleOf } from '../identities/own-people';
import { rightsOf } from '../identities/people';
import { originOfKey } from '../keys/key-origin';
import { keyUsesOf } from '../keys/key-uses';
import type { Keyring } from '../keys/keyring';
import { canOwnerChange, intruderSigners, intruderSpares, ownKeyTest } from '../status/control';
import type { DisplacedLog } from './displaced-logs';

interface Situation {
  identity: Identity;
  keyring: Keyring;
  branch: Branch;
  /** The last version that both histories have, and the branch's last. */
  before: KnownVersion;
  after: KnownVersion;
  /** Whether resolvers accept the branch to its end. */
  isCounting: boolean;
  isTakenIfDisowned: boolean;
  /** The wallet has entries of its own in their place. */
  displaces: boolean;
  /** Where those are published. */
  displacedAt: DisplacedLog[];
  wasSignedHere: boolean;
  /** As in `ForeignEntries`. */
  colleagues: string | null;
  isNews: boolean;
}

export function describeBranch(
  situation: Situation,
): Pick<ForeignEntries, 'effects' | 'evidence' | 'ifMine' | 'ifNotMine'> {
  return {
    effects: [
      ...[...peopleEffects(situation)].map((words) => ({ words, isGrave: !situation.isNews })),
      ...[...(situation.isNews ? [] : graveEffects(situation))].map((words) => ({
        words: printable(words),
        isGrave: true,
      })),
      ...[...otherEffects(situation)].map((words) => ({ words: printable(words), isGrave: false })),
    ],
    evidence: [...evidenceOf(situation)],
    ifMine: [...ifMine(situation)],
    ifNotMine: ifNotMine(situation),
  };
}

function* peopleEffects({
  identity,
  keyring,
  before,
  after,
  isNews,
}: Situation): Generator<string> {
  if (!isSharedDid(after)) return;
  const known = { ...identity, ownPeople: ownPeopleOf(identity, keyring, before, after) };
  for (const person of after.past.people) {
    const was = before.past.people.find(({ id }) => id === person.id);
    const name = nameOfPerson(known, person.id);
    if (person.hasLeft && was && !was.hasLeft) yield `This takes ${name} out of the DID.`;
    if (!was && !person.hasLeft)
      yield `This lets ${name} ${rightsInWords(rightsOf(person, after.version))}.`;
    const signing = publicKeysFor(before.version.document, 'assertionMethod');
    if (isNews && was?.keys.some((key) => signing.includes(key) && !person.keys.includes(key)))
      yield `A key of ${name} has been revoked. If it was exposed, read in History what their earlier entries did, and change the host's password.`;
  }
}

function* graveEffects({
  identity,
  keyring,
  branch,
  before,
  after,
  colleagues,
}: Situation): Generator<string> {
  const { version, past } = after;
  const changed = (part: string): boolean => past.disowned.some((change) => change.part === part);
  if (version.deactivated) yield 'The DID is deactivated for good, and nobody can change it again.';
  else if (isRetired(version)) yield 'Nobody can ever change this DID again.';
  else if (!canOwnerChange(after, keyring) && canOwnerChange(before, keyring))
    yield 'Someone else can now change this DID, and you cannot.';
  else if (colleagues === null && intruderSigners(after, keyring).length > 0)
    yield 'Someone else can now change this DID, with a key that is not in this wallet.';
  if (changed('address')) yield `The DID has moved to ${addressOf(version)}.`;
  if (version.deactivated) return;

  const isOwn = ownKeyTest(after, keyring);
  for (const [use, power] of [
    ['authentication', 'sign in as this DID'],
    ['assertionMethod', 'sign documents as this DID'],
  ] as const) {
    const had = new Set(usersOf(before.version.document, use));
    if (usersOf(version.document, use).some((key) => !had.has(key) && !isOwn(key)))
      yield `A key that is not in this wallet can now ${power}.`;
  }
  if (changed('rules') || intruderSpares(after, keyring).length > 0)
    yield 'The rules for who can change this DID are not the ones that you had.';
  if (changed('witnesses')) yield 'The witnesses are not the ones that you had.';
  if (isFork(identity.hosts, branch))
    yield `Published history was rewritten, from entry ${branch.shared + 1} on.`;
}

/** Each public key, or the listing itself where the key cannot be read or is another DID's. */
function usersOf(document: DidDocument, use: Relationship): string[] {
  const keys = keysOf(document).filter(({ relationships }) => relationships.includes(use));
  const listed = asList(document[use]).flatMap((item) => idOf(document, item) ?? []);
  return [
    ...keys.map(
      ({ publicKey, method }) => publicKey ?? canonicalJson(without(method, 'id', 'controller')),
    ),
    ...borrowedIdsOf(document).filter((id) => listed.includes(id)),
  ];
}

function* otherEffects({ identity, after, isCounting }: Situation): Generator<string> {
  const { version, past } = after;
  const own = (settledOf(identity) ?? identity.head).version.document;
  const signing = publicKeysFor(version.document, 'assertionMethod');
  if (
    !version.deactivated &&
    publicKeysFor(own, 'assertionMethod').some((key) => !signing.includes(key))
  )
    yield 'A key that has signed for this DID is gone, so what it signed no longer verifies.';
  if (past.disowned.some(({ part }) => isPartOfKind(part, 'service')))
    yield 'The services have changed, so people may be sent elsewhere.';
  if (!isCounting)
    yield 'Resolvers refuse this log as it is: it lacks approvals, or is dated in the future.';
}

function* evidenceOf({
  keyring,
  before,
  after,
  wasSignedHere,
  colleagues,
}: Situation): Generator<string> {
  if (colleagues !== null) {
    yield `It is validly signed by the key of ${colleagues}. Only they can say whether it was them, so ask if in doubt.`;
    return;
  }
  if (wasSignedHere) {
    yield 'This wallet signed the last entry itself, as a draft. Someone else has published it.';
    return;
  }
  const had = new Set(keyUsesOf(before.version).map(({ mark }) => mark));
  const origins = keyUsesOf(after.version)
    .filter(({ mark }) => !had.has(mark))
    .map(({ mark }) => originOfKey(mark, after, keyring));
  if (origins.some(({ isExposed }) => isExposed))
    yield 'At least one new key comes from a recovery phrase that you have marked as exposed.';
  else if (origins.some(({ kind }) => kind === 'phrase'))
    yield 'At least one new key comes from your recovery phrase. That fits another browser of yours, and it also fits a thief who has the phrase.';
  if (origins.some(({ kind }) => kind === 'unknown'))
    yield 'At least one new key comes from no phrase in this wallet. If you moved to paper or to a new phrase elsewhere, it may be yours.';
  if (origins.length === 0) yield 'It brings no new key, so nothing tells who wrote it.';
  yield after.version.isTrusted
    ? "This is the node's word, which Logbook cannot verify."
    : 'It is validly signed, so whoever wrote it had an update key of this DID.';
}

function* ifMine({ displaces, displacedAt }: Situation): Generator<string> {
  yield 'Logbook takes the entries into its log, and raises no more alarm about them.';
  if (displaces)
    yield 'The entries that only this wallet has are dropped, and so are their keys. What those have signed stops verifying. You can make the same changes again.';
  for (const { url, isKept } of displacedAt)
    yield isKept
      ? `Those entries are still at ${url}, and publishing replaces them. Anyone who has seen them will notice a fork.`
      : `Those entries are still at ${url}, where Logbook then no longer publishes or looks. So delete that file yourself.`;
}

function ifNotMine({ identity, keyring, after, isTakenIfDisowned, displaces }: Situation): string {
  if (!isTakenIfDisowned)
    return identity.head.version.control.recoveryCommitment === null
      ? "Logbook keeps this wallet's history. You replace the exposed keys, and publish it over this one. Anyone who has seen this one will notice a fork."
      : 'You override it with the recovery key.';
  const dropped = displaces ? ' Your own unpublished entries are dropped.' : '';
  return canOwnerChange(after, keyring)
    ? `A published entry cannot be unwritten, so Logbook takes it in. You then replace the exposed keys and undo what it did.${dropped}`
    : `This DID cannot be won back. Logbook shows you what is still possible.${dropped}`;
}
