import { publicKeyFromJwk } from '../../crypto/jwk';
import type { KeyType } from '../../crypto/key-types';
import { keyTypeOf } from '../../crypto/multikey';
import { LogbookError } from '../../data/error';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../../data/json';
import { parseJson } from '../../data/parse-json';
import { absoluteId } from '../address/did-url';
import { RELATIONSHIPS, type Relationship } from './relationships';

/** Other tools write all sorts of documents, so nothing but the `id` is taken for granted. */
export type DidDocument = JsonObject & { id: string };

export interface DocumentKey {
  /** Absolute. */
  id: string;
  /** As a multikey; `undefined` when the key is of a kind that Logbook does not read. */
  publicKey: string | undefined;
  type: KeyType | undefined;
  relationships: Relationship[];
  method: JsonObject;
}

export interface DocumentService {
  /** Absolute. */
  id: string;
  type: string;
  service: JsonObject;
}

/** The members in which a verification method can stand. */
export const KEY_LISTS = ['verificationMethod', ...RELATIONSHIPS] as const;

export function isDidDocument(value: JsonValue | undefined): value is DidDocument {
  return isJsonObject(value) && isString(value.id);
}

export function parseDocument(text: string): DidDocument {
  const document = parseJson(text);
  if (isDidDocument(document)) return document;
  throw new LogbookError('invalid_document', 'This is not a DID document: it has no id.');
}

/** The absolute id of a reference, an embedded verification method or a service. */
export function idOf(document: DidDocument, item: JsonValue): string | undefined {
  const id = isJsonObject(item) ? item.id : item;
  return isString(id) ? absoluteId(document.id, id) : undefined;
}

/** Every verification method, whether listed or embedded in a relationship. */
export function keysOf(document: DidDocument): DocumentKey[] {
  const references = RELATIONSHIPS.map((relationship) => {
    const listed = asList(document[relationship]).filter(isString);
    return { relationship, ids: new Set(listed.map((item) => idOf(document, item))) };
  });

  return KEY_LISTS.flatMap((list) =>
    asList(document[list]).flatMap((method) => {
      const id = idOf(document, method);
      if (!isJsonObject(method) || id === undefined) return [];
      const relationships = references
        .filter(({ relationship, ids }) => relationship === list || ids.has(id))
        .map(({ relationship }) => relationship);
      const publicKey = publicKeyIn(method);
      const type = publicKey === undefined ? undefined : keyTypeOf(publicKey);
      return [{ id, publicKey: type && publicKey, type, relationships, method }];
    }),
  );
}

export function publicKeysFor(document: DidDocument, use: Relationship): string[] {
  return keysOf(document).flatMap(({ publicKey, relationships }) =>
    publicKey && relationships.includes(use) ? publicKey : [],
  );
}

/** The ids of keys that the document relies on and does not define, such as another DID's. */
export function borrowedIdsOf(document: DidDocument): string[] {
  const defined = new Set(keysOf(document).map(({ id }) => id));
  const listed = RELATIONSHIPS.flatMap((relationship) => asList(document[relationship]));
  return [...new Set(listed.flatMap((item) => idOf(document, item) ?? []))].filter(
    (id) => !defined.has(id),
  );
}

export function servicesOf(document: DidDocument): DocumentService[] {
  return asList(document.service).flatMap((service) => {
    const id = idOf(document, service);
    if (!isJsonObject(service) || id === undefined) return [];
    return [{ id, type: asList(service.type).filter(isString).join(', '), service }];
  });
}

export function aliasesOf(document: DidDocument): string[] {
  return asList(document.alsoKnownAs).filter(isString);
}

function publicKeyIn({ publicKeyMultibase, publicKeyJwk }: JsonObject): string | undefined {
  if (isString(publicKeyMultibase)) return publicKeyMultibase;
  return isJsonObject(publicKeyJwk) ? publicKeyFromJwk(publicKeyJwk) : undefined;
}
