import { randomBytes, toBase58 } from '../../crypto/encoding';
import { signerOf } from '../../crypto/key-pair';
import { addKey, emptyDocument } from '../../did/document-edits';
import { readTypedAddress, SCID_PLACEHOLDER, SCID_STAND_IN } from '../../did/typed-address';
import { didFileUrl, isLocalhost } from '../../did/web-location';
import { DEFAULT_METHOD } from '../../methods/registry';
import type { AddressPreview } from '../../protocol/api/identities';
import type { Params } from '../../protocol/wallet-api';
import { NewKeys } from '../keys/key-paths';
import { Keyring } from '../keys/keyring';
import type { Wallet } from '../wallet';
import { newIdentity, saveIdentity } from './identity';
import { nextEntryTime, proveEntry } from './next-entry';
import { readWitnessPolicy } from './setting-edits';
import { saveEntry } from './stored-log';
import { withTwinAlias } from './twin';

const NONCE_BYTES = 8;

export function previewAddress(address: string): AddressPreview {
  const method = DEFAULT_METHOD;
  const did = method.didAt(readTypedAddress(address), SCID_PLACEHOLDER);
  const location = method.locate(did.replaceAll(SCID_PLACEHOLDER, SCID_STAND_IN));
  return {
    did,
    logUrl: didFileUrl(location, method.logFileName).replaceAll(SCID_STAND_IN, SCID_PLACEHOLDER),
    isLocal: isLocalhost(location.host),
  };
}

export async function createIdentity(
  wallet: Wallet,
  params: Params<'identity.create'>,
): Promise<string> {
  const method = DEFAULT_METHOD;
  const did = previewAddress(params.address).did;
  const vault = await Keyring.open(wallet);
  const paper =
    params.paperPhrase === undefined ? undefined : await vault.paperSeed(params.paperPhrase);
  const updateSeed = paper ?? vault.main;

  // The first key's id is the context of every key in this entry.
  const nonce = toBase58(randomBytes(NONCE_BYTES));
  const keys = new NewKeys(`auth-${nonce}`, 1);
  const documentKey = (use: string): { fragment: string; publicKey: string } => ({
    fragment: `${use}-${nonce}`,
    publicKey: keys.next(vault.main, 'document', 'Ed25519').publicKey,
  });
  let document = addKey(emptyDocument(did), documentKey('auth'), ['authentication']);
  document = addKey(document, documentKey('assert'), ['assertionMethod']);
  document = withTwinAlias(method, document, params.twin);

  const updateKey = keys.next(updateSeed, 'update', method.updateKeyType);
  const nextKey = keys.next(updateSeed, 'update', method.updateKeyType);
  const control = {
    ...method.defaultControl,
    updateKeys: [updateKey.publicKey],
    commitments: params.preRotation ? [method.commitmentTo(nextKey.publicKey)] : [],
    portable: params.portable,
    witnessPolicy: readWitnessPolicy(params.witnessPolicy),
  };

  const now = wallet.platform.now();
  const signing = {
    signer: signerOf(updateSeed.derive(updateKey.path)),
    time: nextEntryTime(now, undefined),
  };
  const text = method.create({ document, control, deactivated: false }, signing);
  const head = await proveEntry(
    method,
    text,
    undefined,
    paper ? vault.including(paper) : vault,
    now,
  );
  const identity = {
    ...newIdentity(params.name, head),
    paperPhrase: paper?.fingerprint ?? null,
    draft: head.version.approvers && { settled: null, isShared: false, paperPhraseBefore: null },
  };
  await wallet.records.commit([saveIdentity(identity), saveEntry(head.version, text)]);
  return identity.id;
}
