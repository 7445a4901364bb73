import * as v from 'valibot';
import { KEY_TYPES } from '../crypto/key-types';
import { MAX_DOCUMENT_BYTES } from '../data/limits';
import { jsonObjectSchema } from '../data/schema';
import { RELATIONSHIPS } from '../did/document/relationships';
import { MAX_RULE_DEPTH, type SigningRule } from '../did/log/signing-rule';
import { lineSchema, nameSchema, textSchema } from './fields';
import { RIGHTS } from './rights';

const relationships = v.array(v.picklist(RELATIONSHIPS));
/** Pretty-printing takes room that the limit on the document itself does not count. */
const jsonText = v.pipe(textSchema, v.maxLength(8 * MAX_DOCUMENT_BYTES));

const edit = <const Type extends string, Fields extends v.ObjectEntries>(
  type: Type,
  fields: Fields,
): v.ObjectSchema<{ type: v.LiteralSchema<Type, undefined> } & Fields, undefined> =>
  v.object({ type: v.literal(type), ...fields });

const documentEditSchema = v.variant('type', [
  edit('addKey', {
    keyType: v.picklist(KEY_TYPES),
    relationships,
    name: v.optional(lineSchema, ''),
  }),
  edit('addOutsideKey', { publicKey: lineSchema, relationships, name: v.optional(lineSchema, '') }),
  edit('replaceKey', { id: lineSchema }),
  edit('removeKey', { id: lineSchema }),
  edit('setRelationships', { id: lineSchema, relationships }),
  edit('addService', { name: lineSchema, serviceType: lineSchema, endpoint: jsonText }),
  edit('changeService', { id: lineSchema, serviceType: lineSchema, endpoint: jsonText }),
  edit('removeService', { id: lineSchema }),
  edit('addAlias', { alias: lineSchema }),
  edit('removeAlias', { alias: lineSchema }),
  /** `editedFrom` is the versionId of the document that the text started as. */
  edit('replaceDocument', { json: jsonText, editedFrom: lineSchema }),
  /** Each as `partsOf` names it. One with no content is removed. */
  edit('setParts', {
    parts: v.array(v.object({ name: v.string(), content: v.nullable(jsonObjectSchema) })),
  }),
  edit('setTwin', { on: v.boolean() }),
  edit('setDomainLinkage', { on: v.boolean() }),
  edit('move', { address: lineSchema }),
]);

export const witnessPolicySchema = v.object({
  threshold: v.number(),
  witnesses: v.array(lineSchema),
  weights: v.optional(v.array(v.number())),
});

function ruleSchema(depth: number): v.GenericSchema<SigningRule> {
  const key = v.object({ weight: v.number(), key: lineSchema });
  if (depth === 0) return key;
  const of = v.pipe(v.array(ruleSchema(depth - 1)), v.maxLength(64));
  return v.union([key, v.object({ weight: v.number(), needed: v.number(), of })]);
}

const settingEditSchema = v.variant('type', [
  edit('setWitnesses', { policy: v.nullable(witnessPolicySchema) }),
  edit('setWatchers', { watchers: v.array(lineSchema) }),
  edit('setTtl', { seconds: v.number() }),
  edit('endPortability', {}),
  edit('setThreshold', { threshold: v.number() }),
  edit('upgrade', {}),
]);

const authorityEditSchema = v.variant('type', [
  /**
   * Replaces the update key, and every key of the document that the wallet uses. One that signs
   * documents is retired, unless it is exposed.
   */
  edit('rotateKeys', {}),
  edit('setPreRotation', { on: v.boolean() }),
  edit('addUpdateKey', { publicKey: lineSchema }),
  /** `key` is a multikey, or a commitment while pre-rotation is on. */
  edit('removeUpdateKey', { key: v.string() }),
  /** Each key is a present update key as `removeUpdateKey` names it, or a new public key. */
  edit('setUpdateRules', { rule: ruleSchema(MAX_RULE_DEPTH) }),
  /** `null` goes back to the wallet's own phrase. */
  edit('setPaperPhrase', { phrase: v.nullable(lineSchema), recoveryOnly: v.optional(v.boolean()) }),
  /** Overrides whatever was done with the update key. `afresh` keeps nothing of the document. */
  edit('recover', { afresh: v.optional(v.boolean()) }),
  edit('deactivate', {}),
  /** Empties the update keys. Under pre-rotation it only ends that, and must be made again. */
  edit('retire', {}),
]);

const peopleEditSchema = v.variant('type', [
  /** `request` is what the colleague's wallet gave them. */
  edit('admit', { request: lineSchema, name: nameSchema, rights: v.array(v.picklist(RIGHTS)) }),
  /** With `keepsSignatures`, their keys for signing documents stay. */
  edit('removePerson', { person: lineSchema, keepsSignatures: v.boolean() }),
  edit('leave', { keepsSignatures: v.boolean() }),
]);

export const editSchema = v.variant('type', [
  peopleEditSchema,
  documentEditSchema,
  settingEditSchema,
  authorityEditSchema,
]);

export type Edit = v.InferOutput<typeof editSchema>;
export type EditInput = v.InferInput<typeof editSchema>;
