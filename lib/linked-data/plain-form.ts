// An RDF proof covers statements, and the same statements can be written in many ways. Whoever holds
// a document could pick one in which a reader of the JSON misses a member, or finds one that nobody
// signed. So the JSON is held against its expansion: each statement must stand in it once, under its
// one name and with its own value, and nothing else may. That holds whatever the contexts do.
import { canonicalJson, sameJson } from '../data/canonical-json';
import type { Problem } from '../data/error';
import {
  asList,
  isJsonObject,
  isString,
  without,
  type JsonObject,
  type JsonValue,
} from '../data/json';
import { quote } from '../data/printable';
import type { Contexts } from './contexts';
import { ambiguous, requireOnePlaceEach } from './node-places';

/** Each is judged, and would be overlooked in a list of one. */
const SINGLE_MEMBERS = ['validFrom', 'validUntil', 'issuanceDate', 'expirationDate'];
/** Being there at all, even empty, decides what a document is taken for. */
const DECIDING_MEMBERS = ['credentialSubject', 'issuer', 'holder', 'type', 'id'];
/** JSON has values of its own for these. */
const NATIVE_TYPE = /XMLSchema#(?:boolean|integer|double)$/;
const NUMERIC_TYPE = /XMLSchema#(?:boolean|decimal|double|float|long|int|\w*[iI]nteger)$/;

/** Refuses any other form. Gives warnings about what the holder could still have moved or added. */
export function requirePlainForm(
  document: JsonObject,
  expanded: JsonValue,
  contexts: Contexts,
): Problem[] {
  const [root, ...others] = asList(expanded);
  if (!isJsonObject(root) || others.length > 0) throw ambiguous('it is not one object');
  const graph = new Graph(contexts);
  graph.matchNode(document, root);
  return [...graph.warnings, ...requireOnePlaceEach(document, graph.mentions)];
}

class Graph {
  /** By id, each object or string that stands for that node. */
  readonly mentions = new Map<string, JsonObject[]>();
  readonly warnings: Problem[] = [];

  constructor(private readonly contexts: Contexts) {}

  matchNode(node: JsonObject, { '@id': id, '@type': types, ...statements }: JsonObject): void {
    if ((node.id ?? undefined) !== id || (isString(id) && id.startsWith('_:')))
      throw ambiguous(`${quote(node.id ?? id ?? null)} is not a node's id, written out as "id"`);
    if (isString(id)) this.mention(id, without(node, '@context'));
    const [written, signed] = [asList(node.type), asList(types)];
    const isNamed = (type: JsonValue, index: number): boolean =>
      isString(type) && this.contexts.namesOf(type, 'type').some((name) => name === written[index]);
    if (
      written.length !== signed.length ||
      !signed.every(isNamed) ||
      new Set(written).size < written.length
    )
      throw ambiguous(
        `${quote(node.type ?? signed)} is not the plain name of a type, written as "type"`,
      );

    const unmatched = new Set(Object.keys(node));
    for (const name of ['@context', id && 'id', signed.length > 0 && 'type'])
      if (isString(name)) unmatched.delete(name);
    for (const [iri, values] of Object.entries(statements).filter(
      ([, all]) => asList(all).length > 0,
    )) {
      const name = this.contexts.namesOf(iri, 'member').find((each) => unmatched.delete(each));
      if (name === undefined || iri.startsWith('@'))
        throw ambiguous(`${quote(iri)} does not stand under its plain name`);
      this.matchMember(name, node[name] ?? null, asList(values));
    }
    for (const name of unmatched) this.noteUnsigned(name, node[name]);
  }

  private mention(id: string, node: JsonObject): void {
    const known = this.mentions.get(id);
    if (known) known.push(node);
    else this.mentions.set(id, [node]);
  }

  /** Issuers do write known members with no value. Any other name could itself be the message. */
  private noteUnsigned(name: string, value: JsonValue | undefined): void {
    const isEmpty = value === null || (Array.isArray(value) && value.length === 0);
    if (!isEmpty || !this.contexts.defines(name) || DECIDING_MEMBERS.includes(name))
      throw ambiguous(`${quote(name)} is not signed as it stands`);
    this.warnings.push({
      code: 'unsigned_member',
      message: `${quote(name)} is empty, and so the proof does not cover it.`,
    });
  }

  private matchMember(name: string, value: JsonValue, values: JsonValue[]): void {
    const [first] = values;
    const only = values.length === 1 && isJsonObject(first) ? first : {};
    if (only['@type'] === '@json' && sameJson(only['@value'] ?? null, value)) return;
    if (Array.isArray(value) && SINGLE_MEMBERS.includes(name))
      throw ambiguous(`${quote(name)} is a list`);
    const [items, signed] = [
      Array.isArray(value) ? value : [value],
      asList(only['@list'] ?? values),
    ];
    if (items.length !== signed.length)
      throw ambiguous(`${quote(name)} is not signed as it stands`);
    // Two objects without ids are two nodes. Anything else that is repeated in a set is signed once.
    const named =
      '@list' in only
        ? []
        : items.filter((item) => !isJsonObject(item) || 'id' in item || '@value' in item);
    if (new Set(named.map(identityOf)).size < named.length)
      throw ambiguous(`${quote(name)} has an item twice`);
    items.forEach((item, index) => {
      const each = signed[index];
      if (!isJsonObject(each) || !this.matchesValue(item, each))
        throw ambiguous(`${quote(name)} does not have its value in the plain form`);
    });
  }

  private matchesValue(item: JsonValue, signed: JsonObject): boolean {
    if ('@value' in signed) return isPlainLiteral(item, signed);
    const { '@id': id, '@graph': graph } = signed;
    const isAlone = Object.keys(signed).length === 1;
    if (isString(item) && isString(id) && isAlone && !id.startsWith('_:')) {
      this.mention(id, { id });
      return item === id || this.contexts.termsFor(id).includes(item);
    }
    if (!isJsonObject(item)) return false;
    // A held credential or a proof is a graph of its own, whose nodes are not those around it.
    if (graph !== undefined && isAlone)
      this.warnings.push(...requirePlainForm(item, graph, this.contexts));
    else this.matchNode(item, signed);
    return true;
  }
}

function isPlainLiteral(item: JsonValue, signed: JsonObject): boolean {
  const { '@value': value, '@type': type, '@index': index } = signed;
  if (index !== undefined) return false;
  if (isJsonObject(item))
    return (
      isString(item['@language']) &&
      sameJson({ ...item, '@language': item['@language'].toLowerCase() }, signed)
    );
  if (item !== value) return false;
  if (isString(item)) return !isString(type) || !NATIVE_TYPE.test(type);
  // A number as small as 1e-7 would be signed as 0.
  return (!isString(type) || NUMERIC_TYPE.test(type)) && !/^-?\de-/.test(canonicalJson(item));
}

function identityOf(item: JsonValue): string {
  return canonicalJson(isJsonObject(item) && 'id' in item ? (item.id ?? null) : item);
}
