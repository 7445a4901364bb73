import { concatBytes } from '@noble/hashes/utils.js';
import { fromMultibase, toMultibase, type Bytes } from './encoding';
import { KEY_TYPES, type KeyType } from './key-types';

/** A public key is passed around as its multikey text; this is its decoded form. */
export interface KeyBytes {
  type: KeyType;
  bytes: Bytes;
}

interface Codec {
  prefix: [number, number];
  lengths: number[];
}

const PUBLIC_CODECS: Record<KeyType, Codec> = {
  Ed25519: { prefix: [0xed, 0x01], lengths: [32] },
  'P-256': { prefix: [0x80, 0x24], lengths: [33] },
  X25519: { prefix: [0xec, 0x01], lengths: [32] },
  secp256k1: { prefix: [0xe7, 0x01], lengths: [33] },
};

const SECRET_CODECS: Record<KeyType, Codec> = {
  // Some tools append the public key to the 32-byte secret.
  Ed25519: { prefix: [0x80, 0x26], lengths: [32, 64] },
  'P-256': { prefix: [0x86, 0x26], lengths: [32] },
  X25519: { prefix: [0x82, 0x26], lengths: [32] },
  secp256k1: { prefix: [0x81, 0x26], lengths: [32] },
};

export function encodePublicKey(key: KeyBytes): string {
  return encode(PUBLIC_CODECS, key);
}

export function decodePublicKey(multikey: string): KeyBytes | undefined {
  return decode(PUBLIC_CODECS, multikey);
}

export function encodeSecretKey(key: KeyBytes): string {
  return encode(SECRET_CODECS, key);
}

export function decodeSecretKey(multikey: string): KeyBytes | undefined {
  const key = decode(SECRET_CODECS, multikey);
  return key && { type: key.type, bytes: key.bytes.slice(0, 32) };
}

export function keyTypeOf(multikey: string): KeyType | undefined {
  return decodePublicKey(multikey)?.type;
}

function encode(codecs: Record<KeyType, Codec>, { type, bytes }: KeyBytes): string {
  return toMultibase(concatBytes(Uint8Array.from(codecs[type].prefix), bytes));
}

function decode(codecs: Record<KeyType, Codec>, multikey: string): KeyBytes | undefined {
  const bytes = fromMultibase(multikey);
  if (!bytes) return undefined;
  const type = KEY_TYPES.find((candidate) => {
    const { prefix, lengths } = codecs[candidate];
    return bytes[0] === prefix[0] && bytes[1] === prefix[1] && lengths.includes(bytes.length - 2);
  });
  return type && { type, bytes: bytes.slice(2) };
}
