import { p256, p384 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { sha256 } from '@noble/hashes/sha2.js';
import type { Engine } from './engine';

const MAX_BYTES_PER_CODE_UNIT = 3;
const CURVES = { 'P-256': p256, 'P-384': p384, secp256k1 };

const encoder = new TextEncoder();
const scratch = new Uint8Array(1 << 16);

/** WebCrypto checks signatures over ten times as fast as JavaScript, but has no hash that answers at once. */
export const engine: Engine = {
  async verifyEd25519(publicKey, message, signature) {
    try {
      const key = await crypto.subtle.importKey('raw', publicKey, 'Ed25519', false, ['verify']);
      return await crypto.subtle.verify('Ed25519', key, signature, message);
    } catch (error) {
      if (error instanceof DOMException && error.name === 'DataError') return false;
      throw error;
    }
  },

  hash: (text) => sha256(transientUtf8(text)),

  hashBoth(start, first, second) {
    const begun = sha256.create().update(transientUtf8(start));
    return [
      begun.clone().update(transientUtf8(first)).digest(),
      begun.update(transientUtf8(second)).digest(),
    ];
  },

  convertPoint(curve, point, form) {
    try {
      return new Uint8Array(CURVES[curve].Point.fromBytes(point).toBytes(form === 'compressed'));
    } catch {
      return undefined;
    }
  },
};

/** Good only until the next call. A fresh buffer for each text costs more than hashing it. */
function transientUtf8(text: string): Uint8Array {
  if (text.length * MAX_BYTES_PER_CODE_UNIT > scratch.length) return encoder.encode(text);
  return scratch.subarray(0, encoder.encodeInto(text, scratch).written);
}
