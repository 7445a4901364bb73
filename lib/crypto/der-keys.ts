// Reads private keys from DER. WebCrypto lacks secp256k1, SEC 1 and, in some browsers, RFC 5958.
import { bytesToHex } from '@noble/hashes/utils.js';
import { ECDSA_CURVES } from './ecdsa-curves';
import type { Bytes } from './encoding';
import { secretKeyOf } from './key-pair';
import { isEcdsa, type KeyType } from './key-types';
import type { KeyBytes } from './multikey';

const TAGS = { integer: 0x02, octets: 0x04, identifier: 0x06, sequence: 0x30, parameters: 0xa0 };
const EC_PUBLIC_KEY = '2a8648ce3d0201';
const NAMED_TYPES = new Map<string, KeyType>([
  ['2b6570', 'Ed25519'],
  ['2b656e', 'X25519'],
  ['2a8648ce3d030107', 'P-256'],
  ['2b8104000a', 'secp256k1'],
]);

interface Element {
  tag: number;
  content: Bytes;
}

/** RFC 5958, in either version. `undefined` if the DER is damaged, or holds another kind of key. */
export function secretKeyFromPkcs8(der: Bytes): KeyBytes | undefined {
  const [, algorithm, key] = childrenOf(elementsIn(der)[0], TAGS.sequence);
  const [name, parameters] = childrenOf(algorithm, TAGS.sequence);
  if (key?.tag !== TAGS.octets || name?.tag !== TAGS.identifier) return undefined;
  const identifier = bytesToHex(name.content);
  if (identifier === EC_PUBLIC_KEY) return secretKeyFromSec1(key.content, curveOf(parameters));

  const type = NAMED_TYPES.get(identifier);
  const [secret] = elementsIn(key.content);
  return type && secret?.tag === TAGS.octets ? secretKeyOf(type, secret.content) : undefined;
}

/** RFC 5915. Within PKCS#8, the curve is named outside. */
export function secretKeyFromSec1(der: Bytes, outerCurve?: KeyType): KeyBytes | undefined {
  const [, secret, next] = childrenOf(elementsIn(der)[0], TAGS.sequence);
  const type = outerCurve ?? curveOf(childrenOf(next, TAGS.parameters)[0]);
  if (!type || !isEcdsa(type) || secret?.tag !== TAGS.octets) return undefined;
  return secretKeyOf(type, secret.content);
}

/** A curve is named, or else written out, and then its order tells which it is. */
function curveOf(parameters: Element | undefined): KeyType | undefined {
  if (parameters?.tag === TAGS.identifier) return NAMED_TYPES.get(bytesToHex(parameters.content));
  const order = childrenOf(parameters, TAGS.sequence)[4];
  if (order?.tag !== TAGS.integer) return undefined;
  return (['P-256', 'secp256k1'] as const).find(
    (type) => bytesToHex(order.content) === `00${ECDSA_CURVES[type].Point.Fn.ORDER.toString(16)}`,
  );
}

function childrenOf(element: Element | undefined, tag: number): Element[] {
  return element?.tag === tag ? elementsIn(element.content) : [];
}

/** None, unless they fill the bytes exactly. */
function elementsIn(der: Bytes): Element[] {
  const elements: Element[] = [];
  for (let offset = 0; offset < der.length;) {
    const [tag = 0, first = 0] = der.subarray(offset, offset + 2);
    const isLong = first >= 0x80;
    const start = offset + 2 + (isLong ? first - 0x80 : 0);
    const length = isLong
      ? der.subarray(offset + 2, start).reduce((sum, byte) => sum * 256 + byte, 0)
      : first;
    offset = start + length;
    if (offset > der.length) return [];
    elements.push({ tag, content: der.subarray(start, offset) });
  }
  return elements;
}
