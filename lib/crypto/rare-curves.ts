// Setting these curves up takes milliseconds, so `signature.ts` loads this file on demand.
import { ed448 } from '@noble/curves/ed448.js';
import { p256, p384, p521 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import type { Bytes } from './encoding';

const ECDSA = { 'P-256': p256, 'P-384': p384, 'P-521': p521, secp256k1 };

export type RareCurve = keyof typeof ECDSA | 'Ed448';

export function verify(curve: RareCurve, key: Bytes, message: Bytes, signature: Bytes): boolean {
  if (curve === 'Ed448') return ed448.verify(signature, message, key);
  // JOSE does not ask for low S, and WebCrypto signers do not produce it.
  return ECDSA[curve].verify(signature, message, key, { lowS: false });
}
