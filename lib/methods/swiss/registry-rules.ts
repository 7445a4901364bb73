// What the Swiss registry refuses beyond its resolver. It checks each line of an upload, and then
// the last document. The two sets have rule names of their own: a log that breaks only the second
// can be mended, and must not be let break the first.
import { sameJson } from '../../data/canonical-json';
import { asList, isJsonObject, type JsonValue } from '../../data/json';
import { quote } from '../../data/printable';
import { keysOf, KEY_LISTS, type DidDocument } from '../../did/document/document';
import { DID_CONTEXT, MULTIKEY_CONTEXT } from '../../did/document/edits';
import { RELATIONSHIPS } from '../../did/document/relationships';
import { PROFILE_VERSION } from './recognise';
import { breach, nameOf, USES, type Breaches } from './rules';
import { JWK_CONTEXT, JWS_CONTEXT } from './shape';

const MEMBERS = ['@context', 'id', 'profile_version', 'service', ...KEY_LISTS];
const JWK_MEMBERS = ['kty', 'crv', 'kid', 'x', 'y', 'use'];

const LINE_CONTEXTS = [
  [DID_CONTEXT],
  [DID_CONTEXT, JWK_CONTEXT],
  [DID_CONTEXT, MULTIKEY_CONTEXT],
  [DID_CONTEXT, 'https://www.w3.org/ns/cid/v1'],
];
const CONTEXT_RULE = `needs "@context" to be left out, or to list "${DID_CONTEXT}" and at most "${JWK_CONTEXT}" after it`;
const MARK_RULE = `takes no "profile_version" but "${PROFILE_VERSION}"`;

const LEFT_OUT = {
  service: 'takes no services, and so no linked domain',
  alsoKnownAs: 'takes no aliases, and so no did:web twin',
};

/** For did:webvh 1.0. One such line blocks every later upload. */
export function* lineBreaches(document: DidDocument): Breaches {
  for (const member of Object.keys(document).filter((each) => !MEMBERS.includes(each)))
    yield breach(`line member ${member}`, `takes no ${quote(member)} in a document`);
  const { '@context': context } = document;
  if (context !== undefined && !LINE_CONTEXTS.some((allowed) => sameJson(allowed, context)))
    yield breach('line context', CONTEXT_RULE);
  if (hasUnknownMark(document)) yield breach('line mark', MARK_RULE);
  for (const use of RELATIONSHIPS.filter((each) => asList(document[each]).some(isJsonObject))) {
    yield breach(
      'line embedded key',
      `takes no key embedded in "${use}". List the key in "verificationMethod", and only its id there`,
    );
  }
  for (const { id, method } of keysOf(document)) {
    const members = isJsonObject(method.publicKeyJwk) ? Object.keys(method.publicKeyJwk) : [];
    for (const member of members.filter((each) => !JWK_MEMBERS.includes(each)))
      yield breach(`line jwk ${member}`, `takes no ${quote(member)} in the JWK of ${nameOf(id)}`);
  }
}

/** For both formats. Any entry is the last until the next is signed. */
export function* lastDocumentBreaches(document: DidDocument, isDeactivated: boolean): Breaches {
  for (const [list, predicate] of Object.entries(LEFT_OUT)) {
    if (list in document) yield breach(list, predicate);
    // Each item too, so that one from another tool does not let more in.
    for (const item of asList(document[list]))
      yield breach(`${list} ${JSON.stringify(item)}`, predicate);
  }
  for (const use of RELATIONSHIPS.filter((each) => each in document && !USES.includes(each)))
    yield breach(`last ${use}`, `takes no "${use}", not even an empty one`);
  const contexts = asList(document['@context']);
  if (![JWK_CONTEXT, JWS_CONTEXT].some((other) => areAllOf(contexts, [DID_CONTEXT, other])))
    yield breach('last context', CONTEXT_RULE);
  if (hasUnknownMark(document)) yield breach('last mark', MARK_RULE);
  // Their own toolbox deactivates with a document that has no key.
  if (isDeactivated || asList(document.verificationMethod).length > 0) return;
  yield keysOf(document).length === 0
    ? breach('no key', 'needs at least one key in the document. Add another key first')
    : breach('no listed key', 'needs its keys listed in "verificationMethod", and not embedded');
}

function hasUnknownMark({ profile_version: mark = PROFILE_VERSION }: DidDocument): boolean {
  return mark !== PROFILE_VERSION;
}

function areAllOf(values: JsonValue[], allowed: JsonValue[]): boolean {
  return values.every((value) => allowed.includes(value));
}
