import { readToken } from '../crypto/sd-jwt';
import { LogbookError } from '../data/error';
import { asList, type JsonObject, type JsonValue } from '../data/json';
import { notMeantFor } from '../data/printable';
import type { Judging } from './signers/judge';
import { signedOf, type Signed } from './signature';
import { statementOfToken } from './statement/statement';
import { Verification } from './verification';

export interface JwtOptions extends Judging {
  /** When given, the `aud` of the token, and of an SD-JWT's key binding, must include it. */
  audience?: string;
}

export interface SignedToken extends Signed {
  /** In an SD-JWT, with the disclosed claims in their places. */
  payload: JsonObject;
  /** The payload of an SD-JWT's key binding JWT. Compare its `nonce` with your own. */
  keyBinding?: JsonObject;
}

/** Checks a token signed by an `assertionMethod` key of its issuer, or rejects with a coded error. */
export async function verifyJwt(text: string, options: JwtOptions = {}): Promise<SignedToken> {
  const token = readToken(text);
  const [payload, keyBinding] = [token.payload, token.keyBinding?.jwt.payload];
  const { aud } = keyBinding ?? payload;
  requireAudience(aud, options.audience);
  // A holder cannot widen the audience that the issuer has set.
  if (payload.aud !== undefined) requireAudience(payload.aud, options.audience);
  const verified = await Verification.of(options).whole(statementOfToken(token));
  return { ...signedOf(verified), payload, ...(keyBinding && { keyBinding }) };
}

function requireAudience(aud: JsonValue | undefined, audience: string | undefined): void {
  if (audience === undefined || asList(aud).includes(audience)) return;
  throw new LogbookError('wrong_audience', notMeantFor('The JWT', audience, aud));
}
