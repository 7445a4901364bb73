import { readDocumentProof } from '../crypto/document-proof';
import { readJwt } from '../crypto/jwt';
import { LogbookError } from '../data/error';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../data/json';
import { toJsonObject } from '../data/parse-json';
import { notMeantFor } from '../data/printable';
import { holderOf, isPresentation } from '../credentials/credential';
import { parseDidUrl } from '../did/address/did-url';
import { SIGN_IN_LIFETIME_SECONDS, type SignIn } from '../credentials/sign-in';
import type { Judging } from './signers/judge';
import { signedOf, type Signed } from './signature';
import { requireSigner } from './statement/signed-by';
import { readStatement, statementOfToken, type Statement } from './statement/statement';
import { CLOCK_SKEW_SECONDS, periodOfClaims, periodOfProof, type Period } from './validity';
import { Verification } from './verification';

export interface SignInOptions extends Omit<Judging, 'at'> {
  /** This site's own origin, such as `https://example.com`. Never take it from the request. */
  origin: string;
  /** The value that this site issued for this attempt. Accept each one only once. */
  challenge: string;
}

/** Gives the DID that signed in, or rejects with a coded error. */
export async function verifySignIn(signIn: SignIn, options: SignInOptions): Promise<Signed> {
  requireExpectations(options);
  const statement = readSignIn(toJsonObject(signIn), options);
  // Options that are shared with `verifyDocument` may hold an `at`, which must not reach a sign-in.
  const verification = Verification.of({ ...options, at: undefined }, signIn.did);
  const signed = signedOf(await verification.whole(statement, ['authentication']));
  for (const { keyBinding } of signed.credentials ?? [])
    if (keyBinding)
      requireAttempt("A credential's key binding", keyBinding.aud, keyBinding.nonce, options);
  return signed;
}

function readSignIn(
  { did, format, presentation, jwt }: JsonObject,
  options: SignInOptions,
): Statement {
  if (format === 'data-integrity' && isJsonObject(presentation))
    return readPresentation(presentation, did, options);
  if (format === 'jwt' && isString(jwt)) return readSignInToken(jwt, did, options);
  throw invalid('This is not a sign-in: it needs a format, and a presentation or a jwt to match.');
}

function readPresentation(
  presentation: JsonObject,
  did: JsonValue | undefined,
  options: SignInOptions,
): Statement {
  const [only, another] = asList(presentation.proof);
  if (!isPresentation(presentation) || !only || another) {
    throw invalid('The sign-in is not a VerifiablePresentation with exactly one proof.');
  }
  const proof = readDocumentProof(only);
  requireBinding(
    proof.options.domain,
    proof.options.challenge,
    periodOfProof(proof.options),
    options,
  );
  const signer = parseDidUrl(proof.verificationMethod).did;
  requireSigner(signer, did, "The sign-in's did");
  requireSigner(signer, holderOf(presentation), "The presentation's holder");
  return readStatement(presentation);
}

function readSignInToken(
  token: string,
  did: JsonValue | undefined,
  options: SignInOptions,
): Statement {
  const jwt = readJwt(token);
  const { aud, nonce, iss } = jwt.payload;
  requireBinding(aud, nonce, periodOfClaims(jwt.payload), options);
  requireSigner(parseDidUrl(iss).did, did, "The sign-in's did");
  return statementOfToken(jwt);
}

/** Checked before anything is fetched, so that a stray request costs the site nothing. */
function requireBinding(
  audience: JsonValue | undefined,
  challenge: JsonValue | undefined,
  { until }: Period,
  expected: SignInOptions,
): void {
  requireAttempt('The sign-in', audience, challenge, expected);
  const latest = Date.now() / 1000 + SIGN_IN_LIFETIME_SECONDS + CLOCK_SKEW_SECONDS;
  if (until === undefined || until > latest)
    throw invalid('The sign-in does not expire within minutes, as it must.');
}

function requireAttempt(
  subject: string,
  audience: JsonValue | undefined,
  challenge: JsonValue | undefined,
  expected: SignInOptions,
): void {
  const [origin, another] = asList(audience);
  if (origin !== expected.origin || another !== undefined) {
    throw new LogbookError('wrong_origin', notMeantFor(subject, expected.origin, audience));
  }
  if (challenge !== expected.challenge)
    throw new LogbookError('wrong_challenge', `${subject} answers a different challenge.`);
}

/** A session with no challenge in it must not match a sign-in that has none either. */
function requireExpectations(options: Partial<SignInOptions> | undefined): void {
  for (const name of ['origin', 'challenge'] as const) {
    if (!isString(options?.[name]) || options[name] === '') {
      throw new LogbookError('invalid_request', `verifySignIn needs the expected ${name}.`);
    }
  }
}

function invalid(message: string): LogbookError {
  return new LogbookError('invalid_sign_in', message);
}
