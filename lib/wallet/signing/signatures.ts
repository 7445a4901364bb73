// The wallet sets every option that gives a signature its meaning. A page supplies only content.
import { presentationBy } from '../../credentials/credential';
import { SIGN_IN_LIFETIME_SECONDS, type SignIn } from '../../credentials/sign-in';
import { createProof } from '../../crypto/data-integrity';
import { createJwt } from '../../crypto/jwt';
import { signerOf } from '../../crypto/key-pair';
import { asList, without, type JsonObject } from '../../data/json';
import { formatTimestamp } from '../../data/timestamp';
import { methodOf } from '../../methods/registry';
import type { Signatory } from './choose-signatory';
import { rdfProofMaker, type ProofMaker } from './rdf-proof';
import { filledFor, type SigningRequest } from './signing-request';

export async function sign(
  request: SigningRequest,
  signatory: Signatory,
  now: number,
): Promise<SignIn | JsonObject | string> {
  if (request.method === 'signIn') {
    const usesProof = request.formats.includes('data-integrity') && signatory.key.makesProofs;
    return (usesProof ? signInByProof : signInByJwt)(request, signatory, now);
  }
  const content = { ...request.content, ...filledFor(request, signatory.did) };
  if (request.method === 'signDocument')
    return withProof(
      content,
      signatory,
      formatTimestamp(now),
      request.usesRdf ? rdfProofMaker() : createProof,
    );
  if (request.provesPossession) return tokenOf(content, signatory);
  return tokenOf(content, signatory, request.issues ? 'vc+jwt' : 'JWT');
}

type SignInRequest = Extract<SigningRequest, { method: 'signIn' }>;

function signInByProof(
  { challenge, origin }: SignInRequest,
  { did, key }: Signatory,
  now: number,
): SignIn {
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

function signInByJwt(
  { challenge, origin }: SignInRequest,
  signatory: Signatory,
  now: number,
): SignIn {
  const { did } = signatory;
  const iat = Math.floor(now / 1000);
  const payload = {
    iss: did,
    aud: origin,
    nonce: challenge,
    iat,
    exp: iat + SIGN_IN_LIFETIME_SECONDS,
  };
  return { did, format: 'jwt', jwt: tokenOf(payload, signatory, 'JWT') };
}

export function tokenOf(payload: JsonObject, { version, key }: Signatory, typ?: string): string {
  const header = methodOf(version).jwtHeaderFor?.(version, key.id, key.type) ?? { kid: key.id };
  return createJwt(
    payload,
    { ...(typ !== undefined && { typ }), ...header },
    signerOf(key.secret()),
  );
}

/** Adds to a proof set: the new proof signs the document, and not the proofs already there. */
async function withProof(
  document: JsonObject,
  { key }: Signatory,
  created: string,
  makeProof: ProofMaker,
): Promise<JsonObject> {
  const options = { verificationMethod: key.id, proofPurpose: 'assertionMethod', created };
  const proof = await makeProof(without(document, 'proof'), options, signerOf(key.secret()));
  const earlier = asList(document.proof);
  return { ...document, proof: earlier.length > 0 ? [...earlier, proof] : proof };
}
