import { readJwt } from '../crypto/jwt';
import { LogbookError } from '../data/error';
import { asList, type JsonObject } from '../data/json';
import { quote } from '../data/printable';
import type { Network } from './network';
import { signerOfJwt } from './signed-by';
import { SigningKeys } from './signing-keys';

export interface JwtOptions extends Network {
  /** When given, the token's `aud` must include it. */
  audience?: string;
}

/** Checks a token signed by an `assertionMethod` key of its `iss`, or rejects with a coded error. */
export async function verifyJwt(
  token: string,
  options: JwtOptions = {},
): Promise<{ did: string; payload: JsonObject }> {
  const jwt = readJwt(token);
  const { payload } = jwt;
  if (options.audience !== undefined && !asList(payload.aud).includes(options.audience)) {
    const message = `The JWT is for ${quote(payload.aud)}, not for ${quote(options.audience)}.`;
    throw new LogbookError('wrong_audience', message);
  }
  return { did: await signerOfJwt(jwt, 'assertionMethod', new SigningKeys(options)), payload };
}
