import * as v from 'valibot';
import { sameJson } from '../../data/canonical-json';
import { toJsonObject } from '../../data/parse-json';
import {
  groupInForce,
  keysInRule,
  mapRuleKeys,
  totalWeightOf,
  type SigningRule,
} from '../../did/log/signing-rule';
import { editSchema, type Edit } from '../../protocol/edits';
import type { KnownVersion } from '../identities/known-version';
import { nextSigners } from '../keys/held-keys';
import { spellingsIn } from '../keys/key-origin';
import type { Keyring } from '../keys/keyring';
import { intruderSigners, ownKeyTest } from './control';

/**
 * The edit that puts back the update rules that disowned entries changed. The owner's keys have been
 * replaced since, so their present ones take the places of keys that are gone. There is no such
 * edit where only someone else's key is missing.
 */
export function restoreRules(
  known: KnownVersion,
  keyring: Keyring,
  { isKept, ownKeys }: { isKept: boolean; ownKeys: string[] },
): Edit[] | undefined {
  const { version, past } = known;
  const change = isKept ? undefined : past.disowned.find(({ part }) => part === 'rules');
  const intruders = intruderSigners(known, keyring);
  const signers = nextSigners(version).filter((key) => !intruders.includes(key));
  const parsed = v.safeParse(editSchema, { type: 'setUpdateRules', rule: change?.before?.rule });
  const inForce = { ...groupInForce(version.control, nextSigners(version)), weight: 1 };
  const earlier =
    parsed.success && parsed.output.type === 'setUpdateRules' ? parsed.output.rule : inForce;
  const wasOwn = new Set(ownKeys.flatMap((key) => spellingsIn(version, key)));
  const unplaced = signers
    .filter(ownKeyTest(known, keyring))
    .filter((key) => !keysInRule(earlier).includes(key));
  const successors = new Map(
    [...new Set(keysInRule(earlier))]
      .filter((key) => !signers.includes(key) && !intruders.includes(key))
      .sort((left, right) => Number(wasOwn.has(right)) - Number(wasOwn.has(left)))
      .map((key, index) => [key, unplaced[index]]),
  );
  const [rule] = withOnly(
    mapRuleKeys(earlier, (key) => successors.get(key) ?? key),
    signers,
  );
  if (rule && sameJson(toJsonObject(rule), toJsonObject(inForce))) return undefined;
  return rule ? [{ type: 'setUpdateRules', rule }] : [];
}

/** A group needs no more than those who are left can give. */
function withOnly(rule: SigningRule, keys: string[]): SigningRule[] {
  if ('key' in rule) return keys.includes(rule.key) ? [rule] : [];
  const of = rule.of.flatMap((member) => withOnly(member, keys));
  return of.length > 0 ? [{ ...rule, of, needed: Math.min(rule.needed, totalWeightOf(of)) }] : [];
}
