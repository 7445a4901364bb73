import { sameJson } from '../../data/canonical-json';
import { LogbookError } from '../../data/error';
import type { JsonObject } from '../../data/json';
import { toJsonObject } from '../../data/parse-json';
import { keysOf } from '../../did/document/document';
import { requirePublishable, requireSoundDocument } from '../../did/document/checks';
import type { DidState } from '../../did/log/version';
import { methodOf, profileOf } from '../../methods/registry';
import type { Edit } from '../../protocol/edits';
import { numberingOf } from '../keys/choose-numbering';
import { heldKeys, heldSigners } from '../keys/held-keys';
import type { Authorization } from './authorization';
import type { ChangeRequest } from './authorize';
import { applyDocumentEdit, type DocumentContext } from './document-changes';
import { onlyReplacesKeys, requireWithinProfile } from './keep-profile';
import { KeySupply } from './key-supply';
import { withoutLeakedKeys } from './leaked-keys';
import { withRecoveryEdits } from './recovery';
import { keyOutcomesIn, type KeyOutcome } from './rotation';
import { applySettingEdit } from './setting-edits';
import { nextAuthority, type AuthorityContext } from './update-authority';
import { authorityUnder } from './update-rules';

/** The edits that are a reason for an entry even when nothing but its keys changes. */
const KEY_EDITS: Edit['type'][] = [
  'rotateKeys',
  'setPreRotation',
  'addUpdateKey',
  'removeUpdateKey',
  'setPaperPhrase',
  'recover',
  'setUpdateRules',
  'retire',
  'leave',
];

interface NextState {
  state: DidState;
  /** The new keys of the document. */
  added: string[];
  /** What became of each held key, if the change rotates. */
  keyOutcomes: Map<string, KeyOutcome>;
}

export function nextState(
  authorization: Authorization,

  { edits: asked, salt }: ChangeRequest,
): NextState {
  const edits = withRecoveryEdits(authorization, asked);
  const { keyring, head, signers, seeds } = authorization;
  const { version } = head;
  const method = methodOf(version);
  const supply = new KeySupply(authorization, salt);
  const keyOutcomes = keyOutcomesIn(authorization);
  const documentContext: DocumentContext = {
    method,
    head: version,
    fateOf: ({ publicKey = '' }) => keyOutcomes.get(publicKey) ?? 'stays',
    newKey: (...wanted) => supply.takeForDocument(...wanted),
  };
  const profile = profileOf(version);
  const edited = edits.reduce(
    (result, edit) => applyDocumentEdit(result, edit, documentContext),
    version.document,
  );
  const deactivated = edits.some(({ type }) => type === 'deactivate');
  const clean = withoutLeakedKeys(edited, documentContext, !deactivated);
  const document = profile?.shape(clean, version.document) ?? clean;
  // A successor has its key's faults under another id, and those must not stop a rotation.
  if (onlyReplacesKeys(edits)) requirePublishable(document);
  else requireSoundDocument(document, version.document);
  numberingOf(version).requireFindable?.(head, document, seeds.recovery !== undefined);

  const rotates = edits.some(({ type }) => type === 'rotateKeys');
  const held = heldKeys(keyring, head).filter(({ role }) => role === 'document');
  const isRetired = (publicKey: string): boolean =>
    rotates
      ? ['retired', 'stays'].includes(keyOutcomes.get(publicKey) ?? '')
      : head.past.retired.includes(publicKey);
  const ownDocumentKeys = keysOf(document).filter(
    ({ publicKey = '' }) =>
      held.some((key) => key.publicKey === publicKey) && !isRetired(publicKey),
  );
  const authorityContext: AuthorityContext = {
    method,
    head: version,
    signer: signers[0].publicKey,
    ownKeys: heldSigners(keyring, head).map(({ publicKey }) => publicKey),
    newKey: () => supply.take('update', method.updateKeyType),
  };
  const newRules = edits.find((edit) => edit.type === 'setUpdateRules');
  const control = {
    ...edits.reduce(applySettingEdit, version.control),
    ...(newRules
      ? authorityUnder(newRules.rule, authorityContext)
      : nextAuthority(edits, authorityContext)),
    ...(seeds.recovery &&
      !deactivated && {
        recoveryCommitment: method.commitmentTo(supply.take('recovery', method.updateKeyType)),
      }),
    successors: supply.successors(ownDocumentKeys.length),
  };
  const state = { document, control, deactivated };
  if (profile) requireWithinProfile(profile, state, version, edits);
  if (!edits.some(({ type }) => type === 'upgrade')) requireDifference(version, state, edits);
  return {
    state,
    added: supply.added,
    keyOutcomes: rotates ? keyOutcomes : new Map<string, KeyOutcome>(),
  };
}

export function stateAsJson({ document, control, deactivated }: DidState): JsonObject {
  return { document, settings: toJsonObject(control), deactivated };
}

/** Pre-rotation turns the update key at every entry, which alone is no reason to write one. */
function requireDifference(before: DidState, after: DidState, edits: Edit[]): void {
  const apartFromKeys = ({ control, ...state }: DidState): JsonObject =>
    stateAsJson({ ...state, control: { ...control, updateKeys: [], commitments: [] } });
  const compared = edits.some(({ type }) => KEY_EDITS.includes(type)) ? stateAsJson : apartFromKeys;
  if (sameJson(compared(before), compared(after)))
    throw new LogbookError('invalid_change', 'This would change nothing.');
}
