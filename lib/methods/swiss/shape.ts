import {
  asList,
  isJsonObject,
  isString,
  without,
  type JsonObject,
  type JsonValue,
} from '../../data/json';
import { fragmentOf } from '../../did/address/did-url';
import { keysOf, type DidDocument, type DocumentKey } from '../../did/document/document';
import { MULTIKEY_CONTEXT } from '../../did/document/edits';
import { bareJwkOf } from '../../did/document/jwk-methods';
import { RELATIONSHIPS } from '../../did/document/relationships';

export const KEY_TYPE = 'JsonWebKey2020';
export const JWK_CONTEXT = 'https://w3id.org/security/jwk/v1';
export const JWS_CONTEXT = 'https://w3id.org/security/suites/jws-2020/v1';

/** New P-256 keys become JWKs with a `kid`. Keys that were there already stay as they are. */
export function inSwissForm(edited: DidDocument, previous: DidDocument | undefined): DidDocument {
  const document = withoutMixedLists(edited);
  const old = new Set(previous && keysOf(previous).map(({ id }) => id));
  const added = keysOf(document).filter(
    (key) => !old.has(key.id) && (key.type === 'P-256' || !isMultikey(key)),
  );
  if (added.length === 0 || !Array.isArray(document.verificationMethod)) return document;
  const verificationMethod = document.verificationMethod.map((method) => {
    const key = added.find((candidate) => candidate.method === method);
    return key ? asJwkMethod(key, document.id) : method;
  });
  const shaped = { ...document, verificationMethod };
  return added.some(isMultikey) ? withJwkContext(shaped, previous) : shaped;
}

function isMultikey({ method }: DocumentKey): boolean {
  return method.type === 'Multikey';
}

function asJwkMethod(key: DocumentKey, controller: string): JsonObject {
  const { id, method } = key;
  const kid = fragmentOf(id);
  if (isMultikey(key))
    return { id, controller, type: KEY_TYPE, publicKeyJwk: { ...bareJwkOf(key), kid } };
  // A successor copies its key's form, and some toolboxes leave these two out.
  return isJsonObject(method.publicKeyJwk)
    ? { controller, ...method, publicKeyJwk: { kid, ...method.publicKeyJwk } }
    : method;
}

/** In place of the context that adding a Multikey has brought. Plain JSON stays so. */
function withJwkContext(document: DidDocument, previous: DidDocument | undefined): DidDocument {
  if (!('@context' in document)) return document;
  const had = asList(previous?.['@context']);
  const kept = asList(document['@context']).filter(
    (context) => context !== MULTIKEY_CONTEXT || had.includes(context),
  );
  // Either defines a JWK, and the registry refuses the two together.
  const hasOne = kept.includes(JWK_CONTEXT) || kept.includes(JWS_CONTEXT);
  return { ...document, '@context': hasOne ? kept : [...kept, JWK_CONTEXT] };
}

function mixesKeysAndReferences(document: DidDocument): boolean {
  const items = RELATIONSHIPS.flatMap((use) => asList(document[use]));
  return items.some(isJsonObject) && (items.some(isString) || !('verificationMethod' in document));
}

/** Their resolver reads embedded keys or references, but not both. Retiring a key adds a reference. */
function withoutMixedLists(document: DidDocument): DidDocument {
  if (!mixesKeysAndReferences(document)) return document;
  const uses = RELATIONSHIPS.filter((use) => Array.isArray(document[use]));
  const methods = [
    ...asList(document.verificationMethod),
    ...uses.flatMap((use) => asList(document[use]).filter(isJsonObject)),
  ];
  const references = uses.map((use): [string, JsonValue] => [
    use,
    asList(document[use]).map((item) => (isJsonObject(item) ? (item.id ?? null) : item)),
  ]);
  return {
    ...document,
    ...Object.fromEntries(references),
    verificationMethod: [...new Map(methods.map((each) => [JSON.stringify(each), each])).values()],
  };
}

export function asPlainJson(document: DidDocument): DidDocument {
  return { ...without(document, '@context'), id: document.id };
}
