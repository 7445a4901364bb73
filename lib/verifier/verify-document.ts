import { readProof, type Proof } from '../crypto/data-integrity';
import { LogbookError } from '../data/error';
import { asList, isJsonObject, without, type JsonObject, type JsonValue } from '../data/json';
import { toJsonObject } from '../data/parse-json';
import { quote } from '../data/printable';
import { isCredential, issuerOf } from '../did/credential';
import type { Relationship } from '../did/relationships';
import type { Network } from './network';
import { signerOfProof } from './signed-by';
import { SigningKeys } from './signing-keys';
import { requireCurrent, secondsOfDate } from './validity';

/** Each proof may name another host to fetch from. */
const MAX_PROOFS = 16;

export interface DocumentSigners {
  /** A credential's issuer; for any other document, whoever signed last. */
  did: string;
  /** Everyone who signed, in the order of the proofs. */
  signers: string[];
}

/** Checks every proof of a document, or rejects with a coded error. */
export async function verifyDocument(
  document: JsonObject,
  network: Network = {},
): Promise<DocumentSigners> {
  return signersOf(toJsonObject(document), 'assertionMethod', new SigningKeys(network));
}

export async function signersOf(
  document: JsonObject,
  purpose: Relationship,
  keys: SigningKeys,
): Promise<DocumentSigners> {
  const values = asList(document.proof);
  if (values.length > MAX_PROOFS) {
    throw new LogbookError('too_large', `The document has more than ${MAX_PROOFS} proofs.`);
  }
  if (isCredential(document)) requireCurrentCredential(document);

  const signers: string[] = [];
  for (const proof of values.map(readProof)) {
    signers.push(await signerOfProof(signedPart(document, proof, values), proof, purpose, keys));
  }
  const last = signers.at(-1);
  if (last === undefined) throw new LogbookError('invalid_proof', 'The document has no proof.');
  if (!isCredential(document)) return { did: last, signers };

  const issuer = issuerOf(document);
  if (issuer === undefined || !signers.includes(issuer)) {
    throw new LogbookError(
      'wrong_signer',
      `The credential's issuer, ${quote(issuer)}, has not signed it.`,
    );
  }
  return { did: issuer, signers };
}

/** A proof in a chain also signs the earlier proofs that it names. */
function signedPart(document: JsonObject, proof: Proof, all: JsonValue[]): JsonObject {
  const named = asList(proof.options.previousProof).map((id) => {
    const earlier = all.find((other) => isJsonObject(other) && other.id === id);
    if (earlier) return earlier;
    throw new LogbookError('invalid_proof', `The previous proof ${quote(id)} is missing.`);
  });
  return named.length > 0 ? { ...document, proof: named } : without(document, 'proof');
}

export function requireCurrentCredential(credential: JsonObject): void {
  const { validFrom, issuanceDate, validUntil, expirationDate } = credential;
  requireCurrent('The credential', {
    from: secondsOfDate(validFrom ?? issuanceDate, 'invalid_document'),
    until: secondsOfDate(validUntil ?? expirationDate, 'invalid_document'),
  });
}
