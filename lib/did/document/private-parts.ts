// A private key that a document has published belongs to everyone, for good.
import { bytesToHex } from '@noble/hashes/utils.js';
import { ECDSA_CURVES } from '../../crypto/ecdsa-curves';
import { fromAnyBase64 } from '../../crypto/encoding';
import { publicBytesOf, publicKeyOf, secretKeyOf } from '../../crypto/key-pair';
import { isEcdsa, KEY_TYPES } from '../../crypto/key-types';
import { decodePublicKey, decodeSecretKey, type KeyBytes } from '../../crypto/multikey';
import { unlessRefused } from '../../data/error';
import {
  asList,
  isJsonObject,
  isString,
  objectsWithin,
  stringsWithin,
  type JsonObject,
  type JsonValue,
} from '../../data/json';
import { fragmentOf } from '../address/did-url';
import { distinctKeysOf } from './distinct-keys';
import type { DidDocument, DocumentKey } from './document';
import { bytesOfMember, keyTypeNamed } from './key-spellings';

/** RFC 7518. */
const PRIVATE_JWK_MEMBERS = ['d', 'p', 'q', 'dp', 'dq', 'qi', 'oth', 'k'];

interface PrivatePart {
  name: string;
  value: JsonValue;
}

export function privatePartsIn(value: JsonValue): PrivatePart[] {
  return [...objectsWithin(value)].flatMap((object) =>
    Object.entries(object).flatMap(([name, member]) =>
      isPrivate(object, name) ? [{ name, value: member }] : [],
    ),
  );
}

function isPrivate(object: JsonObject, name: string): boolean {
  return (
    /^(secret|private)Key/i.test(name) ||
    (PRIVATE_JWK_MEMBERS.includes(name) && ('kty' in object || 'crv' in object)) ||
    asList(object[name]).some((item) => isString(item) && decodeSecretKey(fragmentOf(item)))
  );
}

/** The public keys whose private part a document shows, in the key itself or anywhere else. */
export function leakedPublicKeysIn(document: DidDocument): string[] {
  if (privatePartsIn(document).length === 0) return [];
  return [
    ...distinctKeysOf(document).flatMap((key) =>
      showsPrivatePart(key) ? (key.publicKey ?? []) : [],
    ),
    ...[...secretKeysWithin(document)].flatMap(
      (key) => unlessRefused(() => publicKeyOf(key)) ?? [],
    ),
  ];
}

/** The keys of `document` whose private part `earlier` has published. */
export function leakedKeysOf(document: DidDocument, earlier = document): DocumentKey[] {
  const parts = new Set(privatePartsIn(earlier).map(spell));
  if (parts.size === 0) return [];
  const leaked = new Set(leakedPublicKeysIn(earlier));
  return distinctKeysOf(document).filter(
    ({ publicKey = '', method }) =>
      leaked.has(publicKey) || privatePartsIn(method).some((part) => parts.has(spell(part))),
  );
}

/** Leaves out what `earlier` has published. A private part that was just typed stays, to be refused. */
export function withoutPrivateParts(document: DidDocument, earlier = document): DidDocument {
  const parts = new Set(privatePartsIn(earlier).map(spell));
  if (parts.size === 0) return document;
  const cleanObject = (object: JsonObject): JsonObject =>
    Object.fromEntries(
      Object.entries(object)
        .filter(([name, value]) => !(isPrivate(object, name) && parts.has(spell({ name, value }))))
        .map(([name, value]) => [name, clean(value)]),
    );
  const clean = (value: JsonValue): JsonValue => {
    if (Array.isArray(value)) return value.map(clean);
    return isJsonObject(value) ? cleanObject(value) : value;
  };
  return { ...cleanObject(document), id: document.id };
}

function showsPrivatePart({ method }: DocumentKey): boolean {
  return privatePartsIn(method).length > 0;
}

function spell({ name, value }: PrivatePart): string {
  return JSON.stringify([name, value]);
}

/** As other tools spell them. One at a time, so that a caller can stop before a huge file has cost much. */
export function* secretKeysWithin(value: JsonValue): Generator<KeyBytes> {
  for (const text of stringsWithin(value)) {
    const key = decodeSecretKey(text);
    if (key) yield key;
  }
  for (const object of objectsWithin(value)) {
    const key = keyInJwk(object) ?? keyInPair(object);
    if (key) yield key;
  }
}

function keyInJwk({ kty, crv, d }: JsonObject): KeyBytes | undefined {
  const [type, bytes] = [keyTypeNamed(crv), isString(d) ? fromAnyBase64(d) : undefined];
  return isString(kty) && type && bytes ? secretKeyOf(type, bytes) : undefined;
}

/** Bare bytes do not say what they are. The stated type tells, or else the public key does. */
function keyInPair(pair: JsonObject): KeyBytes | undefined {
  const bytes = bytesOfMember(pair, 'privateKey') ?? bytesOfMember(pair, 'secretKey');
  if (!bytes || bytes.length < 31) return undefined;
  const stated = keyTypeNamed(pair.type);
  if (stated) return secretKeyOf(stated, bytes);

  const multikey = isString(pair.publicKeyMultibase) ? pair.publicKeyMultibase : '';
  const point =
    decodePublicKey(multikey)?.bytes ?? bytesOfMember(pair, 'publicKey') ?? bytes.subarray(32);
  if (point.length < 32) return undefined;
  return KEY_TYPES.flatMap((type) => secretKeyOf(type, bytes) ?? []).find((key) =>
    pointsOf(key).includes(bytesToHex(point)),
  );
}

function pointsOf(key: KeyBytes): string[] {
  const point = unlessRefused(() => publicBytesOf(key).bytes);
  if (!point) return [];
  const long = isEcdsa(key.type) ? [ECDSA_CURVES[key.type].getPublicKey(key.bytes, false)] : [];
  return [point, ...long].map(bytesToHex);
}
