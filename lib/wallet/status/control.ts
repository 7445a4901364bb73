// Whether the owner can still change a DID after entries that were not theirs.
import * as v from 'valibot';
import { groupInForce, isMetBy } from '../../did/log/signing-rule';
import { weightOf } from '../../did/log/witnesses';
import { editSchema, type Edit } from '../../protocol/edits';
import { signerPartOf, type DisownedChange } from '../identities/disowned-changes';
import type { KnownVersion } from '../identities/known-version';
import { nextSigners } from '../keys/held-keys';
import { originOfKey, spellingsIn } from '../keys/key-origin';
import type { Keyring } from '../keys/keyring';
import type { KeyState } from '../keys/key-state';

/** Whether a key, as the DID spells it, is known to be from one of the owner's phrases or files. */
export function ownKeyTest(
  { version, keys }: KeyState,
  keyring: Keyring,
): (mark: string) => boolean {
  const imported = keyring.imported.filter(({ identityId }) => identityId === version.scid);
  const own = new Set(
    [...keys, ...imported].flatMap(({ publicKey }) => spellingsIn(version, publicKey)),
  );
  return (mark) => own.has(mark);
}

/** The update keys that disowned entries put there, and that are not the owner's. */
export function intruderSigners(known: KnownVersion, keyring: Keyring): string[] {
  const isOwn = ownKeyTest(known, keyring);
  const parts = new Set(known.past.disowned.map(({ part }) => part));
  return nextSigners(known.version).filter(
    (signer) => parts.has(signerPartOf(known.version, signer)) && !isOwn(signer),
  );
}

/** The same for keys that are committed to, and may be added later. */
export function intruderSpares(known: KnownVersion, keyring: Keyring): string[] {
  const isOwn = ownKeyTest(known, keyring);
  const parts = new Set(known.past.disowned.map(({ part }) => part));
  return known.version.control.successors.filter(
    (mark) => parts.has(`spare ${mark}`) && !isOwn(mark),
  );
}

/** With no help from anyone whom a disowned entry brought in. */
export function canOwnerChange(known: KnownVersion, keyring: Keyring): boolean {
  const { version, past } = known;
  const { control } = version;
  if (version.deactivated) return false;
  const isOwn = ownKeyTest(known, keyring);
  const changeOf = (part: string): DisownedChange | undefined =>
    past.disowned.find((change) => change.part === part);
  // A recovery key that was left alone may be on a paper that the wallet has never seen.
  if (control.recoveryCommitment !== null)
    return isOwn(control.recoveryCommitment) || !changeOf('recovery');

  const signers = nextSigners(version);
  const intruders = intruderSigners(known, keyring);
  const rule = { ...groupInForce(control, signers), weight: 1 };
  if (!signers.some(isOwn) || !isMetBy(rule, (key) => !intruders.includes(key))) return false;
  if (changeOf('address') && !control.portable) return false;

  const undo = undoOf(changeOf('witnesses'));
  if (undo?.type !== 'setWitnesses' || !control.witnessPolicy) return true;
  const isTrusted = (witness: string): boolean =>
    undo.policy?.witnesses.includes(witness) === true ||
    originOfKey(witness, known, keyring).kind === 'phrase';
  return weightOf(control.witnessPolicy, isTrusted) >= control.witnessPolicy.threshold;
}

/** The edit that puts a setting back, if there is one. */
export function undoOf(change: DisownedChange | undefined): Edit | undefined {
  const parsed = v.safeParse(editSchema, change?.before);
  return parsed.success ? parsed.output : undefined;
}

/** A thief has used up the committed keys, and left the owner none for the next update key. */
export function lacksOwnSpare(known: KnownVersion, keyring: Keyring): boolean {
  const { version, keys, past } = known;
  const { successors } = version.control;
  if (past.disowned.length === 0 || successors.length === 0) return false;
  const unusable = new Set([
    ...intruderSpares(known, keyring),
    ...keys.flatMap(({ publicKey, path }) =>
      path.role === 'update' ? [] : spellingsIn(version, publicKey),
    ),
  ]);
  // Any other may be on a paper that the wallet has never seen.
  return successors.every((mark) => unusable.has(mark));
}
