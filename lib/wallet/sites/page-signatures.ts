// The wallet sets every option that gives a signature its meaning. A page supplies only content.
import { createProof } from '../../crypto/data-integrity';
import { createJwt } from '../../crypto/jwt';
import { signerOf } from '../../crypto/key-pair';
import { asList, without, type JsonObject } from '../../data/json';
import { formatTimestamp } from '../../data/timestamp';
import { presentationBy } from '../../did/credential';
import { SIGN_IN_LIFETIME_SECONDS, type SignIn } from '../../did/sign-in';
import type { PageKey } from './page-keys';
import type { PageRequest } from './page-request';

export interface Signatory {
  did: string;
  key: PageKey;
  origin: string;
  now: number;
}

export function signForPage(
  request: Extract<PageRequest, { method: 'signIn' | 'signDocument' | 'signJwt' }>,
  signatory: Signatory,
): SignIn | JsonObject | string {
  const { did, key } = signatory;
  if (request.method === 'signIn') {
    const usesProof = request.formats.includes('data-integrity') && key.type === 'Ed25519';
    return (usesProof ? signInByProof : signInByJwt)(request.challenge, signatory);
  }
  if (request.method === 'signDocument') return withProof(request.content, signatory);
  return createJwt({ ...request.content, iss: did }, key.id, signerOf(key.secret()));
}

function signInByProof(challenge: string, { did, key, origin, now }: Signatory): SignIn {
  const presentation = presentationBy(did);
  const options = {
    verificationMethod: key.id,
    proofPurpose: 'authentication',
    challenge,
    domain: origin,
    created: formatTimestamp(now),
    expires: formatTimestamp(now + SIGN_IN_LIFETIME_SECONDS * 1000),
  };
  const proof = createProof(presentation, options, signerOf(key.secret()));
  return { did, format: 'data-integrity', presentation: { ...presentation, proof } };
}

function signInByJwt(challenge: string, { did, key, origin, now }: Signatory): SignIn {
  const iat = Math.floor(now / 1000);
  const payload = {
    iss: did,
    aud: origin,
    nonce: challenge,
    iat,
    exp: iat + SIGN_IN_LIFETIME_SECONDS,
  };
  return { did, format: 'jwt', jwt: createJwt(payload, key.id, signerOf(key.secret())) };
}

/** Adds to a proof set: the new proof signs the document, and not the proofs already there. */
function withProof(document: JsonObject, { key, now }: Signatory): JsonObject {
  const options = {
    verificationMethod: key.id,
    proofPurpose: 'assertionMethod',
    created: formatTimestamp(now),
  };
  const proof = createProof(without(document, 'proof'), options, signerOf(key.secret()));
  const earlier = asList(document.proof);
  return { ...document, proof: earlier.length > 0 ? [...earlier, proof] : proof };
}
