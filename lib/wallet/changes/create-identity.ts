import type { KeyRole } from '../../crypto/derivation';
import { randomBytes, toBase58 } from '../../crypto/encoding';
import { signerOf } from '../../crypto/key-pair';
import { LogbookError } from '../../data/error';
import { SCID_PLACEHOLDER } from '../../did/address/typed-address';
import { addKey, emptyDocument } from '../../did/document/edits';
import { BASIC_CONTROL, type Control } from '../../did/log/version';
import type { Capabilities } from '../../did/method/capabilities';
import { writerOf, type DidMethod } from '../../did/method/method';
import { chosenProfile, methodOf } from '../../methods/registry';
import type { Params } from '../../protocol/wallet-api';
import { newIdentity, requireIdentity, saveIdentity } from '../identities/identity';
import { NO_PAST, pastAfter } from '../identities/known-version';
import { saveEntry } from '../identities/stored-entry';
import { withTwinAlias } from '../identities/twin';
import { NewKeys } from '../keys/key-paths';
import { Keyring, saveImportedKey } from '../keys/keyring';
import { readSettings } from '../storage/settings';
import type { Wallet } from '../wallet';
import { previewAddress } from './address-preview';
import { adoptedDocument, didAdopting, readDidWeb } from './adopt-did-web';
import { requireWithinProfile } from './keep-profile';
import { nextEntryTime, proveEntry } from './next-entry';
import { readWitnessPolicy } from './setting-edits';
import { inheritedKeys, requireSafePhrase, successorDocument } from './successor';
import { requireWeightsSupported } from './supported-edits';

/** With its top bit set, so that it is always 11 characters long. */
const newNonce = (): string =>
  toBase58(randomBytes(8).map((byte, index) => (index === 0 ? byte | 0x80 : byte)));

type Request = Params<'identity.create'>;

export async function createIdentity(wallet: Wallet, request: Request): Promise<string> {
  const method = methodOf(request);
  const profile = chosenProfile(method, request.profile);
  const { capabilities } = profile ?? method;
  const didWeb = request.adopts === undefined ? undefined : readDidWeb(request.adopts);
  const did = didWeb
    ? didAdopting({ ...method, capabilities }, didWeb)
    : await newDidOf(wallet, request);
  const vault = await Keyring.open(wallet);
  const paper =
    request.paperPhrase === undefined ? undefined : await vault.paperSeed(request.paperPhrase);
  const updateSeed = paper ?? vault.main;
  const predecessor =
    request.succeeds === undefined ? undefined : await requireIdentity(wallet, request.succeeds);

  if (predecessor) requireSafePhrase(predecessor, vault, wallet.platform.now());

  // The first key's id is the context of every key in this entry.
  const nonce = newNonce();
  const uses = capabilities.authenticationUpdates
    ? ([['assert', 'assertionMethod']] as const)
    : ([
        ['auth', 'authentication'],
        ['assert', 'assertionMethod'],
      ] as const);
  const keys = new NewKeys(`${uses[0][0]}-${nonce}`, 1);
  const [keyType = 'Ed25519'] = capabilities.keyTypes;
  const fresh = uses.reduce(
    (document, [name, use]) =>
      addKey(
        document,
        {
          fragment: `${name}-${nonce}`,
          publicKey: keys.next(vault.main, 'document', keyType).publicKey,
        },
        [use],
      ),
    emptyDocument(did),
  );
  const inherited = predecessor ? successorDocument(predecessor, fresh) : fresh;
  const plain = withTwinAlias(
    method,
    didWeb ? adoptedDocument(didWeb, fresh) : inherited,
    didWeb !== undefined || (request.twin && capabilities.twin),
  );
  const document = profile ? profile.shape({ ...plain, ...profile.mark }, undefined) : plain;

  const signer = keys.next(updateSeed, 'update', method.updateKeyType);
  const control = firstControl(
    method,
    capabilities,
    request,
    signer.publicKey,
    (role) =>
      keys.next(role === 'document' ? vault.main : updateSeed, role, method.updateKeyType)
        .publicKey,
  );
  const now = wallet.platform.now();
  const signing = {
    signer: signerOf(updateSeed.derive(signer.path)),
    time: nextEntryTime(now, undefined),
  };
  const state = { document, control, deactivated: false };
  if (profile) requireWithinProfile(profile, state);
  const text = writerOf(method).create(state, signing);
  const head = await proveEntry(
    method.entryCheck(now),
    text,
    undefined,
    paper ? vault.including(paper) : vault,
  );

  const identity = {
    ...newIdentity(request.name, { ...head, past: pastAfter(NO_PAST, undefined, head.version) }),
    createdAfter: predecessor ? null : vault.exposure,
    paperPhrase: paper?.fingerprint ?? null,
    draft: head.version.approvers && { settled: null, isShared: false },
  };
  const oldKeys = predecessor ? inheritedKeys(vault, predecessor, identity.id) : [];
  await wallet.records.commit([
    ...saveIdentity(identity),
    saveEntry(head.version, { text, approvals: [], signedHere: { rotates: false } }),
    ...oldKeys.map(saveImportedKey),
  ]);
  return identity.id;
}

async function newDidOf(wallet: Wallet, request: Request): Promise<string> {
  if (methodOf(request).hosting) return previewAddress(request).did;
  return `did:${(await readSettings(wallet)).sidetreeMethod}:${SCID_PLACEHOLDER}`;
}

function firstControl(
  method: DidMethod,
  capabilities: Capabilities,
  request: Request,
  signer: string,
  newKey: (role: KeyRole) => string,
): Control {
  const commit = (role: KeyRole): string => method.commitmentTo(newKey(role));
  const preRotates =
    capabilities.preRotation === 'always' ||
    (capabilities.preRotation !== 'never' && request.preRotation);
  const committedRoles = method.writer?.committedRoles;
  const witnessPolicy = readWitnessPolicy(request.witnessPolicy);
  if (witnessPolicy && !capabilities.witnesses)
    throw new LogbookError('unsupported_feature', 'This kind of DID has no witnesses.');
  requireWeightsSupported(witnessPolicy, capabilities);
  return {
    ...BASIC_CONTROL,
    updateKeys: [signer],
    // Where the first entry is unsigned, its update key stays unused, and is the one to commit to.
    commitments:
      preRotates && !committedRoles
        ? [
            method.writer?.signsFirstEntry === false
              ? method.commitmentTo(signer)
              : commit('update'),
          ]
        : [],
    successors: preRotates ? (committedRoles ?? []).map(commit) : [],
    recoveryCommitment: capabilities.recovery ? commit('recovery') : null,
    portable: capabilities.moves && request.portable,
    witnessPolicy,
  };
}
