import { p256 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import type { KeyType } from './key-types';

export const ECDSA_CURVES = { 'P-256': p256, secp256k1 };

export function isEcdsa(type: KeyType): type is keyof typeof ECDSA_CURVES {
  return Object.hasOwn(ECDSA_CURVES, type);
}
