import { canSign } from '../../crypto/key-types';
import { LogbookError } from '../../data/error';
import { asList, isJsonObject, isString, objectsWithin, type JsonValue } from '../../data/json';
import { MAX_DOCUMENT_BYTES, MIB } from '../../data/limits';
import { quote } from '../../data/printable';
import { utf8Length } from '../../data/text-file';
import { fragmentOf } from '../address/did-url';
import { idOf, KEY_LISTS, keysOf, servicesOf, type DidDocument } from './document';
import { privatePartsIn } from './private-parts';
import { RELATIONSHIPS } from './relationships';

type Faults = Generator<string>;

export function requireDocumentSize(document: DidDocument): void {
  if (utf8Length(JSON.stringify(document)) > MAX_DOCUMENT_BYTES) {
    const limit = MAX_DOCUMENT_BYTES / MIB;
    throw new LogbookError('too_large', `The DID document is larger than ${limit} MiB.`);
  }
}

/** What no entry may break, whatever the version before it did. */
export function requirePublishable(document: DidDocument): void {
  requireDocumentSize(document);
  const [part] = privatePartsIn(document);
  if (!part) return;
  const message = `${quote(part.name)} holds a private key, and this document is public.`;
  throw new LogbookError('invalid_document', message);
}

/**
 * What the wallet asks of a document before signing it. Faults that the previous version already
 * had are let through, so that a DID from a laxer tool can still rotate its keys.
 */
export function requireSoundDocument(document: DidDocument, previous?: DidDocument): void {
  requirePublishable(document);
  const inherited = new Set(previous && faultsOf(previous));
  for (const fault of faultsOf(document)) {
    if (!inherited.has(fault)) throw new LogbookError('invalid_document', fault);
  }
}

/** For a document from another tool. A key with an odd use troubles no resolver, and is let through. */
export function requireWellFormed(document: DidDocument): void {
  requirePublishable(document);
  const [fault] = malformedParts(document);
  if (fault !== undefined) throw new LogbookError('invalid_document', fault);
}

/** An absolute URI, with no white space for the URL parser to forgive. */
export function isUri(value: JsonValue | undefined): value is string {
  return isString(value) && !/\s/.test(value) && URL.canParse(value);
}

function* faultsOf(document: DidDocument): Faults {
  yield* malformedParts(document);
  yield* misusedKeys(document);
}

function* malformedParts(document: DidDocument): Faults {
  yield* unportableMembers(document);
  yield* malformedLists(document);
  yield* malformedKeys(document);
  yield* danglingReferences(document);
  yield* malformedServices(document);
  yield* repeatedIds(document);
  for (const name of [...asList(document.alsoKnownAs), ...asList(document.controller)]) {
    if (!isUri(name)) yield `${quote(name)} is not a URI, such as https://example.com or a DID.`;
  }
}

/** JavaScript resolvers hash objects with these members wrongly, and would refuse the log. */
function* unportableMembers(document: DidDocument): Faults {
  for (const object of objectsWithin(document)) {
    for (const name of ['__proto__', 'toJSON']) {
      if (Object.hasOwn(object, name)) yield `Some resolvers cannot read a member named "${name}".`;
    }
  }
}

function* malformedLists(document: DidDocument): Faults {
  for (const list of [...KEY_LISTS, 'service', 'alsoKnownAs']) {
    if (list in document && !Array.isArray(document[list])) yield `"${list}" must be a list.`;
  }
  for (const list of [...KEY_LISTS, 'service']) {
    const takesReferences = list !== 'verificationMethod' && list !== 'service';
    for (const item of asList(document[list])) {
      if (!takesReferences && !isJsonObject(item)) yield `"${list}" must hold only objects.`;
      if (!isUri(idOf(document, item)))
        yield `Each item of "${list}" needs an id, such as "#name".`;
    }
  }
}

function* malformedKeys(document: DidDocument): Faults {
  for (const { id, method } of keysOf(document)) {
    const name = `The key ${quote(`#${fragmentOf(id)}`)}`;
    if (!isString(method.type)) yield `${name} needs a type.`;
    if (!isUri(method.controller)) yield `${name} needs a DID as its controller.`;
    if (method.type === 'Multikey' && !isString(method.publicKeyMultibase)) {
      yield `${name} needs a publicKeyMultibase.`;
    }
  }
}

function* misusedKeys(document: DidDocument): Faults {
  for (const { id, type, relationships } of keysOf(document)) {
    const name = `The key ${quote(`#${fragmentOf(id)}`)}`;
    if (type && !canSign(type) && relationships.some((use) => use !== 'keyAgreement')) {
      yield `${name} is an ${type} key, which is only for key agreement.`;
    }
    if (type === 'Ed25519' && relationships.includes('keyAgreement')) {
      yield `${name} is an Ed25519 key, which cannot do key agreement. Use X25519 for that.`;
    }
  }
}

function* danglingReferences(document: DidDocument): Faults {
  const defined = new Set(keysOf(document).map(({ id }) => id));
  for (const list of RELATIONSHIPS) {
    for (const item of asList(document[list])) {
      const id = idOf(document, item);
      if (id?.startsWith(`${document.id}#`) && !defined.has(id)) {
        yield `"${list}" names ${quote(`#${fragmentOf(id)}`)}, which is not a key of this document.`;
      }
    }
  }
}

function* malformedServices(document: DidDocument): Faults {
  for (const { id, type, service } of servicesOf(document)) {
    const name = `The service ${quote(`#${fragmentOf(id)}`)}`;
    const endpoints = asList(service.serviceEndpoint);
    if (type === '') yield `${name} needs a type.`;
    if (endpoints.length === 0 || !endpoints.every((item) => isUri(item) || isJsonObject(item))) {
      yield `${name} needs an endpoint that is a full URL, such as https://example.com, or an object.`;
    }
  }
}

function* repeatedIds(document: DidDocument): Faults {
  const seen = new Set<string>();
  for (const { id } of [...keysOf(document), ...servicesOf(document)]) {
    if (seen.has(id)) yield `The id ${quote(`#${fragmentOf(id)}`)} is used twice.`;
    seen.add(id);
  }
}
