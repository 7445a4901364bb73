import { blake3 } from '@noble/hashes/blake3.js';
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { sha3_224, sha3_256, sha3_384, sha3_512 } from '@noble/hashes/sha3.js';
import { bytesToHex, concatBytes, hexToBytes } from '@noble/hashes/utils.js';
import {
  fromBase64Url,
  fromMultibase,
  toBase64Url,
  toMultibase,
  utf8,
  type Bytes,
} from '../../crypto/encoding';
import { LogbookError } from '../../data/error';
import { isString, type JsonValue } from '../../data/json';
import { MAX_BASE58_LENGTH } from '../../data/limits';
import { quote } from '../../data/printable';

export type Base = 'u' | 'z';

/** Each function by its multihash code and digest length. */
const FUNCTIONS = Object.entries({
  '1e20': blake3,
  '93201c': sha224,
  '1220': sha256,
  '2030': sha384,
  '1340': sha512,
  '171c': sha3_224,
  '1620': sha3_256,
  '1530': sha3_384,
  '1440': sha3_512,
});

/** A hash function in a base. */
export interface Hasher {
  hash(text: string): string;
  /** The hash whose digest is all zeros. */
  placeholder: string;
}

function encode(base: Base, bytes: Uint8Array): string {
  return base === 'u' ? `u${toBase64Url(bytes)}` : toMultibase(bytes);
}

export function decode(text: string): { base: Base; bytes: Bytes } | undefined {
  const base = text.startsWith('u') ? 'u' : 'z';
  const bytes = base === 'u' ? fromBase64Url(text.slice(1)) : fromMultibase(text);
  return bytes && { base, bytes };
}

/** A hash says by itself how it was made. */
export function hasherOf(hash: JsonValue | undefined): Hasher {
  const decoded = isString(hash) && hash.length <= MAX_BASE58_LENGTH ? decode(hash) : undefined;
  const hex = decoded ? bytesToHex(decoded.bytes) : '';
  const found = FUNCTIONS.find(
    ([code, { outputLen }]) => hex.startsWith(code) && hex.length === code.length + 2 * outputLen,
  );
  if (!decoded || !found)
    throw new LogbookError(
      'invalid_entry',
      `${quote(hash)} is not a hash in a supported function and base.`,
    );
  const [code, digest] = found;
  const spell = (bytes: Uint8Array): string =>
    encode(decoded.base, concatBytes(hexToBytes(code), bytes));
  return {
    hash: (text) => spell(digest(utf8(text))),
    placeholder: spell(new Uint8Array(digest.outputLen)),
  };
}

/** BLAKE3 in base64url, the registry's own default. */
export const DEFAULT_HASHER = hasherOf('uHiA'.padEnd(47, 'A'));

/** A multikey in either base, as did:webplus spells keys. */
export function spellKey(publicKey: string, base: Base = 'u'): string {
  return encode(base, fromMultibase(publicKey) ?? new Uint8Array());
}
