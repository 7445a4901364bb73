import { LogbookError, unlessRefused } from '../data/error';
import { isString, type JsonObject } from '../data/json';
import { parseJsonObject, requireParsableLength } from '../data/parse-json';
import { mustBe, quote } from '../data/printable';
import { decodeTextFile } from '../data/text-file';
import { fromBase64Url, toBase64Url, utf8, type Bytes } from './encoding';
import type { Signer } from './key-pair';
import { ALGORITHMS, keyOfMultikey, verifyWith, type VerifyingKey } from './verifying-key';

/** Sound algorithms, unlike `none` and those with a shared secret. */
const UNREAD_ALGORITHM = /^(?:[RP]S(?:384|512)|ES512|ES256K-R|Ed448|ML-DSA-\d+)$/;

/** A well-formed token whose signature is still to be checked. */
export interface Jwt {
  algorithm: string;
  /** Empty if the header has no `kid`. */
  keyId: string;
  /** The `typ`, in lower case and without `application/`. */
  type: string | undefined;
  header: JsonObject;
  payload: JsonObject;
  signedBytes: Bytes;
  signature: Bytes;
}

export function createJwt(
  payload: JsonObject,
  header: { kid: string; alg?: string; typ?: string },
  signer: Signer,
): string {
  return createJws({ alg: ALGORITHMS[signer.type][0] ?? '', ...header }, payload, signer);
}

export function createJws(header: JsonObject, payload: JsonObject, signer: Signer): string {
  const signed = [header, payload].map((part) => toBase64Url(utf8(JSON.stringify(part)))).join('.');
  return `${signed}.${toBase64Url(signer.sign(utf8(signed)))}`;
}

export function readJwt(token: unknown): Jwt {
  if (isString(token)) requireParsableLength(token.length, 'The JWT');
  const parts = isString(token) ? token.split('.') : [];
  const [header, payload] = parts.slice(0, 2).map(readJwtPart);
  const signature = fromBase64Url(parts[2] ?? '');
  if (parts.length !== 3 || !header || !payload || !signature) {
    throw invalidJwt(
      'This is not a signed JWT, which has three parts joined by dots. It may have been cut off or changed.',
    );
  }
  const { alg, kid = '', typ, crit } = header;
  if (isString(alg) && UNREAD_ALGORITHM.test(alg))
    throw new LogbookError('unsupported_feature', `Logbook does not read the alg ${quote(alg)}.`);
  const known = Object.values(ALGORITHMS).flat();
  if (!isString(alg) || !known.includes(alg))
    throw invalidJwt(mustBe("The JWT's alg", `one of ${known.join(', ')}`, alg));
  if (!isString(kid)) throw invalidJwt(`The JWT's kid must be text, not ${quote(kid)}.`);
  if (crit !== undefined) throw invalidJwt(`The JWT needs unknown extensions: ${quote(crit)}.`);

  const signedBytes = utf8(parts.slice(0, 2).join('.'));
  const type = isString(typ) ? typ.toLowerCase().replace(/^application\//, '') : undefined;
  return { algorithm: alg, keyId: kid, type, header, payload, signedBytes, signature };
}

export function verifyJwtWith(jwt: Jwt, key: VerifyingKey): Promise<boolean> {
  return verifyWith(key, jwt.algorithm, jwt.signedBytes, jwt.signature);
}

export async function verifyJwtSignature(jwt: Jwt, multikey: string): Promise<boolean> {
  const key = keyOfMultikey(multikey);
  return key !== undefined && verifyJwtWith(jwt, key);
}

export function readJwtPart(part: string): JsonObject | undefined {
  const bytes = fromBase64Url(part);
  return bytes && unlessRefused(() => parseJsonObject(decodeTextFile(bytes)));
}

function invalidJwt(message: string): LogbookError {
  return new LogbookError('invalid_jwt', message);
}
