import * as v from 'valibot';
import { asList, without, type JsonObject, type JsonValue } from '../../data/json';
import { applyJsonPatch } from '../../data/json-patch';
import { toJsonObject } from '../../data/parse-json';
import { checkShape, jsonObjectSchema } from '../../data/schema';
import { isUri } from '../../did/document/checks';
import { RELATIONSHIPS } from '../../did/document/relationships';
import { itemsOf, type Content } from './content';

export const itemIdSchema = v.pipe(
  v.string(),
  v.regex(/^[\w-]{1,50}$/, 'An id has at most 50 letters, digits, hyphens and underscores.'),
);

const uriSchema = v.pipe(
  v.string(),
  v.check((text: string) => isUri(text), 'must be a URI'),
);

const keySchema = v.strictObject({
  id: itemIdSchema,
  type: v.string(),
  controller: v.optional(v.string()),
  publicKeyJwk: v.optional(jsonObjectSchema),
  publicKeyMultibase: v.optional(v.string()),
  purposes: v.optional(v.array(v.picklist(RELATIONSHIPS))),
});

export const serviceSchema = v.strictObject({
  id: itemIdSchema,
  type: v.pipe(
    v.string('A service needs one type, as text.'),
    v.maxLength(30, "A service's type has at most 30 characters."),
  ),
  serviceEndpoint: v.union(
    [uriSchema, jsonObjectSchema],
    'An endpoint must be one URI or one object.',
  ),
});

const patchSchema = v.variant('action', [
  v.object({
    action: v.literal('replace'),
    document: v.strictObject({
      publicKeys: v.optional(v.array(keySchema)),
      services: v.optional(v.array(serviceSchema)),
    }),
  }),
  v.object({ action: v.literal('add-public-keys'), publicKeys: v.array(keySchema) }),
  v.object({ action: v.literal('add-services'), services: v.array(serviceSchema) }),
  v.object({ action: v.literal('remove-public-keys'), ids: v.array(itemIdSchema) }),
  v.object({ action: v.literal('remove-services'), ids: v.array(itemIdSchema) }),
  v.object({ action: v.literal('add-also-known-as'), uris: v.array(uriSchema) }),
  v.object({ action: v.literal('remove-also-known-as'), uris: v.array(uriSchema) }),
  v.object({ action: v.literal('ietf-json-patch'), patches: v.array(jsonObjectSchema) }),
]);

/** Every standard patch action of Sidetree 1.0.1. ION takes only the first five. */
export function applyPatch(content: Content, value: JsonValue): Content {
  const patch = checkShape(patchSchema, value, 'invalid_patch', 'A patch cannot be read');
  const aliases = asList(content.alsoKnownAs);
  switch (patch.action) {
    case 'replace':
      return toJsonObject(patch.document);
    case 'add-public-keys':
      return withItems(content, 'publicKeys', patch.publicKeys.map(toJsonObject));
    case 'add-services':
      return withItems(content, 'services', patch.services);
    case 'remove-public-keys':
      return withoutItems(content, 'publicKeys', patch.ids);
    case 'remove-services':
      return withoutItems(content, 'services', patch.ids);
    case 'add-also-known-as':
      return { ...content, alsoKnownAs: [...new Set([...aliases, ...patch.uris])] };
    case 'remove-also-known-as': {
      const kept = aliases.filter((alias) => !patch.uris.some((uri) => uri === alias));
      return kept.length > 0 ? { ...content, alsoKnownAs: kept } : without(content, 'alsoKnownAs');
    }
    case 'ietf-json-patch':
      return applyJsonPatch(content, patch.patches);
  }
}

/** An item with a known id takes the old one's place. */
function withItems(
  content: Content,
  list: 'publicKeys' | 'services',
  added: JsonObject[],
): Content {
  return {
    ...content,
    [list]: [
      ...new Map([...itemsOf(content, list), ...added].map((item) => [item.id, item])).values(),
    ],
  };
}

function withoutItems(content: Content, list: 'publicKeys' | 'services', ids: string[]): Content {
  return {
    ...content,
    [list]: itemsOf(content, list).filter(({ id }) => !ids.some((removed) => removed === id)),
  };
}
