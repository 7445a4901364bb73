// The last step of every verification: find the key, check the signature, name the DID.
import { concatBytes } from '@noble/hashes/utils.js';
import { verifyJcsProof, type DocumentProof } from '../../crypto/document-proof';
import { verifyJwtWith, type Jwt } from '../../crypto/jwt';
import { verifyWith } from '../../crypto/verifying-key';
import { LogbookError, type Problem } from '../../data/error';
import type { JsonObject, JsonValue } from '../../data/json';
import { quote } from '../../data/printable';
import { absoluteId, parseDidUrl } from '../../did/address/did-url';
import type { Relationship } from '../../did/document/relationships';
import { withWarnings, type Signature, type UncheckedSignature } from '../signature';
import type { Judge } from '../signers/judge';
import { STALE_KEY_CODES } from '../signers/judge-by-history';
import { periodOfClaims, periodOfProof } from '../validity';

/** The roles in which a key may have signed. */
export type Roles = readonly [Relationship, ...Relationship[]];

export async function signatureOfProof(
  document: JsonObject,
  proof: DocumentProof,
  roles: Roles,
  judge: Judge,
): Promise<Signature> {
  const role = roles.find((each) => each === proof.purpose);
  if (!role) {
    const message = `The proof's purpose must be ${roles.join(' or ')}, not ${quote(proof.purpose)}.`;
    throw new LogbookError('wrong_purpose', message);
  }
  const warnings = judge.requireCurrent('The proof', periodOfProof(proof.options));
  const keyId = requireDidSigner(proof.verificationMethod);
  const check = proof.isRdf ? await rdfCheckOf(document, proof, judge) : undefined;
  const isSignedBy = check?.isSignedBy ?? ((key) => verifyJcsProof(document, proof, key));
  const signature = await judge.signature({ keyId, role, isSignedBy });
  return withWarnings(signature, [...warnings, ...(check?.warnings ?? [])]);
}

async function rdfCheckOf(
  document: JsonObject,
  { options, signature }: DocumentProof,
  judge: Judge,
): Promise<Pick<UncheckedSignature, 'isSignedBy'> & { warnings: Problem[] }> {
  const canonicalizer = await judge.canonicalizer();
  const { digest, warnings } = await canonicalizer.ofDocument(document);
  const message = concatBytes((await canonicalizer.ofProof(options, document)).digest, digest);
  return {
    isSignedBy: async (key) =>
      key.type === 'Ed25519' && verifyWith(key, 'EdDSA', message, signature),
    warnings,
  };
}

/** A token states no purpose, so a key in any of the roles will do. */
export async function signatureOfJwt(
  jwt: Jwt,
  signer: string,
  [role, ...otherRoles]: Roles,
  judge: Judge,
): Promise<Signature> {
  const isBareName = /^[^:#]+$/.test(jwt.keyId);
  const keyId = absoluteId(signer, isBareName ? `#${jwt.keyId}` : jwt.keyId || signer);
  requireSigner(parseDidUrl(requireDidSigner(keyId)).did, signer, "The JWT's issuer");
  judge.requireCurrent('The JWT', periodOfClaims(jwt.payload));
  try {
    const signature = await judge.signature({
      keyId,
      role,
      isSignedBy: (key) => verifyJwtWith(jwt, key),
    });
    const message = `The JWT's kid is no DID URL. It was read as ${quote(`#${jwt.keyId}`)}.`;
    return withWarnings(signature, isBareName ? [{ code: 'token_spelling', message }] : []);
  } catch (error) {
    const [next, ...rest] = otherRoles;
    if (!next || !(error instanceof LogbookError) || !STALE_KEY_CODES.includes(error.code))
      throw error;
    return signatureOfJwt(jwt, signer, [next, ...rest], judge).catch((second: unknown) => {
      throw error.code === 'invalid_signature' ? error : second;
    });
  }
}

export function requireSigner(signer: string, claimed: JsonValue | undefined, claim: string): void {
  if (signer !== claimed) {
    const named = claimed === undefined ? 'missing' : quote(claimed);
    throw new LogbookError('wrong_signer', `${claim} is ${named}, but ${signer} signed.`);
  }
}

/** A signer at a web address may be sound, but Logbook has no way to tell. */
function requireDidSigner(keyId: string): string {
  if (!/^https?:/.test(keyId)) return keyId;
  const message = `Logbook checks only what a DID has signed, and the key is ${quote(keyId)}.`;
  throw new LogbookError('unsupported_feature', message);
}
