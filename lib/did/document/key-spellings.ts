// Keys as other tools write them, in any spelling that can be read in only one way. Who may sign a
// log is never decided by this: the formats read their keys strictly, with crypto/jwk.ts.
import { concatBytes } from '@noble/hashes/utils.js';
import {
  fromAnyBase64,
  fromHex,
  fromLongBase58,
  toBase64Url,
  type Bytes,
} from '../../crypto/encoding';
import { KEY_TYPES, type KeyType } from '../../crypto/key-types';
import {
  keyOfCodedBytes,
  keyOnCurve,
  rsaKey,
  type Curve,
  type VerifyingKey,
} from '../../crypto/verifying-key';
import { isJsonObject, isString, type JsonObject, type JsonValue } from '../../data/json';

/** Takes a departure from a specification, as words that complete "The key …". */
export type Note = (departure: string) => void;

type Decode = (text: string) => Bytes | undefined;

const MULTIBASES = new Map<string, Decode>([
  ['z', fromLongBase58],
  ['u', fromAnyBase64],
  ['m', fromAnyBase64],
  ['f', fromHex],
  ['F', fromHex],
]);

/** By how a member's name ends, as in `publicKeyBase58` and `privateKeyHex`. */
const ENCODINGS = new Map<string, Decode>([
  ['Base58', fromLongBase58],
  ['Hex', (text) => fromHex(text.replace(/^0x/, ''))],
  ['Base64', fromAnyBase64],
  ['Multibase', (text) => MULTIBASES.get(text.charAt(0))?.(text.slice(1))],
]);

/** `names` matches a JWK's `crv`, and the type of a verification method. */
const CURVES: { crv: Curve; kty: string; size: number; names: RegExp }[] = [
  { crv: 'Ed25519', kty: 'OKP', size: 32, names: /^Ed25519/i },
  { crv: 'X25519', kty: 'OKP', size: 32, names: /^X25519/i },
  { crv: 'P-256', kty: 'EC', size: 32, names: /^P-?256(Key\d*)?$|secp256r1/i },
  { crv: 'secp256k1', kty: 'EC', size: 32, names: /^P-256K$|secp256k1/i },
  { crv: 'P-384', kty: 'EC', size: 48, names: /^P-384$/ },
];

const KEY_MEMBERS = ['Multibase', 'Jwk', 'Base58', 'Base64', 'Hex'].map(
  (form) => `publicKey${form}`,
);
const PRIVATE_MEMBERS = ['d', 'p', 'q', 'dp', 'dq', 'qi', 'k'];
const UNCOMPRESSED = Uint8Array.of(4);

const ignore: Note = () => undefined;

/** `undefined` for a key that is malformed or of an unknown kind, and for a method with two keys. */
export function keyOfMethod(method: JsonObject, note = ignore): VerifyingKey | undefined {
  const [key, ...others] = keysSpelledIn(method, note);
  return others.some((other) => other && other.fingerprint !== key?.fingerprint) ? undefined : key;
}

/** The first key in a method that is of a kind which the wallet can hold, as a multikey. */
export function holdableKeyIn(method: JsonObject): string | undefined {
  return keysSpelledIn(method, ignore).find((key) => KEY_TYPES.some((type) => type === key?.type))
    ?.fingerprint;
}

export function readPublicJwk(jwk: JsonObject, note = ignore): VerifyingKey | undefined {
  if (jwk.kty === 'RSA') {
    const [n, e] = ['n', 'e'].map((name) => integerIn(jwk, name, note));
    return n && e && rsaKey(n, e, isString(jwk.alg) ? jwk.alg : undefined);
  }
  const curve = curveNamed(jwk.crv);
  if (!curve) return undefined;
  if (jwk.crv === 'P-256K') note('calls secp256k1 by its draft name, P-256K');
  else if (jwk.crv !== curve.crv) note(`calls ${curve.crv} by another name`);
  if (jwk.kty !== curve.kty) note(`does not have the kty ${curve.kty}`);
  if (curve.kty === 'OKP' || jwk.y === undefined) {
    if (curve.kty === 'EC') note('has its whole point in x');
    // This is no big-endian number, so a missing byte could belong at either end.
    const x = bytesIn(jwk, 'x', note);
    return x && keyOnCurve(curve.crv, x);
  }
  const [x, y] = ['x', 'y'].map((member) => integerIn(jwk, member, note, curve.size));
  return x && y && keyOnCurve(curve.crv, concatBytes(UNCOMPRESSED, x, y));
}

export function isOfKnownType(jwk: JsonObject): boolean {
  return jwk.kty === 'RSA' || CURVES.some(({ crv }) => crv === jwk.crv);
}

export function keyTypeNamed(name: JsonValue | undefined): KeyType | undefined {
  return KEY_TYPES.find((type) => type === curveNamed(name)?.crv);
}

/** The bytes of `privateKeyBase58`, `privateKeyHex` and so on, given `privateKey`. */
export function bytesOfMember(pair: JsonObject, stem: string): Bytes | undefined {
  return [...ENCODINGS]
    .map(([form, decode]) => {
      const text = pair[stem + form];
      return isString(text) ? decode(text) : undefined;
    })
    .find((bytes) => bytes !== undefined);
}

export function hasPrivateMember(jwk: JsonObject): boolean {
  return PRIVATE_MEMBERS.some((name) => Boolean(jwk[name]));
}

export function showsPrivatePart(method: JsonObject): boolean {
  if (isJsonObject(method.publicKeyJwk) && hasPrivateMember(method.publicKeyJwk)) return true;
  return Object.keys(method).some(
    (name) =>
      /^(?:private|secret)Key(?:$|Jwk|Multibase|Base|Hex|Pem)/.test(name) && !isEmpty(method[name]),
  );
}

function keysSpelledIn(method: JsonObject, note: Note): (VerifyingKey | undefined)[] {
  const present = KEY_MEMBERS.filter((name) => name in method);
  if (present.length > 1) note(`has more than one of ${present.join(', ')}`);
  return present
    .filter((name) => !isEmpty(method[name]))
    .map((name) => keyInMember(method, name, note));
}

function keyInMember(method: JsonObject, name: string, note: Note): VerifyingKey | undefined {
  const [value, form] = [method[name], name.slice('publicKey'.length)];
  if (form === 'Jwk') return isJsonObject(value) ? readPublicJwk(value, note) : undefined;
  if (!isString(value)) return undefined;
  const bytes = ENCODINGS.get(form)?.(value);
  if (!bytes) return undefined;
  if (form === 'Multibase') {
    if (!/^[zu]/.test(value)) note('is in a multibase other than base58btc or base64url');
    const coded = keyOfCodedBytes(bytes);
    if (coded) return coded;
  }
  note(
    form === 'Multibase' ? 'has no multicodec prefix' : `is written as ${name}, which is obsolete`,
  );
  // Bare bytes do not say what they are, so the method's type has to.
  const curve = curveNamed(method.type);
  return curve && keyOnCurve(curve.crv, bytes);
}

function curveNamed(name: JsonValue | undefined): (typeof CURVES)[number] | undefined {
  return isString(name) ? CURVES.find(({ names }) => names.test(name)) : undefined;
}

function isEmpty(value: JsonValue | undefined): boolean {
  return isJsonObject(value) ? Object.keys(value).length === 0 : !value;
}

function bytesIn(jwk: JsonObject, name: string, note: Note): Bytes | undefined {
  const text = jwk[name];
  const bytes = isString(text) ? fromAnyBase64(text) : undefined;
  if (bytes && toBase64Url(bytes) !== text) note(`does not write ${name} in unpadded base64url`);
  return bytes;
}

/** Big-integer encoders drop leading zeros, or add one as a sign. */
function integerIn(jwk: JsonObject, name: string, note: Note, size?: number): Bytes | undefined {
  const written = bytesIn(jwk, name, note);
  const start = written?.findIndex((byte) => byte !== 0) ?? -1;
  if (!written || start === -1) return undefined;
  const digits = written.subarray(start);
  const length = size ?? digits.length;
  if (digits.length > length) return undefined;
  if (written.length !== length) note(`writes ${name} in ${written.length} bytes, not ${length}`);
  return concatBytes(new Uint8Array(length - digits.length), digits);
}
