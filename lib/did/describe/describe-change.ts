import { sameJson } from '../../data/canonical-json';
import { asList, isString, without, type JsonValue } from '../../data/json';
import { listed, printable, quote } from '../../data/printable';
import { describeControl } from './describe-control';
import { fragmentOf } from '../address/did-url';
import { distinctKeysOf } from '../document/distinct-keys';
import {
  aliasesOf,
  idOf,
  KEY_LISTS,
  keysOf,
  servicesOf,
  type DidDocument,
  type DocumentKey,
  type DocumentService,
} from '../document/document';
import { renameDocument } from '../document/edits';
import { RELATIONSHIP_WORDS, RELATIONSHIPS } from '../document/relationships';
import type { Version } from '../log/version';

type Sentences = Generator<string>;

const DESCRIBED_MEMBERS = ['id', 'service', 'alsoKnownAs', ...KEY_LISTS];

/** An entry in words: the same sentences for the review, the timeline and a witness. */
export function describeChange(before: Version | undefined, after: Version): string[] {
  const sentences = [
    ...describeIdentity(before, after),
    ...describeDocument(before?.document, after.document),
    ...(after.deactivated || after.isTrusted
      ? []
      : describeControl(before?.control, after.control)),
  ];
  return sentences.length > 0 ? sentences.map(printable) : ['Changes nothing'];
}

function* describeIdentity(before: Version | undefined, after: Version): Sentences {
  if (before && before.format !== after.format)
    yield `Upgrades the log from ${before.format} to ${after.format}`;
  if (after.isTrusted)
    yield 'Takes over the state that the node reports, which is trusted and not verified';
  else if (!before) yield 'Creates the DID';
  else if (before.document.id !== after.document.id) yield `Moves the DID to ${after.document.id}`;
  if (after.deactivated) yield 'Deactivates the DID for good';
}

export function describeDocument(previous: DidDocument | undefined, after: DidDocument): string[] {
  // A move renames every id. Seen from the new DID, only real changes are left.
  const before = previous ? renameDocument(previous, after.id) : { id: after.id };
  const sentences = [
    ...describeKeys(distinctKeysOf(before), distinctKeysOf(after)),
    ...describeSet(borrowedKeys(before), borrowedKeys(after), 'the outside key'),
    ...describeServices(servicesOf(before), servicesOf(after)),
    ...describeSet(previous ? aliasesOf(previous) : [], aliasesOf(after), 'the alias'),
    ...describeOtherMembers(before, after, previous === undefined),
  ];
  const differsUnsaid = sentences.length === 0 && previous && !sameJson(before, after);
  return differsUnsaid ? ["Changes the order or form of the document's lists"] : sentences;
}

function* describeKeys(before: DocumentKey[], after: DocumentKey[]): Sentences {
  const earlier = new Map(before.map((key) => [key.id, key]));
  const remaining = new Set(after.map(({ id }) => id));
  const removed = before.filter(({ id }) => !remaining.has(id));

  for (const key of after) {
    const old = earlier.get(key.id);
    earlier.delete(key.id);
    if (old) {
      yield* describeEditedKey(old, key);
      continue;
    }
    const index = removed.findIndex(
      (gone) => gone.type === key.type && usesOf(gone) === usesOf(key),
    );
    const [replaced] = index === -1 ? [] : removed.splice(index, 1);
    yield replaced
      ? `Replaces the key ${nameOf(replaced)} with ${nameOf(key)}, for ${usesOf(key)}`
      : `Adds the ${key.type ? `${key.type} ` : ''}key ${nameOf(key)}, for ${usesOf(key)}`;
  }
  for (const key of removed) yield `Removes the key ${nameOf(key)}`;
}

function* describeEditedKey(old: DocumentKey, key: DocumentKey): Sentences {
  if (old.publicKey !== key.publicKey) yield `Puts a different public key in ${nameOf(key)}`;
  else if (!sameJson(old.method, key.method)) yield `Changes the details of the key ${nameOf(key)}`;
  if (usesOf(old) !== usesOf(key)) yield `Makes ${nameOf(key)} a key for ${usesOf(key)}`;
}

/** References to keys that this document does not define, such as another DID's. */
function borrowedKeys(document: DidDocument): string[] {
  const defined = new Set(keysOf(document).map(({ id }) => id));
  return RELATIONSHIPS.flatMap((relationship) =>
    asList(document[relationship]).flatMap((item) => {
      const id = idOf(document, item);
      return id === undefined || defined.has(id)
        ? []
        : [`${id} for ${RELATIONSHIP_WORDS[relationship]}`];
    }),
  );
}

function* describeServices(before: DocumentService[], after: DocumentService[]): Sentences {
  const earlier = new Map(before.map((found) => [found.id, found.service]));
  for (const found of after) {
    const old = earlier.get(found.id);
    earlier.delete(found.id);
    const name = `${found.type} (${nameOf(found)})`;
    const endpoint = endpointWords(found.service.serviceEndpoint);
    if (!old) yield `Adds the service ${name} at ${endpoint}`;
    else if (!sameJson(old, found.service)) yield `Changes the service ${name}, now at ${endpoint}`;
  }
  for (const gone of before) {
    if (earlier.has(gone.id)) yield `Removes the service ${gone.type} (${nameOf(gone)})`;
  }
}

function* describeSet(before: string[], after: string[], noun: string): Sentences {
  const [had, has] = [new Set(before), new Set(after)];
  for (const item of has) if (!had.has(item)) yield `Adds ${noun} ${item}`;
  for (const item of had) if (!has.has(item)) yield `Removes ${noun} ${item}`;
}

function* describeOtherMembers(before: DidDocument, after: DidDocument, isNew: boolean): Sentences {
  const skipped = [...DESCRIBED_MEMBERS, ...(isNew ? ['@context'] : [])];
  const had = new Map(Object.entries(without(before, ...skipped)));
  for (const [name, value] of Object.entries(without(after, ...skipped))) {
    if (!sameJson(had.get(name), value)) yield `Sets ${quote(name)} to ${quote(value)}`;
    had.delete(name);
  }
  for (const name of had.keys()) yield `Removes ${quote(name)}`;
}

function nameOf({ id }: { id: string }): string {
  return `#${fragmentOf(id)}`;
}

function usesOf({ relationships }: DocumentKey): string {
  return listed(relationships.map((use) => RELATIONSHIP_WORDS[use])) || 'no stated purpose';
}

function endpointWords(endpoint: JsonValue | undefined): string {
  if (endpoint === undefined) return 'no address';
  return isString(endpoint) ? endpoint : quote(endpoint);
}
