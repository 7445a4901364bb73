// Where a document mentions a node twice, what is said of it can be moved from one place to the other,
// and the proof still holds.
import { canonicalJson } from '../data/canonical-json';
import { LogbookError, type Problem } from '../data/error';
import {
  asList,
  isJsonObject,
  isString,
  objectsWithin,
  type JsonObject,
  type JsonValue,
} from '../data/json';
import { quote } from '../data/printable';

/** `mentions` has each place of each id in one graph. Gives warnings about what may have been moved. */
export function requireOnePlaceEach(
  root: JsonObject,
  mentions: Map<string, JsonObject[]>,
): Problem[] {
  const subjects = asList(root.credentialSubject).map(nodeOf);
  const issuer = nodeOf(root.issuer).id;
  const placesOf = ({ id }: JsonObject): JsonObject[] => (isString(id) && mentions.get(id)) || [];

  // Any node of a circle can be put at the top.
  const isJudged = (node: JsonObject): boolean =>
    'credentialSubject' in node || 'verifiableCredential' in node;
  if (
    placesOf(root).length > 1 &&
    [...objectsWithin(root)].some((node) => node !== root && isJudged(node))
  )
    throw ambiguous('a credential within it could have stood at the top');
  const settled = new Set([issuer]);
  for (const node of [root, ...asList(root.credentialStatus).map(nodeOf), ...subjects]) {
    const name = memberApartFrom(node, placesOf(node));
    if (name === undefined) settled.add(node.id);
    // An issuer that speaks of itself is commonly described in both places.
    else if (node.id === issuer && subjects.includes(node)) settled.delete(issuer);
    else
      throw ambiguous(
        `${quote(name)} of ${node.id === undefined ? 'a part with no id' : quote(node.id)} stands apart from the rest of it`,
      );
  }
  return [...mentions]
    .filter(
      ([id, places]) =>
        places.length > 1 && !settled.has(id) && new Set(places.map(canonicalJson)).size > 1,
    )
    .map(([id]) => ({
      code: 'described_twice',
      message: `${quote(id)} stands in several places. The proof covers what they say together, and not which of them says it.`,
    }));
}

function nodeOf(value: JsonValue | undefined): JsonObject {
  return isJsonObject(value) ? value : isString(value) ? { id: value } : {};
}

/** A member of a node that stands only somewhere else. */
function memberApartFrom(node: JsonObject, places: JsonObject[]): string | undefined {
  if (places.length < 2) return undefined;
  const statementsOf = (place: JsonObject): [string, string][] =>
    Object.entries(place).flatMap(([name, value]) =>
      asList(value).map((item): [string, string] => [
        name,
        canonicalJson([name, nodeOf(item).id ?? item]),
      ]),
    );
  const own = new Set(statementsOf(node).map(([, text]) => text));
  return places.flatMap(statementsOf).find(([, text]) => !own.has(text))?.[0];
}

export function ambiguous(reason: string): LogbookError {
  return new LogbookError(
    'ambiguous_document',
    `The proof does not show that the document reads as it was signed, because ${reason}.`,
  );
}
