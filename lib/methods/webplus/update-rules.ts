import * as v from 'valibot';
import { LogbookError } from '../../data/error';
import { isJsonObject, isString, objectsWithin, without, type JsonValue } from '../../data/json';
import { quote } from '../../data/printable';
import { wholeNumberSchema } from '../../data/schema';
import { plainThresholdOf, type SigningRule } from '../../did/log/signing-rule';
import { BASIC_CONTROL, type Control } from '../../did/log/version';
import { DEFAULT_HASHER, hasherOf, spellKey } from './multiformats';
import { multikeyOf } from './proofs';

const MAX_RULE_PARTS = 256;

/** Every shape of `updateRules` but `{}`, as one key or as a weighted threshold. */
export type UpdateRule = { weight: number } & (KeyRule | { needed: number; of: UpdateRule[] });

/** `text` is the key or the hash as written. */
export interface KeyRule {
  isHashed: boolean;
  text: string;
}

/** `undefined` for `{}`, which nothing meets: the DID is deactivated. */
export function readUpdateRules(value: JsonValue | undefined): UpdateRule | undefined {
  if (isJsonObject(value) && Object.keys(value).length === 0) return undefined;
  if (value !== undefined && [...objectsWithin(value)].length > MAX_RULE_PARTS)
    throw invalid('has too many parts');
  return readRule(value, 1);
}

function readRule(value: JsonValue | undefined, weight: number): UpdateRule {
  if (!isJsonObject(value)) throw invalid('must be an object');
  const { key, hashedKey, any, all, atLeast, of } = value;
  const shape = Object.keys(value).sort().join();
  if (shape === 'key' && isString(key) && multikeyOf(key))
    return { weight, isHashed: false, text: key };
  if (shape === 'hashedKey' && isString(hashedKey) && hasherOf(hashedKey).placeholder)
    return { weight, isHashed: true, text: hashedKey };
  if (shape === 'any' && Array.isArray(any))
    return { weight, needed: 1, of: any.map((rule) => readRule(rule, 1)) };
  if (shape === 'all' && Array.isArray(all))
    return { weight, needed: all.length, of: all.map((rule) => readRule(rule, 1)) };
  if (shape === 'atLeast,of' && v.is(wholeNumberSchema, atLeast) && Array.isArray(of))
    return { weight, needed: atLeast, of: of.map(readWeighted) };
  throw invalid(`has a part of no known shape: ${quote(value)}`);
}

function readWeighted(value: JsonValue): UpdateRule {
  const weight = isJsonObject(value) ? (value.weight ?? 1) : undefined;
  if (!isJsonObject(value) || !v.is(wholeNumberSchema, weight))
    throw invalid('has a weight that is not a whole number');
  return readRule(without(value, 'weight'), weight);
}

export function namesKey({ isHashed, text }: KeyRule, kid: string): boolean {
  return text === (isHashed ? hasherOf(text).hash(kid) : kid);
}

export function isMet(rule: UpdateRule, kids: string[]): boolean {
  if ('text' in rule) return kids.some((kid) => namesKey(rule, kid));
  return (
    rule.of.reduce((sum, part) => sum + (isMet(part, kids) ? part.weight : 0), 0) >= rule.needed
  );
}

export function keyRulesIn(rule: UpdateRule | undefined): KeyRule[] {
  if (!rule) return [];
  return 'text' in rule ? [rule] : rule.of.flatMap(keyRulesIn);
}

/** How a key rule appears in `Control`. Once one key is hashed, all are listed by hash. */
export function markOf({ isHashed, text }: KeyRule, among: KeyRule[]): string {
  if (isHashed) return text;
  return among.some((other) => other.isHashed) ? commitmentTo(multikeyOf(text)) : multikeyOf(text);
}

export function commitmentTo(publicKey: string): string {
  return DEFAULT_HASHER.hash(spellKey(publicKey));
}

export function spellingsOf(publicKey: string): string[] {
  return [spellKey(publicKey), publicKey];
}

function markedRuleOf(rule: UpdateRule, among: KeyRule[]): SigningRule {
  const { weight } = rule;
  return 'text' in rule
    ? { weight, key: markOf(rule, among) }
    : { weight, needed: rule.needed, of: rule.of.map((part) => markedRuleOf(part, among)) };
}

export function controlOf(rule: UpdateRule | undefined): Control {
  const keys = keyRulesIn(rule);
  const marks = [...new Set(keys.map((key) => markOf(key, keys)))];
  const isHashed = keys.some((key) => key.isHashed);
  const marked = rule && markedRuleOf(rule, keys);
  const threshold = marked ? plainThresholdOf(marked) : 1;
  return {
    ...BASIC_CONTROL,
    updateKeys: isHashed ? [] : marks,
    commitments: isHashed ? marks : [],
    threshold,
    ...(threshold === null && { rule: marked }),
  };
}

function invalid(fault: string): LogbookError {
  return new LogbookError('invalid_parameter', `updateRules ${fault}.`);
}
