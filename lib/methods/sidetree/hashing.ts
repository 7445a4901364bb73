import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { fromBase64Url, toBase64Url } from '../../crypto/encoding';
import { asMultihash, hashJson } from '../../crypto/hash';
import { readMultihash } from '../../crypto/multicodec';
import type { JsonObject, JsonValue } from '../../data/json';

export const hashSchema = v.pipe(
  v.string(),
  v.regex(/^Ei[A-D][\w-]{43}$/, 'must be a SHA-256 multihash'),
);

/** For a delta, the suffix data, and a key's reveal value. */
export function hashOfObject(value: JsonValue): string {
  return toBase64Url(asMultihash(hashJson(value)));
}

/** The bare digest is hashed again, not the multihash. */
export function commitmentToJwk(jwk: JsonObject): string {
  return toBase64Url(asMultihash(sha256(hashJson(jwk))));
}

export function commitmentOpenedBy(revealValue: string): string {
  const revealed = readMultihash(fromBase64Url(revealValue) ?? new Uint8Array());
  return toBase64Url(asMultihash(sha256(revealed?.bytes ?? new Uint8Array())));
}
