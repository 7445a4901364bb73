// The holder's part of an SD-JWT (RFC 9901, section 7.3).
import { verifyJwtWith, type Jwt } from '../../crypto/jwt';
import type { Token } from '../../crypto/sd-jwt';
import { MIN_RSA_BITS } from '../../crypto/verifying-key';
import { LogbookError, type Problem } from '../../data/error';
import { isJsonObject, isString, type JsonObject } from '../../data/json';
import { parseDidUrl } from '../../did/address/did-url';
import { hasPrivateMember, readPublicJwk } from '../../did/document/key-spellings';
import { uncheckable } from '../proof-check';
import type { Judge } from '../signers/judge';
import { periodOfClaims } from '../validity';
import { signatureOfJwt } from './signed-by';

const NO_BINDING: Problem = {
  code: 'holder_not_proven',
  message: "The token names its holder's key, and came with no proof of holding that key.",
};

/** Gives warnings. Whether the nonce is a fresh one, only the caller knows. */
export async function judgeKeyBinding(token: Token, judge: Judge): Promise<Problem[]> {
  const { cnf } = token.payload;
  // Anyone can cut an SD-JWT down to a plain JWT, so the form makes no difference.
  if (!token.keyBinding) return cnf !== undefined ? [NO_BINDING] : [];
  const { jwt, digest } = token.keyBinding;
  const { sd_hash: covered, iat, aud, nonce } = jwt.payload;
  if (jwt.type !== 'kb+jwt' || [iat, aud, nonce].includes(undefined))
    throw invalid('needs the typ kb+jwt, an iat, an aud and a nonce');
  if (covered !== digest) throw invalid('was made for other disclosures');
  if (!isJsonObject(cnf)) throw invalid("has no holder's key to be checked with");
  judge.requireCurrent('The key binding JWT', periodOfClaims(jwt.payload));

  if (isJsonObject(cnf.jwk)) return requireSignedWith(cnf.jwk, jwt);
  if (!isString(cnf.kid) || !cnf.kid.startsWith('did:'))
    throw uncheckable("The holder's key is neither a JWK nor a DID URL.");
  const [held, holder] = [{ ...jwt, keyId: cnf.kid }, parseDidUrl(cnf.kid).did];
  return (await signatureOfJwt(held, holder, ['authentication', 'assertionMethod'], judge))
    .warnings;
}

async function requireSignedWith(jwk: JsonObject, jwt: Jwt): Promise<Problem[]> {
  const warnings: Problem[] = [];
  const key = readPublicJwk(jwk, (departure) =>
    warnings.push({ code: 'key_spelling', message: `The holder's key ${departure}.` }),
  );
  if (!key) throw uncheckable("The holder's key is of a type that Logbook does not read.");
  if (hasPrivateMember(jwk))
    throw new LogbookError('key_exposed', "The SD-JWT shows its holder's private key.");
  if (key.type === 'RSA' && key.bits < MIN_RSA_BITS)
    throw new LogbookError('weak_key', `The holder's key is RSA of only ${key.bits} bits.`);
  if (await verifyJwtWith(jwt, key)) return warnings;
  throw new LogbookError('invalid_signature', "The key binding JWT is not the holder's.");
}

function invalid(fault: string): LogbookError {
  return new LogbookError('invalid_jwt', `The key binding JWT ${fault}.`);
}
