// Entries and witnesses both sign as a did:key, for assertion.
import { createProof, readProof, type Proof } from '../../crypto/data-integrity';
import { LogbookError } from '../../data/error';
import type { JsonObject, JsonValue } from '../../data/json';
import { quote } from '../../data/printable';
import { didKeyUrlOf, keyOfDidKeyUrl } from '../../did/address/did-key';
import type { Signing } from '../../did/method/method';

const PURPOSE = 'assertionMethod';

export interface KeyProof {
  proof: Proof;
  publicKey: string;
}

export function createKeyProof(signed: JsonObject, { signer, time }: Signing): JsonObject {
  const verificationMethod = didKeyUrlOf(signer.publicKey);
  return createProof(signed, { verificationMethod, created: time, proofPurpose: PURPOSE }, signer);
}

export function readKeyProof(value: JsonValue): KeyProof {
  const proof = readProof(value);
  if (proof.purpose !== PURPOSE) {
    throw new LogbookError(
      'invalid_proof',
      `The proof's purpose must be ${PURPOSE}, not ${quote(proof.purpose)}.`,
    );
  }
  const publicKey = keyOfDidKeyUrl(proof.verificationMethod);
  if (publicKey === undefined) {
    throw new LogbookError(
      'invalid_proof',
      "The proof's verificationMethod must be did:key:<key>#<key> with both parts equal, " +
        `not ${quote(proof.verificationMethod)}.`,
    );
  }
  return { proof, publicKey };
}
