import { ed25519, ED25519_TORSION_SUBGROUP } from '@noble/curves/ed25519.js';
import { bytesToNumberLE, hexToBytes } from '@noble/curves/utils.js';
import { ECDSA_CURVES } from './ecdsa-curves';
import type { Bytes } from './encoding';
import type { KeyType } from './key-types';
import { decodePublicKey } from './multikey';

const SIGNATURE_LENGTH = 64;
const SIGN_BIT = 1n << 255n;

const yCoordinate = (point: Uint8Array): bigint => bytesToNumberLE(point) % SIGN_BIT;
const SMALL_ORDER = new Set(ED25519_TORSION_SUBGROUP.map((hex) => yCoordinate(hexToBytes(hex))));

/** Anyone can sign for a small-order key, and WebCrypto engines differ on refusing one. */
export function isWeakEd25519Key(bytes: Uint8Array): boolean {
  const y = yCoordinate(bytes);
  return y >= ed25519.Point.Fp.ORDER || SMALL_ORDER.has(y);
}

export async function verifySignature(
  publicKey: string,
  message: Bytes,
  signature: Bytes,
  requiredType?: KeyType,
): Promise<boolean> {
  const key = decodePublicKey(publicKey);
  if (!key || key.type !== (requiredType ?? key.type) || signature.length !== SIGNATURE_LENGTH)
    return false;
  switch (key.type) {
    case 'Ed25519':
      return !isWeakEd25519Key(key.bytes) && verifyEd25519(key.bytes, message, signature);
    case 'P-256':
    case 'secp256k1':
      // JOSE does not ask for low S, and WebCrypto signers do not produce it.
      return ECDSA_CURVES[key.type].verify(signature, message, key.bytes, { lowS: false });
    case 'X25519':
      return false;
  }
}

/** WebCrypto is over ten times as fast as JavaScript here, and checks run side by side. */
async function verifyEd25519(key: Bytes, message: Bytes, signature: Bytes): Promise<boolean> {
  try {
    const imported = await crypto.subtle.importKey('raw', key, 'Ed25519', false, ['verify']);
    return await crypto.subtle.verify('Ed25519', imported, signature, message);
  } catch (error) {
    if (error instanceof DOMException && error.name === 'DataError') return false;
    throw error;
  }
}
