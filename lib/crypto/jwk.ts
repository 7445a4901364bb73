import { concatBytes } from '@noble/hashes/utils.js';
import { engine } from '#engine';
import { LogbookError } from '../data/error';
import { isString, type JsonObject, type JsonValue } from '../data/json';
import { quote } from '../data/printable';
import { fromBase64Url, toBase64Url, type Bytes } from './encoding';
import { publicBytesOf } from './key-pair';
import { isEcdsa, KEY_TYPES, type KeyType } from './key-types';
import { decodePublicKey, encodePublicKey, type KeyBytes } from './multikey';

const UNCOMPRESSED = Uint8Array.of(4);

function jwkKeyType(jwk: JsonObject): KeyType | undefined {
  return KEY_TYPES.find((type) => jwk.crv === type && jwk.kty === familyOf(type));
}

/** The multikey of a public JWK, or `undefined` for a key that is malformed or on another curve. */
export function publicKeyFromJwk(jwk: JsonObject): string | undefined {
  const type = jwkKeyType(jwk);
  const x = jwkField(jwk.x);
  if (!type || !x) return undefined;
  if (!isEcdsa(type)) return encodePublicKey({ type, bytes: x });

  const y = jwkField(jwk.y);
  if (!y) return undefined;
  const bytes = engine.convertPoint(type, concatBytes(UNCOMPRESSED, x, y), 'compressed');
  return bytes && encodePublicKey({ type, bytes });
}

export function publicJwkOf({ type, bytes }: KeyBytes): JsonObject {
  const head = { kty: familyOf(type), crv: type };
  if (!isEcdsa(type)) return { ...head, x: toBase64Url(bytes) };
  const point = engine.convertPoint(type, bytes, 'uncompressed');
  if (!point) throw new LogbookError('invalid_key', 'The public key is not a point on its curve.');
  return { ...head, x: toBase64Url(point.slice(1, 33)), y: toBase64Url(point.slice(33)) };
}

export function jwkOfKey(publicKey: string): JsonObject {
  const decoded = decodePublicKey(publicKey);
  if (decoded) return publicJwkOf(decoded);
  throw new LogbookError('invalid_key', `${quote(publicKey)} is not a public key.`);
}

export function secretKeyFromJwk(jwk: JsonObject): KeyBytes | undefined {
  const [type, bytes] = [jwkKeyType(jwk), jwkField(jwk.d)];
  return type && bytes && { type, bytes };
}

export function privateJwkOf(secret: KeyBytes): JsonObject {
  return { ...publicJwkOf(publicBytesOf(secret)), d: toBase64Url(secret.bytes) };
}

function jwkField(value: JsonValue | undefined): Bytes | undefined {
  const bytes = isString(value) ? fromBase64Url(value) : undefined;
  return bytes?.length === 32 ? bytes : undefined;
}

function familyOf(type: KeyType): string {
  return isEcdsa(type) ? 'EC' : 'OKP';
}
