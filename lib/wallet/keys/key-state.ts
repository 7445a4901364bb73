import * as v from 'valibot';
import { jsonObjectSchema, wholeNumberSchema } from '../../data/schema';
import { isDidDocument, type DidDocument } from '../../did/document/document';
import type { SigningRule } from '../../did/log/signing-rule';
import { FORMATS, type Version } from '../../did/log/version';
import { derivedKeySchema } from './keyring';

const policySchema = v.nullable(
  v.object({
    threshold: wholeNumberSchema,
    witnesses: v.array(v.string()),
    weights: v.optional(v.array(wholeNumberSchema)),
  }),
);

const ruleSchema: v.GenericSchema<SigningRule> = v.union([
  v.object({ weight: wholeNumberSchema, key: v.string() }),
  v.object({
    weight: wholeNumberSchema,
    needed: wholeNumberSchema,
    of: v.array(v.lazy(() => ruleSchema)),
  }),
]);

const versionSchema: v.GenericSchema<Version> = v.object({
  format: v.picklist(FORMATS),
  scid: v.string(),
  number: wholeNumberSchema,
  versionId: v.string(),
  versionLabel: v.optional(v.string()),
  time: v.string(),
  document: v.custom<DidDocument>((value) => v.is(jsonObjectSchema, value) && isDidDocument(value)),
  control: v.object({
    updateKeys: v.array(v.string()),
    commitments: v.array(v.string()),
    successors: v.array(v.string()),
    threshold: v.nullable(wholeNumberSchema),
    rule: v.optional(ruleSchema),
    recoveryCommitment: v.nullable(v.string()),
    witnessPolicy: policySchema,
    watchers: v.array(v.string()),
    portable: v.boolean(),
    ttl: wholeNumberSchema,
  }),
  deactivated: v.boolean(),
  approvers: policySchema,
  wasEverWitnessed: v.boolean(),
  signedBy: v.optional(v.array(v.string())),
  signers: v.optional(v.array(v.string())),
  isTrusted: v.optional(v.boolean()),
  carried: v.optional(jsonObjectSchema),
});

export const keyStateSchema = v.object({ version: versionSchema, keys: v.array(derivedKeySchema) });

/** A verified version, and those of its keys that are known to come from a phrase. */
export type KeyState = v.InferOutput<typeof keyStateSchema>;
