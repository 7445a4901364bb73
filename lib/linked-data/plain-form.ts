// An RDF proof covers statements, and the same statements can be written in many ways. Whoever holds
// a document could pick one in which a reader of the JSON misses a member, or finds one that nobody
// signed. So a document is taken only in the form in which each member goes by its one name, in its place.
import { canonicalJson, sameJson } from '../data/canonical-json';
import { LogbookError, type Problem } from '../data/error';
import {
  asList,
  isJsonObject,
  isString,
  objectsWithin,
  without,
  type JsonObject,
  type JsonValue,
} from '../data/json';
import { quote } from '../data/printable';
import type { Contexts } from './contexts';

/** A name with none of the characters of a keyword, a prefix or an IRI. */
const TERM = /^(?!__proto__$)[^@:/#\s]{1,256}$/;
/** Each is judged, and would be overlooked in a list of one. */
const SINGLE_MEMBERS = ['validFrom', 'validUntil', 'issuanceDate', 'expirationDate'];
const MAX_IRI_LENGTH = 512;
/** Each starts a graph of its own, whose nodes are not those around it. */
const GRAPH_MEMBERS = ['verifiableCredential', 'proof'];
/** Under any other type, the same statement can be a JSON number or boolean, or text. */
const COERCIONS =
  /^(?:@id|@json|https?:\/\/www\.w3\.org\/2001\/XMLSchema#(?:date|dateTime|anyURI|string))$/;

/** Refuses any other form. Gives warnings about what the holder could still have moved. */
export function requirePlainForm(document: JsonObject, contexts: Contexts): Problem[] {
  const inContexts = [...objectsWithin(document)].flatMap((node) =>
    '@context' in node ? [node['@context'] ?? null].flat() : [],
  );
  for (const url of inContexts.filter(isString)) contexts.documentAt(url);
  const vocabularies = inContexts.flatMap((context) => vocabularyIn(context, contexts));
  return new Graph(contexts, vocabularies).check(document);
}

/** The `@vocab` that a context sets. One that is written into the document is not signed, so it is checked. */
function vocabularyIn(context: JsonValue, contexts: Contexts): string[] {
  if (isString(context))
    return asList(contexts.documentAt(context)['@context'])
      .flatMap((each) => (isJsonObject(each) ? each['@vocab'] : undefined))
      .filter(isString);
  if (!isJsonObject(context)) refuse(`its @context has ${quote(context)}`);
  const { '@vocab': vocabulary, ...definitions } = without(context, '@version', '@protected');
  for (const [term, definition] of Object.entries(definitions)) {
    if (!isPlainDefinition(term, definition, contexts))
      refuse(`its own @context gives ${quote(term)} a meaning that the name does not show`);
  }
  if (vocabulary === undefined) return [];
  if (isIri(vocabulary) && /[#/]$/.test(vocabulary)) return [vocabulary];
  return refuse(`its @vocab is ${quote(vocabulary)}`);
}

function isPlainDefinition(term: string, definition: JsonValue, contexts: Contexts): boolean {
  if (term === 'id' || term === 'type') return definition === `@${term}`;
  const {
    '@id': iri,
    '@type': type = '@id',
    '@container': container = '@set',
    ...others
  } = isJsonObject(definition) ? without(definition, '@protected') : { '@id': definition };
  return (
    TERM.test(term) &&
    isIri(iri) &&
    isNameOf(term, iri, contexts) &&
    isString(type) &&
    COERCIONS.test(type) &&
    (container === '@set' || container === '@list') &&
    Object.keys(others).length === 0
  );
}

/** With no prefix that a context could expand. */
function isIri(value: JsonValue | undefined): value is string {
  return isString(value) && value.length <= MAX_IRI_LENGTH && /^(?:https?:\/\/|urn:)/.test(value);
}

/** An IRI goes by the name that a known context gives it, or else by its own last part. */
function isNameOf(term: string, iri: string, contexts: Contexts): boolean {
  const known = contexts.termsFor(iri);
  return known.length > 0 ? known.includes(term) : iri.split(/[#/:]/).at(-1) === term;
}

class Graph {
  /** By id, each object that says something of that node. */
  private readonly descriptions = new Map<string, JsonObject[]>();
  /** The credentials, their subjects and their statuses, each where a reader looks for it. */
  private readonly judged: (JsonObject | string)[] = [];
  private readonly issuers = new Set<string>();
  private readonly warnings: Problem[] = [];

  constructor(
    private readonly contexts: Contexts,
    private readonly vocabularies: string[],
  ) {}

  check(root: JsonObject): Problem[] {
    this.judged.push(root);
    this.visitNode(root);
    for (const place of this.judged) this.requireWhole(place);
    for (const [id, [first = {}, ...others]] of this.descriptions) {
      if (this.issuers.has(id) || others.every((other) => sameJson(other, first))) continue;
      const message = `${quote(id)} is described in several places. The proof covers what they say together, and not which of them says it.`;
      this.warnings.push({ code: 'described_twice', message });
    }
    return this.warnings;
  }

  private visitNode(node: JsonObject): void {
    const members = without(node, '@context');
    if (isString(node.id) && Object.keys(members).length > 1)
      this.descriptions.set(node.id, [...(this.descriptions.get(node.id) ?? []), members]);
    if ('credentialSubject' in node) {
      const places = [node, ...asList(node.credentialSubject), ...asList(node.credentialStatus)];
      this.judged.push(...places.filter((place) => isString(place) || isJsonObject(place)));
      this.issuers.add(
        isJsonObject(node.issuer) && isString(node.issuer.id)
          ? node.issuer.id
          : isString(node.issuer)
            ? node.issuer
            : '',
      );
    }
    for (const type of asList(node.type)) this.requireTerm(type);
    for (const [name, value] of Object.entries(members)) this.visitMember(name, value);
  }

  private visitMember(name: string, value: JsonValue): void {
    this.requireTerm(name);
    // Some contexts give a class and a member the same IRI.
    if (/^[A-Z]/.test(name) && this.contexts.defines(name))
      refuse(`it has the class ${quote(name)} as a member`);
    const items = Array.isArray(value) ? value : [value];
    if (
      (items.length === 0 || items.includes(null)) &&
      !(this.contexts.defines(name) && items.length <= 1)
    )
      refuse(`${quote(name)} is empty, and so is not signed`);
    if (Array.isArray(value) && SINGLE_MEMBERS.includes(name)) refuse(`${quote(name)} is a list`);
    // Two objects without ids are two nodes, and anything else that is repeated is signed once.
    const named = items.filter((item) => !isJsonObject(item) || 'id' in item || '@value' in item);
    if (new Set(named.map(identityOf)).size < named.length)
      refuse(`${quote(name)} has an item twice`);
    for (const item of items) this.visitValue(name, item);
  }

  private visitValue(name: string, value: JsonValue): void {
    if (Array.isArray(value)) refuse(`${quote(name)} has a list within a list`);
    if (isString(value) && value.startsWith('_:'))
      refuse(`${quote(name)} is a blank node's label, which is not signed`);
    // It would be signed as 0.
    if (typeof value === 'number' && /^-?\de-/.test(String(value)))
      refuse(`${quote(name)} is too small a number`);
    if (!isJsonObject(value) || isLanguageString(value)) return;
    if (!GRAPH_MEMBERS.includes(name)) this.visitNode(value);
    else this.warnings.push(...new Graph(this.contexts, this.vocabularies).check(value));
  }

  private requireTerm(name: JsonValue): void {
    const isPlain =
      isString(name) &&
      TERM.test(name) &&
      this.vocabularies.every((vocabulary) => isNameOf(name, vocabulary + name, this.contexts));
    if (!isPlain) refuse(`${quote(name)} is not the plain name of a member or a type`);
  }

  /** Nothing about such a node may stand only somewhere else. An issuer cannot hide things from itself. */
  private requireWhole(place: JsonObject | string): void {
    const own = isString(place) ? { id: place } : place;
    if (!isString(own.id) || this.issuers.has(own.id)) return;
    for (const [name, value] of (this.descriptions.get(own.id) ?? []).flatMap((each) =>
      Object.entries(each),
    )) {
      const has = (item: JsonValue): boolean =>
        asList(own[name]).some((each) => sameJson(each, item));
      if (!asList(value).every(has))
        refuse(`${quote(name)} of ${quote(own.id)} stands apart from the rest of it`);
    }
  }
}

function identityOf(item: JsonValue): string {
  return canonicalJson(isJsonObject(item) && 'id' in item ? (item.id ?? null) : item);
}

function isLanguageString(value: JsonObject): boolean {
  return (
    isString(value['@value']) && isString(value['@language']) && Object.keys(value).length === 2
  );
}

function refuse(reason: string): never {
  throw new LogbookError(
    'ambiguous_document',
    `The proof does not show that the document reads as it was signed, because ${reason}.`,
  );
}
