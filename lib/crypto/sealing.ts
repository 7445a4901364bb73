import { concatBytes } from '@noble/hashes/utils.js';
import { randomBytes, utf8, type Bytes } from './encoding';

const NONCE_LENGTH = 12;

export function importSealingKey(bytes: Bytes): Promise<CryptoKey> {
  return crypto.subtle.importKey('raw', bytes, 'AES-GCM', false, ['encrypt', 'decrypt']);
}

/**
 * AES-256-GCM: a random nonce, then the ciphertext and its tag. `binding` names where the result
 * belongs; it will not open anywhere else.
 */
export async function seal(key: CryptoKey, plaintext: Bytes, binding: string): Promise<Bytes> {
  const iv = randomBytes(NONCE_LENGTH);
  const algorithm = { name: 'AES-GCM', iv, additionalData: utf8(binding) };
  const ciphertext = await crypto.subtle.encrypt(algorithm, key, plaintext);
  return concatBytes(iv, new Uint8Array(ciphertext));
}

/** Gives `undefined` for a wrong key, a wrong binding or damaged bytes. */
export async function unseal(
  key: CryptoKey,
  sealed: Uint8Array,
  binding: string,
): Promise<Bytes | undefined> {
  const iv = sealed.slice(0, NONCE_LENGTH);
  const algorithm = { name: 'AES-GCM', iv, additionalData: utf8(binding) };
  try {
    return new Uint8Array(await crypto.subtle.decrypt(algorithm, key, sealed.slice(NONCE_LENGTH)));
  } catch {
    return undefined;
  }
}
