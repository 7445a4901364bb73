import { p256 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';

export const ECDSA_CURVES = { 'P-256': p256, secp256k1 };
