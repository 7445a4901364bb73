// What entries that the owner has disowned did to the DID, for as long as it stays done.
import * as v from 'valibot';
import { multihashOf } from '../../crypto/hash';
import { canonicalJson, sameJson } from '../../data/canonical-json';
import { unlessRefused } from '../../data/error';
import { without, type JsonObject } from '../../data/json';
import { toJsonObject } from '../../data/parse-json';
import { jsonObjectSchema } from '../../data/schema';
import { isPartOfKind, partsOf } from '../../did/document/parts';
import { groupInForce, keysInRule, mapRuleKeys } from '../../did/log/signing-rule';
import { usesPreRotation, type Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import { nextSigners } from '../keys/held-keys';

export const disownedChangeSchema = v.object({
  /** A part of the document, a setting, `signer <commitment>` or `spare <commitment>`. */
  part: v.string(),
  /** `null` where the part is absent. Most settings are written as the edit that would make them so. */
  before: v.nullable(jsonObjectSchema),
  after: v.nullable(jsonObjectSchema),
});

export type DisownedChange = v.InferOutput<typeof disownedChangeSchema>;

/** Those of `changes` that outlast the entry `after`, and its own if it is disowned. */
export function disownedChangesAfter(
  changes: DisownedChange[],
  before: Version,
  after: Version,
  isDisowned: boolean,
): DisownedChange[] {
  if (changes.length === 0 && !isDisowned) return changes;
  const [had, has] = [statePartsOf(before), statePartsOf(after)];
  const byPart = new Map(changes.map((change) => [change.part, change]));
  for (const part of new Set([...had.keys(), ...has.keys()])) {
    const [old, value] = [had.get(part) ?? null, has.get(part) ?? null];
    const isReordered = part === 'rules' && haveKeysChangedPlaces(before, after);
    if (sameJson(old, value) && !isReordered) continue;
    const earlier = byPart.get(part);
    // A key does not become the owner's by being given other uses.
    const isSameKey = earlier?.before === null && value !== null && isPartOfKind(part, 'key');
    const original = earlier ? earlier.before : part === 'rules' ? withRule(old, before) : old;
    const isUndone =
      !isReordered &&
      sameJson(original && without(original, ...(part === 'rules' ? ['rule'] : [])), value);
    if ((isDisowned || isSameKey) && !isUndone)
      byPart.set(part, { part, before: original, after: value });
    else byPart.delete(part);
  }
  // A move must name the address that it leaves, so a thief's can go only with the entry after.
  const alias = `alias ${before.document.id}`;
  const left = has.get(alias);
  if (left && changes.some(({ part }) => part === 'address'))
    byPart.set(alias, { part: alias, before: null, after: left });
  return [...byPart.values()];
}

export function markOfChange({ part, after }: DisownedChange): string {
  return multihashOf(canonicalJson([part, after]));
}

/** It is the same whether the DID lists the update key or commits to it. */
export function commitmentOf(version: Version, signer: string): string {
  if (usesPreRotation(version.control)) return signer;
  return unlessRefused(() => methodOf(version).commitmentTo(signer)) ?? signer;
}

export function signerPartOf(version: Version, signer: string): string {
  return `signer ${commitmentOf(version, signer)}`;
}

function statePartsOf(version: Version): Map<string, JsonObject> {
  const { document, control } = version;

  const settings: Record<string, JsonObject> = {
    address: { type: 'move', address: addressOf(version), did: document.id },
    witnesses: {
      type: 'setWitnesses',
      policy: control.witnessPolicy && toJsonObject(control.witnessPolicy),
    },
    watchers: { type: 'setWatchers', watchers: control.watchers },
    ttl: { type: 'setTtl', seconds: control.ttl },
    // Without its keys, since those have parts of their own, and the owner's change at every entry.
    rules: {
      shape: control.rule ? toJsonObject(mapRuleKeys(control.rule, () => '')) : control.threshold,
    },
    preRotation: { type: 'setPreRotation', on: usesPreRotation(control) },
    portable: { portable: control.portable },
    recovery: { commitment: control.recoveryCommitment },
  };
  return new Map([
    ...partsOf(document),
    ...Object.entries(settings),
    ...control.successors.map((mark): [string, JsonObject] => [`spare ${mark}`, {}]),
    ...nextSigners(version).map((signer): [string, JsonObject] => [
      signerPartOf(version, signer),
      {},
    ]),
  ]);
}

/** Earlier formats let an entry name a DID that has no address. */
export function addressOf(version: Version): string {
  const { id } = version.document;
  return unlessRefused(() => methodOf(version).whereaboutsOf(id).address) ?? id;
}

/** Putting the rules back takes their keys too. */
function withRule(rules: JsonObject | null, version: Version): JsonObject {
  const rule = { ...groupInForce(version.control, nextSigners(version)), weight: 1 };
  return { ...rules, rule: toJsonObject(rule) };
}

/** In nested or weighted rules, a key's place is its power. */
function haveKeysChangedPlaces(before: Version, after: Version): boolean {
  const [had = [], has = []] = [before, after].map((version) => {
    const { rule } = version.control;
    return rule ? keysInRule(rule).map((key) => signerPartOf(version, key)) : [];
  });
  return has.some((key, place) => had.includes(key) && had[place] !== key);
}
