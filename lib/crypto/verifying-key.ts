// Keys that only check others' signatures. The wallet holds, and logs take, fewer kinds than these.
import { DER } from '@noble/curves/abstract/der.js';
import { numberToVarBytesBE } from '@noble/curves/utils.js';
import { engine } from '#engine';
import { toBase64Url, toMultibase, type Bytes } from './encoding';
import type { EcdsaCurve } from './engine';
import type { KeyType } from './key-types';
import { readCoded, withCode } from './multicodec';
import { decodePublicKey, encodePublicKey } from './multikey';
import { verifyEd25519, verifyOnRareCurve, verifySignature } from './signature';

export type Curve = KeyType | 'P-384';

/** `fingerprint` is the same for every spelling of a key. On a curve, it is the multikey. */
export type VerifyingKey =
  | { type: Curve; fingerprint: string; bytes: Bytes }
  | { type: 'RSA'; fingerprint: string; n: string; e: string; bits: number; onlyFor?: string };

/** The first name is written. `Ed25519` is RFC 9864's newer name for the same signature. */
export const ALGORITHMS: Record<VerifyingKey['type'], string[]> = {
  Ed25519: ['EdDSA', 'Ed25519'],
  'P-256': ['ES256'],
  'P-384': ['ES384'],
  X25519: [],
  secp256k1: ['ES256K'],
  RSA: ['RS256', 'PS256'],
};

export const MIN_RSA_BITS = 2048;
const MAX_RSA_BYTES = 1024;
const MAX_EXPONENT_BYTES = 4;
const P384_SIGNATURE_BYTES = 96;
const COMPRESSED_BYTES = { 'P-256': 33, 'P-384': 49, secp256k1: 33 };

// In the multicodec table.
const P384_CODE = 0x1201;
const RSA_CODE = 0x1205;

/** An ECDSA point may be compressed or not. */
export function keyOnCurve(type: Curve, given: Bytes): VerifyingKey | undefined {
  const bytes = type === 'Ed25519' || type === 'X25519' ? sized(given) : compressed(type, given);
  if (!bytes) return undefined;
  const fingerprint =
    type === 'P-384' ? toMultibase(withCode(P384_CODE, bytes)) : encodePublicKey({ type, bytes });
  return { type, fingerprint, bytes };
}

/** Takes numbers with no leading zero byte. With an exponent of 1, anyone could sign. */
export function rsaKey(
  modulus: Uint8Array,
  exponent: Uint8Array,
  onlyFor?: string,
): VerifyingKey | undefined {
  const [first = 0] = modulus;
  const isOdd = (exponent.at(-1) ?? 0) % 2 === 1;
  if (first === 0 || modulus.length > MAX_RSA_BYTES || exponent.length > MAX_EXPONENT_BYTES)
    return undefined;
  if (!isOdd || (exponent.length === 1 && exponent[0] === 1)) return undefined;
  const [n, e] = [toBase64Url(modulus), toBase64Url(exponent)];
  const bits = (modulus.length - 1) * 8 + first.toString(2).length;
  return { type: 'RSA', fingerprint: `${n}.${e}`, n, e, bits, onlyFor };
}

/** Bytes that start with their multicodec. */
export function keyOfCodedBytes(coded: Bytes): VerifyingKey | undefined {
  const { code, bytes } = readCoded(coded) ?? {};
  if (!bytes) return undefined;
  if (code === P384_CODE) return keyOnCurve('P-384', bytes);
  if (code === RSA_CODE) return rsaKeyOfPkcs1(bytes);
  return coded.length > 64 ? undefined : keyOfMultikey(toMultibase(coded));
}

export function keyOfMultikey(multikey: string): VerifyingKey | undefined {
  const key = decodePublicKey(multikey);
  return key && { ...key, fingerprint: multikey };
}

/** The key decides the algorithm. The name that a signer gives only has to agree with it. */
export async function verifyWith(
  key: VerifyingKey,
  algorithm: string,
  message: Bytes,
  signature: Bytes,
): Promise<boolean> {
  if (!ALGORITHMS[key.type].includes(algorithm)) return false;
  if (key.type === 'Ed25519') return verifyEd25519(key.bytes, message, signature, 'alone');
  if (key.type === 'P-384') {
    const isSized = signature.length === P384_SIGNATURE_BYTES;
    return isSized && verifyOnRareCurve('P-384', key.bytes, message, signature);
  }
  if (key.type !== 'RSA') return verifySignature(key.fingerprint, message, signature);
  if ((key.onlyFor ?? algorithm) !== algorithm) return false;

  const name = algorithm === 'PS256' ? 'RSA-PSS' : 'RSASSA-PKCS1-v1_5';
  const scheme = { name, hash: 'SHA-256', saltLength: 32 };
  try {
    const jwk = { kty: 'RSA', n: key.n, e: key.e };
    const imported = await crypto.subtle.importKey('jwk', jwk, scheme, false, ['verify']);
    return await crypto.subtle.verify(scheme, imported, signature, message);
  } catch (error) {
    if (error instanceof DOMException) return false;
    throw error;
  }
}

function sized(bytes: Bytes): Bytes | undefined {
  return bytes.length === 32 ? bytes : undefined;
}

function compressed(type: EcdsaCurve, bytes: Bytes): Bytes | undefined {
  // Finding y takes a square root, and a log can list many keys. A signature check finds it anyway.
  if (bytes.length === COMPRESSED_BYTES[type] && (bytes[0] === 2 || bytes[0] === 3)) return bytes;
  return engine.convertPoint(type, bytes, 'compressed');
}

/** In DER it is a sequence of two integers, just as an ECDSA signature is. */
function rsaKeyOfPkcs1(bytes: Bytes): VerifyingKey | undefined {
  try {
    const { r: modulus, s: exponent } = DER.toSig(bytes);
    return rsaKey(numberToVarBytesBE(modulus), numberToVarBytesBE(exponent));
  } catch {
    return undefined;
  }
}
