// Who must sign a change, where that is more than "so many of these keys".
import { count, shortenMiddle } from '../../data/printable';

/** `key` is a multikey, or a commitment to one. */
export type SigningRule = { weight: number } & ({ key: string } | RuleGroup);

/** It is met when the weights of its met members reach `needed`. */
export interface RuleGroup {
  needed: number;
  of: SigningRule[];
}

/** Deeper rules are verified, and cannot be edited. */
export const MAX_RULE_DEPTH = 6;

/** The rules in force as one group, also where they are only "so many of these keys". */
export function groupInForce(
  { rule, threshold }: { rule?: SigningRule; threshold: number | null },
  keys: string[],
): RuleGroup {
  if (rule && 'of' in rule) return rule;
  return { needed: threshold ?? keys.length, of: keys.map((key) => ({ key, weight: 1 })) };
}

export function keysInRule(rule: SigningRule): string[] {
  return 'key' in rule ? [rule.key] : [...new Set(rule.of.flatMap(keysInRule))];
}

export function mapRuleKeys(rule: SigningRule, rename: (key: string) => string): SigningRule {
  return 'key' in rule
    ? { ...rule, key: rename(rule.key) }
    : { ...rule, of: rule.of.map((member) => mapRuleKeys(member, rename)) };
}

export function totalWeightOf(members: SigningRule[]): number {
  return members.reduce((sum, { weight }) => sum + weight, 0);
}

export function isMetBy(rule: SigningRule, signs: (key: string) => boolean): boolean {
  if ('key' in rule) return signs(rule.key);
  return totalWeightOf(rule.of.filter((member) => isMetBy(member, signs))) >= rule.needed;
}

/** How many keys must sign, or `null` if the rule is nested or weighted. */
export function plainThresholdOf(rule: SigningRule): number | null {
  if ('key' in rule) return 1;
  const isPlain =
    rule.of.every((member) => 'key' in member && member.weight === 1) &&
    keysInRule(rule).length === rule.of.length;
  return isPlain ? rule.needed : null;
}

export function nameOfRuleKey(key: string, isOwn = false): string {
  return `${isOwn ? 'your key' : 'the key'} ${shortenMiddle(key, 6)}`;
}

/** Completes "Each change needs …". */
export function ruleInWords(rule: SigningRule, ownKeys: string[] = []): string {
  if ('key' in rule) return nameOfRuleKey(rule.key, ownKeys.includes(rule.key));
  const isWeighted = rule.of.some(({ weight }) => weight !== 1);
  const members = rule.of.map(
    (member) => ruleInWords(member, ownKeys) + (isWeighted ? `, worth ${member.weight}` : ''),
  );
  return `${quorumInWords(rule, isWeighted)} (${members.join('; ')})`;
}

function quorumInWords({ needed, of }: RuleGroup, isWeighted: boolean): string {
  if (isWeighted) return `${count(needed, 'point')} from`;
  if (needed === of.length) return 'all of';
  return needed === 1 ? 'any one of' : `at least ${needed} of`;
}
