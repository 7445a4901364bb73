import { ED25519_TORSION_SUBGROUP } from '@noble/curves/ed25519.js';
import { bytesToNumberLE, hexToBytes } from '@noble/curves/utils.js';
import { engine } from '#engine';
import { onDemand } from '../data/on-demand';
import type { Bytes } from './encoding';
import type { Company } from './engine';
import type { KeyType } from './key-types';
import { decodePublicKey } from './multikey';
import type { RareCurve } from './rare-curves';

const rareCurves = onDemand(() => import('./rare-curves'));

const SIGNATURE_LENGTH = 64;
const SIGN_BIT = 1n << 255n;
/** RFC 8032's p. Asking the curve for it would set the whole curve up at import. */
const FIELD_ORDER = 2n ** 255n - 19n;

const yCoordinate = (point: Uint8Array): bigint => bytesToNumberLE(point) % SIGN_BIT;
const TORSION_POINTS = ED25519_TORSION_SUBGROUP.map((hex) => hexToBytes(hex));
const SMALL_ORDER = new Set(TORSION_POINTS.map(yCoordinate));
/** Every weak key has one of these as its second byte, which spares most keys the arithmetic. */
const TELLTALE_BYTES = new Set([0xff, ...TORSION_POINTS.map((point) => point[1])]);

/** Anyone can sign for a small-order key, and engines differ on refusing one. */
export function isWeakEd25519Key(bytes: Uint8Array): boolean {
  if (!TELLTALE_BYTES.has(bytes[1])) return false;
  const y = yCoordinate(bytes);
  return y >= FIELD_ORDER || SMALL_ORDER.has(y);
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
      return verifyEd25519(key.bytes, message, signature, 'in bulk');
    case 'P-256':
    case 'secp256k1':
      return verifyOnRareCurve(key.type, key.bytes, message, signature);
    case 'X25519':
      return false;
  }
}

/** The caller has checked the signature's length. */
export async function verifyOnRareCurve(
  curve: RareCurve,
  key: Bytes,
  message: Bytes,
  signature: Bytes,
): Promise<boolean> {
  return (await rareCurves()).verify(curve, key, message, signature);
}

export function verifyEd25519(
  key: Bytes,
  message: Bytes,
  signature: Bytes,
  company: Company,
): Promise<boolean> | false {
  if (signature.length !== SIGNATURE_LENGTH) return false;
  // The first half of a signature is a point too. No honest signer makes a weak one.
  if (isWeakEd25519Key(key) || isWeakEd25519Key(signature.subarray(0, 32))) return false;
  return engine.verifyEd25519(key, message, signature, company);
}
