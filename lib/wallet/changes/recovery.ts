// What sets an operation by the recovery key apart from other changes.
import { describeChange } from '../../did/describe/describe-change';
import { keysOf, servicesOf } from '../../did/document/document';
import { methodOf } from '../../methods/registry';
import type { Edit } from '../../protocol/edits';
import type { Identity } from '../identities/identity';
import { heldSigners } from '../keys/held-keys';
import type { Authorization } from './authorization';

/**
 * The DID that `edits` build on. A recovery takes the place of a waiting update, which it would
 * override anyway, so an update that no node will anchor cannot hold the DID for ever.
 */
export function baseOfChange(identity: Identity, edits: Edit[]): Identity {
  const { draft, head } = identity;
  const { recoveryCommitment } = head.version.control;
  const isUpdate =
    recoveryCommitment !== null &&
    draft?.settled?.version.control.recoveryCommitment === recoveryCommitment;
  if (!draft?.settled || !isUpdate || !edits.some(({ type }) => type === 'recover'))
    return identity;
  return { ...identity, head: draft.settled, draft: null };
}

/** A restore finds only keys that are no older than the last recovery, so each replaces them all. */
export function withRecoveryEdits({ keyring, head, seeds }: Authorization, edits: Edit[]): Edit[] {
  if (!seeds.recovery || edits.some(({ type }) => type === 'deactivate')) return edits;
  const { version } = head;
  const others = edits.filter(({ type }) => type !== 'rotateKeys');
  // Whoever holds the update key wrote this document, and could have made it too large to recover.
  const isForeign = version.isTrusted === true && heldSigners(keyring, head).length === 0;
  if (!isForeign && !edits.some((edit) => edit.type === 'recover' && edit.afresh))
    return [...others, { type: 'rotateKeys' }];

  const [keyType = 'Ed25519'] = methodOf(version).capabilities.keyTypes;
  return [
    ...keysOf(version.document).map(({ id }): Edit => ({ type: 'removeKey', id })),
    ...servicesOf(version.document).map(({ id }): Edit => ({ type: 'removeService', id })),
    { type: 'addKey', keyType, relationships: ['authentication'], name: '' },
    { type: 'addKey', keyType, relationships: ['assertionMethod'], name: '' },
    ...others.filter(({ type }) => type !== 'replaceKey'),
  ];
}

/** What a recovery undoes, which the comparison with its base does not show. */
export function* replacedDraftCautions(stored: Identity, base: Identity): Generator<string> {
  if (stored === base) return;
  const sentences = describeChange(base.head.version, stored.head.version);
  yield `This undoes the waiting update, even if that has been anchored meanwhile: ${sentences.join('. ')}.`;
}
