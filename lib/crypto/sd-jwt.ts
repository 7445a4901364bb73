// Selective disclosure, RFC 9901: a JWT, the disclosures, and perhaps a holder's JWT, joined by "~".
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { Disclosure, unpackObj } from '@sd-jwt/core';
import { LogbookError } from '../data/error';
import { asList, isString, without, type JsonObject, type JsonValue } from '../data/json';
import { MAX_DOCUMENT_BYTES, MIB } from '../data/limits';
import { parseJson, toJsonObject } from '../data/parse-json';
import { quote } from '../data/printable';
import { decodeTextFile } from '../data/text-file';
import { fromBase64Url, toBase64Url, utf8 } from './encoding';
import { readJwt, type Jwt } from './jwt';

const MAX_DISCLOSURES = 500;
/** The names that lead to a claim, joined by dots. */
const MAX_PATH_LENGTH = 2048;

const HASHES = new Map<unknown, (bytes: Uint8Array) => Uint8Array>([
  ['sha-256', sha256],
  ['sha-384', sha384],
  ['sha-512', sha512],
]);

/** A JWT or an SD-JWT. The payload has each disclosed claim in its place. */
export interface Token extends Jwt {
  /** The holder's JWT, and the `sd_hash` that it must have. */
  keyBinding?: { jwt: Jwt; digest: string };
}

export function readToken(text: unknown): Token {
  if (!isString(text) || !text.includes('~')) return readJwt(text);
  if (text.length > MAX_DOCUMENT_BYTES)
    throw tooLarge(`is larger than ${MAX_DOCUMENT_BYTES / MIB} MiB`);
  const [issued, ...disclosures] = text.split('~');
  const last = disclosures.pop() ?? '';
  if (disclosures.length > MAX_DISCLOSURES)
    throw tooLarge(`has more than ${MAX_DISCLOSURES} disclosures`);
  if (last !== '' && !last.includes('.'))
    throw new LogbookError('invalid_jwt', 'An SD-JWT ends in "~", or in a key binding JWT.');

  const jwt = readJwt(issued);
  // The signer of a plain JWT has not vouched for whatever its digests may stand for.
  if (jwt.type !== undefined && !isSdJwtType(jwt.type))
    throw new LogbookError(
      'invalid_jwt',
      `A token of the type ${quote(jwt.type)} is no SD-JWT, and takes no disclosures.`,
    );
  const digestOf = digesterFor(jwt.payload);
  const token = { ...jwt, payload: disclosed(jwt.payload, disclosures, digestOf) };
  if (last === '') return token;
  const keyBinding = { jwt: readJwt(last), digest: digestOf(text.slice(0, -last.length)) };
  return { ...token, keyBinding };
}

function isSdJwtType(type: string): boolean {
  return /(?:^|\+)sd[-_]jwt$/.test(type);
}

function digesterFor({ _sd_alg: name = 'sha-256' }: JsonObject): (text: string) => string {
  const hash = HASHES.get(name);
  if (hash) return (text) => toBase64Url(hash(utf8(text)));
  const message = `Logbook does not read an SD-JWT that is hashed with ${quote(name)}.`;
  throw new LogbookError('unsupported_feature', message);
}

function disclosed(
  payload: JsonObject,
  texts: string[],
  digestOf: (text: string) => string,
): JsonObject {
  try {
    const byDigest = Object.fromEntries(texts.map((text) => [digestOf(text), disclosureOf(text)]));
    if (Object.keys(byDigest).length < texts.length) throw new Error('One is given twice');
    // Or a digest such as "constructor" would find something.
    Object.setPrototypeOf(byDigest, null);
    requireShortPaths(payload, 0, new Map(Object.entries(byDigest)));
    return toJsonObject(unpackObj(without(payload, '_sd_alg'), byDigest).unpackedObj);
  } catch (cause) {
    if (cause instanceof LogbookError && cause.code === 'too_large') throw cause;
    const message =
      "The SD-JWT's disclosures do not fit what was signed: one is damaged, repeated or not its own.";
    throw new LogbookError('invalid_jwt', message, { cause });
  }
}

/** `unpackObj` spells out the path of every disclosure, and long ones take it many seconds. */
function requireShortPaths(
  value: JsonValue | undefined,
  length: number,
  disclosures: Map<string, Disclosure<JsonValue | undefined> | undefined>,
): void {
  if (length > MAX_PATH_LENGTH) throw tooLarge('has a claim with too long a path');
  if (typeof value !== 'object' || value === null) return;
  for (const [name, member] of Object.entries(value)) {
    requireShortPaths(member, length + name.length + 1, disclosures);
    if (name !== '_sd' && name !== '...') continue;
    for (const digest of asList(member).filter(isString)) {
      if (!disclosures.has(digest)) continue;
      const disclosure = disclosures.get(digest);
      if (!disclosure) throw new Error('One is used twice');
      disclosures.set(digest, undefined);
      requireShortPaths(disclosure.value, length + (disclosure.key?.length ?? 0) + 1, disclosures);
    }
  }
}

function disclosureOf(text: string): Disclosure<JsonValue | undefined> {
  const bytes = fromBase64Url(text);
  const items = bytes && parseJson(decodeTextFile(bytes));
  if (Array.isArray(items)) {
    const [salt, second, value] = items;
    if (isString(salt) && items.length === 2) return new Disclosure([salt, second]);
    if (isString(salt) && isString(second) && items.length === 3)
      return new Disclosure([salt, second, value]);
  }
  throw new Error('One is malformed');
}

function tooLarge(fault: string): LogbookError {
  return new LogbookError('too_large', `The SD-JWT ${fault}.`);
}
