// Each edit returns a new document, in which whatever it does not concern stays as it was.
import { LogbookError } from '../../data/error';
import {
  asList,
  isJsonObject,
  isString,
  mapStrings,
  without,
  type JsonObject,
  type JsonValue,
} from '../../data/json';
import { quote } from '../../data/printable';
import { distinctKeysOf } from './distinct-keys';
import {
  aliasesOf,
  borrowedIdsOf,
  idOf,
  KEY_LISTS,
  keysOf,
  servicesOf,
  type DidDocument,
  type DocumentKey,
} from './document';
import { RELATIONSHIPS, type Relationship } from './relationships';
import { publicJwkOf } from '../../crypto/jwk';
import { decodePublicKey } from '../../crypto/multikey';

export const DID_CONTEXT = 'https://www.w3.org/ns/did/v1';
export const MULTIKEY_CONTEXT = 'https://w3id.org/security/multikey/v1';

export interface NewKey {
  fragment: string;
  publicKey: string;
}

export function defaultFragmentOf(publicKey: string): string {
  return `key-${publicKey.slice(-8)}`;
}

export function emptyDocument(did: string): DidDocument {
  return { '@context': [DID_CONTEXT], id: did };
}

export function addKey(
  document: DidDocument,
  { fragment, publicKey }: NewKey,
  relationships: Relationship[],
): DidDocument {
  const id = `${document.id}#${fragment}`;
  const method = { id, type: 'Multikey', controller: document.id, publicKeyMultibase: publicKey };
  const listed = append(withContext(document, MULTIKEY_CONTEXT), 'verificationMethod', method);
  return relationships.reduce((edited, list) => append(edited, list, id), listed);
}

/** The successor takes the old key's place, form and relationships, under a new id. */
export function replaceKey(document: DidDocument, id: string, successor: NewKey): DidDocument {
  const { method } = requireKey(document, id);
  const rename = (old: JsonValue | undefined): string =>
    `${isString(old) && old.startsWith('#') ? '' : document.id}#${successor.fragment}`;
  const replace = (item: JsonValue): JsonValue =>
    isJsonObject(item)
      ? { ...successorMethodOf(item, successor, document.id), id: rename(item.id) }
      : rename(item);
  const replaced = KEY_LISTS.reduce((edited, list) => rewrite(edited, list, id, replace), document);
  const { type } = successorMethodOf(method, successor, document.id);
  return type === method.type ? replaced : withContext(replaced, MULTIKEY_CONTEXT);
}

/** As `replaceKey`, but the old key stays, for checking the documents that it has signed. */
export function retireKey(document: DidDocument, id: string, successor: NewKey): DidDocument {
  const { method } = requireKey(document, id);
  const listed = append(replaceKey(document, id, successor), 'verificationMethod', method);
  return append(listed, 'assertionMethod', method.id ?? id);
}

export function removeKey(document: DidDocument, id: string): DidDocument {
  if (!borrowedIdsOf(document).includes(id)) requireKey(document, id);
  return KEY_LISTS.reduce((edited, list) => remove(edited, list, id), document);
}

export function setRelationships(
  document: DidDocument,
  id: string,
  wanted: Relationship[],
): DidDocument {
  const { method, relationships } = requireKey(document, id);
  const edited = RELATIONSHIPS.reduce((result, list) => {
    if (!wanted.includes(list)) return remove(result, list, id);
    return relationships.includes(list) ? result : append(result, list, id);
  }, document);
  // A key that was embedded in a relationship it has lost still has to stand somewhere.
  const isDefined = keysOf(edited).some((key) => key.id === id);
  return isDefined ? edited : append(edited, 'verificationMethod', method);
}

export function addService(document: DidDocument, service: JsonObject): DidDocument {
  return append(document, 'service', service);
}

export function changeService(document: DidDocument, id: string, changes: JsonObject): DidDocument {
  const service = requireService(document, id);
  return rewrite(document, 'service', id, () => ({ ...service, ...changes }));
}

export function removeService(document: DidDocument, id: string): DidDocument {
  requireService(document, id);
  return remove(document, 'service', id);
}

export function addAlias(document: DidDocument, alias: string): DidDocument {
  return aliasesOf(document).includes(alias) ? document : append(document, 'alsoKnownAs', alias);
}

export function removeAlias(document: DidDocument, alias: string): DidDocument {
  return remove(document, 'alsoKnownAs', idOf(document, alias) ?? alias);
}

/** Gives the document another DID, along with every reference to itself. */
export function renameDocument(document: DidDocument, did: string): DidDocument {
  const old = document.id;
  const rename = (text: string): string =>
    text.startsWith(old) && /^$|^[#/?]/.test(text.slice(old.length))
      ? did + text.slice(old.length)
      : text;
  return { ...mapStrings(document, rename), id: did };
}

export function requireKey(document: DidDocument, id: string): DocumentKey {
  const key = distinctKeysOf(document).find((candidate) => candidate.id === id);
  if (!key) throw new LogbookError('invalid_change', `The document has no key ${quote(id)}.`);
  return key;
}

function requireService(document: DidDocument, id: string): JsonObject {
  const found = servicesOf(document).find((candidate) => candidate.id === id);
  if (!found) throw new LogbookError('invalid_change', `The document has no service ${quote(id)}.`);
  return found.service;
}

function withContext(document: DidDocument, context: string): DidDocument {
  const contexts = asList(document['@context']);
  // A document with no context is plain JSON, and stays so.
  if (contexts.length === 0 || contexts.includes(context)) return document;
  return append(document, '@context', context);
}

function append(document: DidDocument, list: string, item: JsonValue): DidDocument {
  return { ...document, [list]: [...asList(document[list]), item] };
}

function rewrite(
  document: DidDocument,
  list: string,
  id: string,
  change: (item: JsonValue) => JsonValue,
): DidDocument {
  const items = asList(document[list]);
  if (!items.some((item) => idOf(document, item) === id)) return document;
  const changed = items.map((item) => (idOf(document, item) === id ? change(item) : item));
  return { ...document, [list]: changed };
}

function remove(document: DidDocument, list: string, id: string): DidDocument {
  const items = asList(document[list]);
  const kept = items.filter((item) => idOf(document, item) !== id);
  if (kept.length === items.length) return document;
  if (kept.length > 0) return { ...document, [list]: kept };
  return { ...without(document, list), id: document.id };
}

/** Members that hold the old key, follow from it, or end its life. */
const OF_THE_OLD_KEY =
  /^(public|private|secret)Key|^(blockchainAccountId|ethereumAddress|revoked|expires)$/i;
/** The same in a JWK: its private part, its certificates and its end. */
const OF_THE_OLD_JWK = ['d', 'x5c', 'x5t', 'x5t#S256', 'x5u', 'exp', 'revoked'];

/**
 * A verification method in the form of another, with a new key and nothing of the old one. A form
 * with bare bytes becomes a Multikey, which can sign proofs.
 */
export function successorMethodOf(
  old: JsonObject,
  { fragment, publicKey }: { fragment: string; publicKey: string },
  did: string,
): JsonObject {
  const kept = without(old, ...Object.keys(old).filter((name) => OF_THE_OLD_KEY.test(name)));
  // A did:key is the old key itself.
  if (isString(old.controller) && old.controller.startsWith('did:key:')) kept.controller = did;

  const key = decodePublicKey(publicKey);
  const spelled: JsonObject = {};
  if (isString(old.publicKeyMultibase) && decodePublicKey(old.publicKeyMultibase))
    spelled.publicKeyMultibase = publicKey;
  if (key && isJsonObject(old.publicKeyJwk)) {
    spelled.publicKeyJwk = {
      ...without(old.publicKeyJwk, ...OF_THE_OLD_JWK),
      ...publicJwkOf(key),
      ...('kid' in old.publicKeyJwk && { kid: fragment }),
    };
  }
  return Object.keys(spelled).length > 0
    ? { ...kept, ...spelled }
    : { ...kept, type: 'Multikey', publicKeyMultibase: publicKey };
}
