// Proofs as tools wrote them before 1.0. They leave the document's context out of their options.
import {
  CRYPTOSUITE,
  PROOF_TYPE,
  readProof,
  signedBytes,
  verifyProof,
  type Proof,
} from '../../crypto/data-integrity';
import { toMultibase } from '../../crypto/encoding';
import { keyTypeOf } from '../../crypto/multikey';
import { verifySignature } from '../../crypto/signature';
import { LogbookError } from '../../data/error';
import { asList, isJsonObject, type JsonObject, type JsonValue } from '../../data/json';
import { quote } from '../../data/printable';
import type { Deviation } from '../../did/log/chain';
import { keyOfDidKey, keyOfDidKeyUrl } from '../../did/address/did-key';
import type { Signing } from '../../did/method/method';
import type { KeyProof } from './key-proof';
import type { Step } from './rules';

/** Many early tools put the document's hash before that of the proof options. */
export type HashOrder = 'standard' | 'reversed';

const REVERSED: Deviation = {
  code: 'document_first_signature',
  message:
    "The signature has the document's hash before the proof's, the reverse of eddsa-jcs-2022.",
};

export function createEarlyProof(
  document: JsonObject,
  given: JsonObject,
  { signer, time }: Signing,
  order: HashOrder,
): JsonObject {
  const options = {
    type: PROOF_TYPE,
    cryptosuite: CRYPTOSUITE,
    created: time,
    proofPurpose: 'authentication',
    ...given,
  };
  const bytes =
    order === 'standard' ? signedBytes(document, options) : signedBytes(options, document);
  return { ...options, proofValue: toMultibase(signer.sign(bytes)) };
}

export async function verifyEitherOrder(
  document: JsonObject,
  proof: Proof,
  publicKey: string,
): Promise<boolean | Deviation> {
  if (keyTypeOf(publicKey) !== 'Ed25519') return false;
  if (await verifyProof(document, proof, publicKey)) return true;
  return (
    (await verifySignature(publicKey, signedBytes(proof.options, document), proof.signature)) &&
    REVERSED
  );
}

export function readEarlyProofs(value: JsonValue | undefined, warn: Step['warn']): Proof[] {
  if (isJsonObject(value))
    warn('proof_not_array', 'The proof is a single object, where a list belongs.');
  const proofs = asList(value).map(readProof);
  if (proofs.length === 0) throw new LogbookError('invalid_proof', 'The entry has no proof.');
  for (const { purpose, options } of proofs) {
    if (purpose !== 'authentication' && purpose !== 'assertionMethod') {
      throw new LogbookError(
        'invalid_proof',
        `The proof's purpose must be authentication or assertionMethod, not ${quote(purpose)}.`,
      );
    }
    if (options.created === undefined) warn('no_created', 'The proof has no created time.');
  }
  return proofs;
}

export function readEarlyKeyProofs(value: JsonValue | undefined, warn: Step['warn']): KeyProof[] {
  return readEarlyProofs(value, warn).map((proof) => {
    const bare = keyOfDidKey(proof.verificationMethod);
    if (bare !== undefined) warn('no_key_fragment', "The proof's did:key has no fragment.");
    const publicKey = bare ?? keyOfDidKeyUrl(proof.verificationMethod);
    if (publicKey !== undefined) return { proof, publicKey };
    throw new LogbookError(
      'invalid_proof',
      `The proof's verificationMethod must be a did:key, not ${quote(proof.verificationMethod)}.`,
    );
  });
}
