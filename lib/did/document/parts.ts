// A document as named parts, so that two can be compared, and one part put back, whatever they hold.
import { asList, without, type JsonObject, type JsonValue } from '../../data/json';
import { idOf, KEY_LISTS, type DidDocument } from './document';
import { renameDocument } from './edits';

/** Stands for the document's own DID, so that a part is the same before and after a move. */
const SELF = '{DID}';

export const DOCUMENT_PART_KINDS = ['key', 'service', 'alias', 'member'] as const;

type PartKind = (typeof DOCUMENT_PART_KINDS)[number];

const LIST_KINDS = new Map<string, PartKind>([
  ...KEY_LISTS.map((list): [string, PartKind] => [list, 'key']),
  ['service', 'service'],
  ['alsoKnownAs', 'alias'],
]);

/** By `<kind> <id>`. Each is a document that holds nothing else, without its `id`. */
export function partsOf(document: DidDocument): Map<string, JsonObject> {
  const neutral = renameDocument(document, SELF);
  const parts = new Map<string, JsonObject>();
  for (const [member, value] of Object.entries(without(neutral, 'id'))) {
    if (!LIST_KINDS.has(member)) {
      parts.set(`member ${member}`, { [member]: value });
      continue;
    }
    for (const item of asList(value)) {
      const name = nameOfItem(neutral, member, item);
      const part = parts.get(name);
      parts.set(name, { ...part, [member]: [...asList(part?.[member]), item] });
    }
  }
  return parts;
}

export function isPartOfKind(name: string, kind: PartKind): boolean {
  return name.startsWith(`${kind} `);
}

/** A document of `did` that has this part alone, or nothing. */
export function documentOfPart(did: string, part: JsonObject | null): DidDocument {
  return renameDocument({ ...part, id: SELF }, did);
}

/** Each named part is replaced, or removed where it is `null`. */
export function withParts(
  document: DidDocument,
  parts: { name: string; content: JsonObject | null }[],
): DidDocument {
  const neutral = renameDocument(document, SELF);
  const names = new Set(parts.map(({ name }) => name));
  const members = new Map<string, JsonValue>();
  for (const [member, value] of Object.entries(neutral)) {
    if (!LIST_KINDS.has(member)) {
      if (!names.has(`member ${member}`)) members.set(member, value);
      continue;
    }
    const kept = asList(value).filter((item) => !names.has(nameOfItem(neutral, member, item)));
    if (kept.length === asList(value).length) members.set(member, value);
    else if (kept.length > 0) members.set(member, kept);
  }
  for (const [member, value] of parts.flatMap(({ content }) => Object.entries(content ?? {})))
    members.set(
      member,
      LIST_KINDS.has(member) ? [...asList(members.get(member)), ...asList(value)] : value,
    );
  return documentOfPart(document.id, Object.fromEntries(members));
}

function nameOfItem(document: DidDocument, list: string, item: JsonValue): string {
  return `${LIST_KINDS.get(list) ?? ''} ${idOf(document, item) ?? ''}`;
}
