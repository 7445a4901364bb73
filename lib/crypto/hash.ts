import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { canonicalJson } from '../data/canonical-json';
import type { JsonValue } from '../data/json';
import { toBase58, utf8 } from './encoding';

const SHA256_MULTIHASH_PREFIX = Uint8Array.of(0x12, 0x20);

export function hashJson(value: JsonValue): Uint8Array {
  return sha256(utf8(canonicalJson(value)));
}

/** The SHA-256 multihash in base58btc, with no multibase prefix: `Qm…`. */
export function multihashOf(text: string): string {
  return toBase58(asMultihash(sha256(utf8(text))));
}

export function asMultihash(sha256Digest: Uint8Array): Uint8Array {
  return concatBytes(SHA256_MULTIHASH_PREFIX, sha256Digest);
}
