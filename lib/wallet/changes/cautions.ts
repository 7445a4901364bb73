import { printable } from '../../data/printable';
import { publicKeysFor } from '../../did/document/document';
import type { Relationship } from '../../did/document/relationships';
import {
  isRetired,
  isWebWatcher,
  usesPreRotation,
  type Control,
  type Version,
  type WitnessPolicy,
} from '../../did/log/version';
import { weightOf } from '../../did/log/witnesses';
import { methodOf } from '../../methods/registry';
import { addressOf } from '../identities/disowned-changes';
import { draftRulesOf } from '../identities/draft-rules';
import { homeDidOf, type Identity } from '../identities/identity';
import { isHomeUnused } from '../identities/published';
import { linkedOriginOf } from '../identities/linked-domain';
import { twinDidOf } from '../identities/twin';
import { originOfKey } from '../keys/key-origin';
import type { KeyState } from '../keys/key-state';
import type { Keyring } from '../keys/keyring';

/** What someone should think about before signing a change. */
export function* cautionsFor(before: Version, after: Version): Generator<string> {
  if (after.deactivated) {
    yield 'This cannot be undone. Once published, the DID stops resolving and nothing signed with it verifies.';
  } else if (isRetired(after)) {
    yield 'This cannot be undone. Once published, nobody can ever change, move or deactivate this DID, not even with your recovery phrase.';
    yield 'The DID goes on resolving, and its keys go on signing. If one is ever stolen, you cannot revoke it. Remove the keys that you no longer need first.';
  } else {
    yield* documentCautions(before, after);
    yield* controlCautions(before, after);
  }
  yield* draftRulesOf(after).cautions;
  if (after.approvers) {
    yield `The entry will wait as a draft until ${awaited(before, after.approvers, after.signedBy)}.`;
  }
}

function awaited(
  before: Version,
  { threshold, witnesses, weights }: WitnessPolicy,
  signedBy?: string[],
): string {
  if (before.control.threshold === null) return 'its signatures meet the present update rules';
  if (weights) return `witnesses with a weight of ${threshold} in all approve it`;
  return `${threshold} of ${witnesses.length} ${signedBy ? 'update keys' : 'witnesses'} approve it`;
}

function* documentCautions(before: Version, after: Version): Generator<string> {
  const loses = (use: Relationship): boolean =>
    publicKeysFor(before.document, use).some(
      (key) => !publicKeysFor(after.document, use).includes(key),
    );

  if (loses('keyAgreement'))
    yield 'To read what was encrypted to the old key, export that key first.';
  if (loses('authentication') && publicKeysFor(after.document, 'authentication').length === 0) {
    yield 'No key for signing in is left, so this DID cannot sign in to websites.';
  }
  yield* twinCautions(before, after);
  const [linked, links] = [before, after].map((version) =>
    linkedOriginOf(methodOf(version), version.document),
  );
  if (links !== undefined && linked === undefined) {
    yield `You must be able to upload to the root of ${links}. If it has a did-configuration.json already, check the host first, and Logbook keeps the other entries.`;
  }
}

function* twinCautions(before: Version, after: Version): Generator<string> {
  const [had, has] = [before, after].map((each) => twinDidOf(methodOf(each), each.document));
  if (had === undefined || had === has) return;
  yield has === undefined
    ? `Once this is published, all that was signed as ${had}, or as a twin at a former address, stops verifying. The host's did.json must be deleted, or the twin lives on with its old keys.`
    : `A did:web cannot move. What was signed as ${had} verifies only while the old address serves its did.json, which Logbook keeps up to date. Once that domain is gone, those signatures fail, and its next owner can sign as that did:web.`;
}

export function* moveCautions(identity: Identity, after: Version): Generator<string> {
  const before = identity.head.version;
  // Coming back from a thief's address is no move of the owner's.
  if (before.document.id === after.document.id || before.document.id !== homeDidOf(identity))
    return;
  if (isHomeUnused(identity)) {
    yield `The DID gets a new name. It was never published at ${addressOf(before)}, so Logbook does not keep that address up.`;
    return;
  }
  yield `What the DID has signed stays valid while ${addressOf(before)} serves the log with this entry, for verifiers that follow moves, as Logbook's does. So keep the old address: Logbook goes on publishing, checking and watching both.`;
  yield 'The DID gets a new name once you publish at the new address. Until then it signs under the old one. A website that does not follow moves will take you for a new user.';
}

function* controlCautions(
  { control: before }: Version,
  { control: after }: Version,
): Generator<string> {
  if (usesPreRotation(before) && !usesPreRotation(after)) {
    yield 'Without pre-rotation, whoever gets the current update key can take over the DID.';
  }
  if (after.threshold !== before.threshold && (after.threshold ?? 0) > 1)
    yield `If fewer than ${after.threshold ?? 0} of the update keys will sign, the DID can never change again.`;
  if (before.portable && !after.portable)
    yield 'If you lose this address, the DID cannot follow you.';
  const required = after.witnessPolicy;
  if (required && JSON.stringify(required) !== JSON.stringify(before.witnessPolicy)) {
    yield required.weights
      ? `If the witnesses who will sign weigh less than ${required.threshold} in all, the DID can never change again.`
      : `If fewer than ${required.threshold} of these witnesses will sign, the DID can never change again.`;
  }
  for (const watcher of after.watchers) {
    if (!isWebWatcher(watcher) && !before.watchers.includes(watcher))
      yield `Logbook cannot tell ${printable(watcher)} of changes, since that is not a web address. It is only listed.`;
  }
}

export function* signerCountCautions(
  { control: before }: Version,
  next: Version,
): Generator<string> {
  const after = next.control;
  if (next.deactivated || isRetired(next)) return;
  if (after.threshold === 1 && nextSignerCount(after) > Math.max(1, nextSignerCount(before)))
    yield 'Whoever holds the added key can change the DID alone, and can remove you.';
  if (nextSignerCount(after) < nextSignerCount(before))
    yield `This leaves ${nextSignerCount(after)} of the ${nextSignerCount(before)} update keys. If the wallet holds several, it replaces them with one, and a spare copy stops working.`;
}

function nextSignerCount({ commitments, updateKeys }: Control): number {
  return commitments.length || updateKeys.length;
}

export function ownWitnessCautions(keyState: KeyState, keyring: Keyring): string[] {
  const policy = keyState.version.control.witnessPolicy;
  if (!policy) return [];
  const ownWeight = weightOf(
    policy,
    (did) => originOfKey(did, keyState, keyring).kind === 'phrase',
  );
  return ownWeight < policy.threshold
    ? []
    : [
        'Witnesses from your own recovery phrase are enough to approve a change. Whoever steals this wallet has them too, so they stop nobody.',
      ];
}
