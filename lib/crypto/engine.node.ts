import { createHash, ECDH, hash, verify } from 'node:crypto';
import { promisify } from 'node:util';
import type { Engine } from './engine';

const OPENSSL_CURVES = { 'P-256': 'prime256v1', 'P-384': 'secp384r1', secp256k1: 'secp256k1' };
/** OpenSSL would also take the point at infinity and the hybrid form, which browsers' engine refuses. */
const POINT_PREFIXES = new Set<number | undefined>([2, 3, 4]);

const verifyOnOtherThread = promisify(verify);

export const engine: Engine = {
  async verifyEd25519(publicKey, message, signature, company) {
    // A JWK is the quickest form of key to import.
    const x = Buffer.from(publicKey).toString('base64url');
    const key = { key: { kty: 'OKP', crv: 'Ed25519', x }, format: 'jwk' } as const;
    // For one check, the way to another thread and back takes almost as long as the check itself.
    return company === 'alone'
      ? verify(null, message, key, signature)
      : verifyOnOtherThread(null, message, key, signature);
  },

  hash: (text) => hash('sha256', text, 'buffer'),

  hashBoth(start, first, second) {
    const begun = createHash('sha256').update(start);
    return [begun.copy().update(first).digest(), begun.update(second).digest()];
  },

  convertPoint(curve, point, form) {
    if (!POINT_PREFIXES.has(point[0])) return undefined;
    try {
      const converted = ECDH.convertKey(point, OPENSSL_CURVES[curve], undefined, undefined, form);
      return typeof converted === 'string' ? undefined : new Uint8Array(converted);
    } catch {
      return undefined;
    }
  },
};
