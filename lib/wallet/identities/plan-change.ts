import type { Seed } from '../../crypto/derivation';
import { signerOf } from '../../crypto/key-pair';
import type { KeyType } from '../../crypto/key-types';
import { sameJson } from '../../data/canonical-json';
import { LogbookError } from '../../data/error';
import type { JsonObject } from '../../data/json';
import { keysOf, type DidDocument } from '../../did/document';
import { requireSoundDocument } from '../../did/document-checks';
import type { DidState } from '../../did/version';
import { methodOf } from '../../methods/registry';
import type { Edit } from '../../protocol/edits';
import { heldKeys, heldSigners, type HeldKey } from '../keys/held-keys';
import { findDerivedKeys, NewKeys } from '../keys/key-paths';
import { Keyring } from '../keys/keyring';
import type { Wallet } from '../wallet';
import { applyDocumentEdit } from './document-changes';
import type { Identity, Standing } from './identity';
import { nextEntryTime, proveEntry } from './next-entry';
import { applySettingEdit } from './setting-edits';
import { readEntries, replay } from './stored-log';
import { nextAuthority } from './update-authority';

export interface ChangeRequest {
  edits: Edit[];
  paperPhrase?: string | undefined;
}

export interface PlannedChange {
  text: string;
  standing: Standing;
  /** The fingerprint of the paper phrase that holds the next update key, if one does. */
  paperPhrase: string | null;
}

interface Authorization {
  keyring: Keyring;
  head: Standing;
  signer: HeldKey;
}

/**
 * Writes and verifies the next entry, and stores nothing. Its keys follow from the history, so
 * the same edits on the same head give the same change at review and at signing.
 */
export async function planChange(
  wallet: Wallet,
  identity: Identity,
  { edits, paperPhrase }: ChangeRequest,
): Promise<PlannedChange> {
  requireChangeable(identity);
  const authorization = await authorize(wallet, identity, paperPhrase);
  const { head, signer } = authorization;
  const updateSeed = await nextUpdateSeed(authorization, edits);
  const state = nextState(authorization, updateSeed, edits);

  const method = methodOf(head.version);
  const now = wallet.platform.now();
  const signing = { signer: signerOf(signer.secret()), time: nextEntryTime(now, head.version) };
  const text = method.update(head.version, state, signing);
  const keyring = authorization.keyring.including(updateSeed);
  const standing = await proveEntry(method, text, head, keyring, now);
  const isPaper = !keyring.isStored(updateSeed.fingerprint);
  return { text, standing, paperPhrase: isPaper ? updateSeed.fingerprint : null };
}

export function stateAsJson({ document, control, deactivated }: DidState): JsonObject {
  const witnessPolicy = control.witnessPolicy && { ...control.witnessPolicy };
  return { document, settings: { ...control, witnessPolicy }, deactivated };
}

function requireChangeable({ head, draft }: Identity): void {
  if (draft) {
    throw new LogbookError(
      'draft_pending',
      'An earlier change still needs its witnesses. Finish or discard it.',
    );
  }
  if (head.version.deactivated) {
    throw new LogbookError('deactivated', 'This DID is deactivated, and can never change again.');
  }
}

async function authorize(
  wallet: Wallet,
  identity: Identity,
  typed: string | undefined,
): Promise<Authorization> {
  let keyring = await Keyring.open(wallet);
  let { head } = identity;
  if (typed !== undefined) {
    keyring = keyring.including(await keyring.paperSeed(typed));
    // Entries made elsewhere commit to paper keys that the wallet could not recognise then.
    if (heldSigners(keyring, head).length === 0) {
      const { versions } = await replay(await readEntries(wallet, identity));
      head = { ...head, keys: findDerivedKeys(versions, keyring.seeds, head.keys) };
    }
  }
  const [signer] = heldSigners(keyring, head);
  if (signer) return { keyring, head, signer };
  throw new LogbookError('key_not_held', missingKeyMessage(identity, typed));
}

function missingKeyMessage({ paperPhrase }: Identity, typed: string | undefined): string {
  if (typed !== undefined) return "That phrase does not hold this DID's next update key.";
  return paperPhrase === null
    ? 'The wallet holds no key that can change this DID.'
    : "This DID's update keys are on paper. Enter its paper phrase.";
}

/** Update keys stay on the paper they are on, until an edit says otherwise. */
async function nextUpdateSeed({ keyring, signer }: Authorization, edits: Edit[]): Promise<Seed> {
  const asked = edits.findLast((edit) => edit.type === 'setPaperPhrase');
  if (asked) return asked.phrase === null ? keyring.main : keyring.paperSeed(asked.phrase);
  const isPaper = signer.phrase !== undefined && !keyring.isStored(signer.phrase);
  return (isPaper && keyring.seedNamed(signer.phrase ?? '')) || keyring.main;
}

function nextState(
  { keyring, head, signer }: Authorization,
  updateSeed: Seed,
  edits: Edit[],
): DidState {
  const { version } = head;
  const method = methodOf(version);
  const newKeys = new NewKeys(version.scid, version.number + 1);
  const added: string[] = [];
  const documentContext = {
    method,
    head: version,
    heldPublicKeys: new Set(heldKeys(keyring, head).map(({ publicKey }) => publicKey)),
    newKey(type: KeyType): string {
      const { publicKey } = newKeys.next(keyring.main, 'document', type);
      added.push(publicKey);
      return publicKey;
    },
  };
  const document = edits.reduce(
    (edited, edit) => applyDocumentEdit(edited, edit, documentContext),
    version.document,
  );
  requireSoundDocument(document, version.document);
  requireAllListed(added, document);

  const control = {
    ...edits.reduce(applySettingEdit, version.control),
    ...nextAuthority(edits, {
      method,
      head: version,
      signer: signer.publicKey,
      ownKeys: heldSigners(keyring, head).map(({ publicKey }) => publicKey),
      newKey: () => newKeys.next(updateSeed, 'update', method.updateKeyType).publicKey,
    }),
  };
  const state = { document, control, deactivated: edits.some(({ type }) => type === 'deactivate') };
  requireDifference(version, state, edits);
  return state;
}

/** A gap in an entry's slots would hide the keys after it from a restore. */
function requireAllListed(added: string[], document: DidDocument): void {
  const listed = new Set(keysOf(document).map(({ publicKey }) => publicKey));
  if (!added.every((publicKey) => listed.has(publicKey))) {
    throw new LogbookError('invalid_change', 'A key cannot be added and removed in one change.');
  }
}

/** Pre-rotation turns the update key at every entry, which alone is no reason to write one. */
function requireDifference(before: DidState, after: DidState, edits: Edit[]): void {
  const apartFromKeys = ({ control, ...state }: DidState): JsonObject =>
    stateAsJson({ ...state, control: { ...control, updateKeys: [], commitments: [] } });
  const keyEdits: Edit['type'][] = [
    'rotateKeys',
    'setPreRotation',
    'addUpdateKey',
    'removeUpdateKey',
    'setPaperPhrase',
  ];
  const compared = edits.some(({ type }) => keyEdits.includes(type)) ? stateAsJson : apartFromKeys;
  if (sameJson(compared(before), compared(after))) {
    throw new LogbookError('invalid_change', 'This would change nothing.');
  }
}
