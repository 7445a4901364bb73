// Readers for what people type into the forms of a change.
import { jwkOfKey, publicKeyFromJwk } from '../../crypto/jwk';
import { decodePublicKey, decodeSecretKey } from '../../crypto/multikey';
import { isWeakEd25519Key } from '../../crypto/signature';
import { LogbookError } from '../../data/error';
import type { JsonValue } from '../../data/json';
import { parseJson, parseJsonObject } from '../../data/parse-json';
import { quote } from '../../data/printable';
import { trimmedText } from '../../data/text-file';

/** Takes a multikey, a did:key or a public JWK. */
export function readPublicKey(typed: string): string {
  const text = trimmedText(typed);
  const jwk = text.startsWith('{') ? parseJsonObject(text) : undefined;
  const multikey = jwk ? publicKeyFromJwk(jwk) : text.replace(/^did:key:|#.*$/g, '');
  if (jwk?.d !== undefined || decodeSecretKey(text)) {
    throw new LogbookError('invalid_key', 'That is a private key. Paste its public key instead.');
  }
  const key = decodePublicKey(multikey ?? '');
  if (!multikey || !key || (key.type === 'Ed25519' && isWeakEd25519Key(key.bytes))) {
    throw new LogbookError(
      'invalid_key',
      'That is not an Ed25519, P-256 or X25519 public key. Paste a multikey (z…), a did:key or a JWK.',
    );
  }
  // Refuses a point that is not on its curve.
  jwkOfKey(multikey);
  return multikey;
}

/** The part of an id after `#`. */
export function readFragment(typed: string): string {
  const fragment = typed.trim().replace(/^#/, '');
  if (/^[\w.~-]{1,64}$/.test(fragment)) return fragment;
  throw new LogbookError(
    'invalid_change',
    `${quote(typed)} cannot be an id. Use up to 64 letters, digits, dots and hyphens.`,
  );
}

export function readEndpoint(typed: string): JsonValue {
  const text = typed.trim();
  return /^[[{]/.test(text) ? parseJson(text) : text;
}

export function readServiceType(typed: string): JsonValue {
  const types = typed.split(',').flatMap((type) => type.trim() || []);
  return types.length > 1 ? types : (types[0] ?? '');
}
