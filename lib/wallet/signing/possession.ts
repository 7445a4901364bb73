// A proof of possession shows whoever sent a nonce that the DID's signing key is held here.
import { LogbookError } from '../../data/error';
import type { JsonObject } from '../../data/json';
import type { SigningRequest } from './signing-request';

const LIFETIME_SECONDS = 24 * 60 * 60;
const MAX_NONCE_LENGTH = 1024;

export function possessionRequest(
  typed: string,
  now: number,
): SigningRequest & { content: JsonObject } {
  const nonce = typed.trim();
  if (nonce === '')
    throw new LogbookError('invalid_request', 'Paste the nonce that you were given.');
  if (nonce.length > MAX_NONCE_LENGTH)
    throw new LogbookError(
      'too_large',
      `This is longer than ${MAX_NONCE_LENGTH} characters. Paste only the nonce.`,
    );
  const iat = Math.floor(now / 1000);
  const content = { nonce, iat, exp: iat + LIFETIME_SECONDS };
  return { method: 'signJwt', content, provesPossession: true };
}
