import { blake3 } from '@noble/hashes/blake3.js';
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { sha3_224, sha3_256, sha3_384, sha3_512 } from '@noble/hashes/sha3.js';
import type { CHash } from '@noble/hashes/utils.js';
import { base58btc } from 'multiformats/bases/base58';
import { base64url } from 'multiformats/bases/base64';
import { fromBase64Url, fromMultibase, utf8, type Bytes } from '../../crypto/encoding';
import { SHA2_256 } from '../../crypto/hash';
import { readMultihash, toMultihash } from '../../crypto/multicodec';
import { LogbookError } from '../../data/error';
import { isString, type JsonValue } from '../../data/json';
import { MAX_BASE58_LENGTH } from '../../data/limits';
import { quote } from '../../data/printable';

export type Base = typeof base64url | typeof base58btc;

/** By their codes in the multicodec table. */
const FUNCTIONS = new Map<number, CHash>([
  [0x1e, blake3],
  [0x1013, sha224],
  [SHA2_256, sha256],
  [0x20, sha384],
  [0x13, sha512],
  [0x17, sha3_224],
  [0x16, sha3_256],
  [0x15, sha3_384],
  [0x14, sha3_512],
]);

/** A hash function in a base. */
export interface Hasher {
  hash(text: string): string;
  /** The hash whose digest is all zeros. */
  placeholder: string;
}

export function decode(text: string): { base: Base; bytes: Bytes } | undefined {
  const base = text.startsWith(base64url.prefix) ? base64url : base58btc;
  const bytes =
    base === base64url ? fromBase64Url(text.slice(base.prefix.length)) : fromMultibase(text);
  return bytes && { base, bytes };
}

/** A hash says by itself how it was made. */
export function hasherOf(hash: JsonValue | undefined): Hasher {
  const decoded = isString(hash) && hash.length <= MAX_BASE58_LENGTH ? decode(hash) : undefined;
  const multihash = decoded && readMultihash(decoded.bytes);
  const digest = multihash && FUNCTIONS.get(multihash.code);
  if (!decoded || !digest || digest.outputLen !== multihash.bytes.length)
    throw new LogbookError(
      'invalid_entry',
      hash === undefined
        ? 'selfHash is missing.'
        : `${quote(hash)} is not a hash in a supported function and base.`,
    );
  const spell = (bytes: Uint8Array): string =>
    decoded.base.encode(toMultihash(multihash.code, bytes));
  return {
    hash: (text) => spell(digest(utf8(text))),
    placeholder: spell(new Uint8Array(digest.outputLen)),
  };
}

/** BLAKE3 in base64url, the registry's own default. */
export const DEFAULT_HASHER = hasherOf('uHiA'.padEnd(47, 'A'));

/** A multikey in base64url, as did:webplus spells keys by default. */
export function spellKey(publicKey: string): string {
  return base64url.encode(fromMultibase(publicKey) ?? new Uint8Array());
}
