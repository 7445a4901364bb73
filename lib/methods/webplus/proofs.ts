import { fromBase64Url, toBase64Url, toMultibase, utf8, type Bytes } from '../../crypto/encoding';
import { readJwtPart } from '../../crypto/jwt';
import type { Signer } from '../../crypto/key-pair';
import { readCoded, withCode, type Coded } from '../../crypto/multicodec';
import type { RareCurve } from '../../crypto/rare-curves';
import { verifyOnRareCurve, verifySignature } from '../../crypto/signature';
import { sameJson } from '../../data/canonical-json';
import { LogbookError } from '../../data/error';
import { isString, type JsonValue } from '../../data/json';
import { mustBe, quote } from '../../data/printable';
import { decode } from './multiformats';

// A proof is a JWS whose payload is detached and unencoded (RFC 7797).

type Check = (key: Coded, message: Bytes, signature: Bytes) => Promise<boolean>;

const asMultikey: Check = (key, message, signature) =>
  verifySignature(spelledAsMultikey(key), message, signature);
const onCurve =
  (curve: RareCurve): Check =>
  (key, message, signature) =>
    verifyOnRareCurve(curve, key.bytes, message, signature);

/** By the key's code in the multicodec table. */
const SCHEMES = new Map<
  number,
  { alg: string; keyLength: number; signatureLength: number; check: Check }
>([
  [0xed, { alg: 'Ed25519', keyLength: 32, signatureLength: 64, check: asMultikey }],
  [0xe7, { alg: 'ES256K', keyLength: 33, signatureLength: 64, check: asMultikey }],
  [0x1200, { alg: 'ES256', keyLength: 33, signatureLength: 64, check: asMultikey }],
  [0x1201, { alg: 'ES384', keyLength: 49, signatureLength: 96, check: onCurve('P-384') }],
  [0x1202, { alg: 'ES512', keyLength: 67, signatureLength: 132, check: onCurve('P-521') }],
  [0x1203, { alg: 'Ed448', keyLength: 57, signatureLength: 114, check: onCurve('Ed448') }],
]);

export interface DetachedProof {
  /** The public key as the proof spells it. Rules compare this text. */
  kid: string;
  verify(payload: string): Promise<boolean>;
}

export function readDetachedProof(value: JsonValue): DetachedProof {
  const [head = '', body, tail = '', extra] = isString(value) ? value.split('.') : [];
  const [header, signature] = [readJwtPart(head), fromBase64Url(tail)];
  if (!header || body !== '' || !signature || extra !== undefined)
    throw invalid('A proof must be a JWS with a detached payload.');
  const { alg, kid, crit, b64 } = header;
  if (b64 !== false || !sameJson(crit, ['b64']))
    throw invalid('A proof\'s header must have "b64": false and "crit": ["b64"].');
  const { key, scheme } = readKey(kid);
  if (alg !== scheme.alg)
    throw invalid(mustBe("The proof's alg", `${scheme.alg} for this key`, alg));
  return {
    kid: isString(kid) ? kid : '',
    verify: async (payload) =>
      signature.length === scheme.signatureLength &&
      scheme.check(key, utf8(`${head}.${payload}`), signature),
  };
}

export function writeDetachedProof(payload: string, kid: string, signer: Signer): string {
  const head = toBase64Url(
    utf8(JSON.stringify({ alg: readKey(kid).scheme.alg, kid, crit: ['b64'], b64: false })),
  );
  return `${head}..${toBase64Url(signer.sign(utf8(`${head}.${payload}`)))}`;
}

/** The multikey of a key that is spelled in either base. */
export function multikeyOf(spelled: JsonValue): string {
  return spelledAsMultikey(readKey(spelled).key);
}

function spelledAsMultikey({ code, bytes }: Coded): string {
  return toMultibase(withCode(code, bytes));
}

function readKey(spelled: JsonValue | undefined): {
  key: Coded;
  scheme: NonNullable<ReturnType<typeof SCHEMES.get>>;
} {
  const bytes = isString(spelled) ? decode(spelled)?.bytes : undefined;
  const key = bytes && readCoded(bytes);
  const scheme = key && SCHEMES.get(key.code);
  if (key && scheme?.keyLength === key.bytes.length) return { key, scheme };
  throw new LogbookError(
    'invalid_key',
    spelled === undefined
      ? 'The proof names no key.'
      : `${quote(spelled)} is not a public key of a supported type.`,
  );
}

function invalid(message: string): LogbookError {
  return new LogbookError('invalid_proof', message);
}
