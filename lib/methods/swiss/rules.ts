// What the Swiss resolver's schemas and checks refuse, and what the profile leaves out besides.
import { multihashOf } from '../../crypto/hash';
import { asList, isJsonObject, isString, type JsonValue } from '../../data/json';
import { quote } from '../../data/printable';
import { fragmentOf } from '../../did/address/did-url';
import { keysOf, type DidDocument, type DocumentKey } from '../../did/document/document';
import type { Breach } from '../../did/method/profile';
import {
  RELATIONSHIP_WORDS,
  RELATIONSHIPS,
  type Relationship,
} from '../../did/document/relationships';
import type { DidState } from '../../did/log/version';
import { KEY_TYPE } from './shape';

export type Breaches = Generator<Breach>;

/** The members that a JWK may have besides the key and its `kid`, each with its test. */
export type JwkExtras = Map<string, (value: JsonValue) => boolean>;

export const USES: Relationship[] = ['authentication', 'assertionMethod'];

export const JWK_EXTRAS_0_3: JwkExtras = new Map([
  ['use', (value) => value === 'sig' || value === 'enc'],
]);

export const JWK_EXTRAS_1_0: JwkExtras = new Map([
  ...JWK_EXTRAS_0_3,
  ['alg', isString],
  ['key_ops', isStringList],
]);

const JWK_MEMBERS = ['kty', 'crv', 'x', 'y', 'kid'];
const METHOD_MEMBERS = ['id', 'type', 'controller', 'publicKeyJwk'];

export function* resolverBreaches(document: DidDocument, extras: JwkExtras): Breaches {
  const keys = keysOf(document);
  for (const key of keys) {
    yield* keyMaterial(key, extras);
    yield* keyNaming(key, document.id);
  }
  yield* relationships(document, keys);
  yield* otherMembers(document);
}

export function* profileBreaches(
  { document, control }: DidState,
  previous: DidState | undefined,
): Breaches {
  for (const watcher of control.watchers) yield breach(`watcher ${watcher}`, 'takes no watchers');
  if (control.witnessPolicy) yield breach('witnesses', 'takes no witnesses');
  if (control.updateKeys.some((key) => control.commitments.includes(multihashOf(key)))) {
    yield breach(
      'reused update key',
      'refuses a next update key that is also a current one. Remove the other update keys, turn pre-rotation on, and then add them again',
    );
  }
  const mark = previous?.document.profile_version;
  if (mark !== undefined && document.profile_version !== mark)
    yield breach('mark', `needs "profile_version" to stay ${quote(mark)}`);
}

function* keyMaterial({ id, type, method }: DocumentKey, extras: JwkExtras): Breaches {
  const name = nameOf(id);
  const { publicKeyJwk: jwk } = method;
  if (type !== 'P-256') yield breach('curve', `takes only P-256 keys, and ${name} is not one`);
  if (method.type !== KEY_TYPE || !isJsonObject(jwk))
    yield breach('key type', `needs ${name} to be a ${KEY_TYPE} with a publicKeyJwk`);
  for (const member of Object.keys(method).filter((each) => !METHOD_MEMBERS.includes(each)))
    yield breach(`key ${member}`, `takes no ${quote(member)} in ${name}`);
  for (const [member, value] of Object.entries(isJsonObject(jwk) ? jwk : {})) {
    if (!JWK_MEMBERS.includes(member) && !extras.get(member)?.(value))
      yield breach(`jwk ${member}`, `does not take this ${quote(member)} in the JWK of ${name}`);
  }
}

function* keyNaming({ id, method }: DocumentKey, did: string): Breaches {
  const [name, fragment] = [nameOf(id), fragmentOf(id)];
  if (method.id !== `${did}#${fragment}`)
    yield breach('absolute id', `needs the id of ${name} to start with the whole DID`);
  if (!/^[\w-]+$/.test(fragment))
    yield breach('fragment', `takes only letters, digits, "-" and "_" in the id ${name}`);
  if (isJsonObject(method.publicKeyJwk) && method.publicKeyJwk.kid !== fragment)
    yield breach('kid', `needs the JWK of ${name} to have the kid ${quote(fragment)}`);
  if (method.controller !== undefined && method.controller !== did)
    yield breach('key controller', `needs the controller of ${name} to be the DID itself`);
}

function* relationships(document: DidDocument, keys: DocumentKey[]): Breaches {
  const own = new Set(keys.map(({ id }) => id));
  for (const use of RELATIONSHIPS) {
    const items = asList(document[use]);
    if (items.length > 0 && !USES.includes(use))
      yield breach(use, `takes no key for ${RELATIONSHIP_WORDS[use]} (${use})`);
    for (const item of items.filter(isString).filter((each) => !own.has(each)))
      yield breach(
        'reference',
        `needs the full id of one of the DID's own keys, not ${quote(item)}`,
      );
  }
}

function* otherMembers(document: DidDocument): Breaches {
  const { id, controller = id, '@context': context = [] } = document;
  const { profile_version: mark = '', deactivated = false } = document;
  if (controller !== id) yield breach('controller', 'takes no controller but the DID itself');
  if (!isStringList(context)) yield breach('context', 'needs "@context" to be a list of URLs');
  if (!isString(mark)) yield breach('mark type', 'needs "profile_version" to be text');
  if (typeof deactivated !== 'boolean')
    yield breach('deactivated', 'needs "deactivated" to be true or false');
}

function isStringList(value: JsonValue): boolean {
  return Array.isArray(value) && value.every(isString);
}

export function nameOf(id: string): string {
  return quote(`#${fragmentOf(id)}`);
}

export function breach(rule: string, predicate: string): Breach {
  return { rule, message: `The Swiss e-ID ${predicate}.` };
}
