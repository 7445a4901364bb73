import { concatBytes } from '@noble/hashes/utils.js';
import { sameJson } from '../data/canonical-json';
import { LogbookError } from '../data/error';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../data/json';
import { mustBe, quote } from '../data/printable';
import { parseTimestamp } from '../data/timestamp';
import { fromMultibase, toMultibase, type Bytes } from './encoding';
import { hashJson } from './hash';
import type { Signer } from './key-pair';
import { verifySignature } from './signature';

export const PROOF_TYPE = 'DataIntegrityProof';
export const CRYPTOSUITE = 'eddsa-jcs-2022';

export type ProofOptions = JsonObject & { verificationMethod: string; proofPurpose: string };

/** A well-formed `eddsa-jcs-2022` proof whose signature is still to be checked. */
export interface Proof {
  /** Every member but `proofValue`. */
  options: JsonObject;
  verificationMethod: string;
  purpose: string;
  signature: Bytes;
}

/** `document` is what gets signed, so it holds no proofs of its own. */
export function createProof(document: JsonObject, given: ProofOptions, signer: Signer): JsonObject {
  const options: JsonObject = { type: PROOF_TYPE, cryptosuite: CRYPTOSUITE, ...given };
  if (document['@context'] !== undefined) options['@context'] = document['@context'];
  return { ...options, proofValue: toMultibase(signer.sign(signedBytes(document, options))) };
}

export function readProof(value: JsonValue): Proof {
  if (!isJsonObject(value)) throw invalidProof('A proof must be a JSON object.');
  const { proofValue, ...options } = value;
  const { type, cryptosuite, verificationMethod, proofPurpose } = options;
  if (type !== PROOF_TYPE) {
    throw invalidProof(mustBe("The proof's type", PROOF_TYPE, type));
  }
  if (cryptosuite !== CRYPTOSUITE) {
    throw invalidProof(mustBe("The proof's cryptosuite", CRYPTOSUITE, cryptosuite));
  }
  if (!isString(verificationMethod)) throw invalidProof('The proof names no verificationMethod.');
  if (!isString(proofPurpose)) throw invalidProof('The proof has no proofPurpose.');
  for (const member of ['created', 'expires']) {
    if (value[member] !== undefined && !parseTimestamp(value[member])) {
      throw invalidProof(`The proof's ${member} is not a date and time: ${quote(value[member])}.`);
    }
  }
  const signature = isString(proofValue) ? fromMultibase(proofValue) : undefined;
  if (signature?.length !== 64) {
    throw invalidProof('The proofValue is not a 64-byte signature in base58btc multibase.');
  }
  return {
    options,
    verificationMethod,
    purpose: proofPurpose,
    signature,
  };
}

/** `digest` is the document's own, if the caller has it already. */
export async function verifyProof(
  document: JsonObject,
  proof: Proof,
  publicKey: string,
  digest?: Uint8Array,
): Promise<boolean> {
  const signed = asItWasSigned(document, proof.options['@context']);
  if (!signed) return false;
  const message = signedBytes(signed, proof.options, signed === document ? digest : undefined);
  return verifySignature(publicKey, message, proof.signature, 'Ed25519');
}

/** The suite lets contexts be appended after signing, and verifies without them. */
export function asItWasSigned(
  document: JsonObject,
  proofContext: JsonValue | undefined,
): JsonObject | undefined {
  if (proofContext === undefined) return document;
  const present = asList(document['@context']);
  const isPrefix = asList(proofContext).every((item, index) => sameJson(item, present[index]));
  return isPrefix ? { ...document, '@context': proofContext } : undefined;
}

export function signedBytes(
  document: JsonObject,
  options: JsonObject,
  digest: Uint8Array = hashJson(document),
): Bytes {
  return concatBytes(hashJson(options), digest);
}

function invalidProof(message: string): LogbookError {
  return new LogbookError('invalid_proof', message);
}
