import { keyTypeOf } from '../../crypto/multikey';
import { sameJson } from '../../data/canonical-json';
import { LogbookError } from '../../data/error';
import { isJsonObject, isString, without, type JsonObject } from '../../data/json';
import { toJsonObject } from '../../data/parse-json';
import { count } from '../../data/printable';
import type { SigningRule } from '../../did/log/signing-rule';
import { usesPreRotation, type Control } from '../../did/log/version';
import { spellKey } from './multiformats';
import { controlOf, keyRulesIn, markOf, readUpdateRules, type KeyRule } from './update-rules';

const MAX_WRITTEN_KEYS = 64;

/** `before` is the predecessor's rules, whose nesting and weights are kept unless `control` has new ones. */
export function writeUpdateRules(control: Control, before: JsonObject | undefined): JsonObject {
  const { threshold } = control;
  const isHashed = usesPreRotation(control);
  const marks = isHashed ? control.commitments : control.updateKeys;
  const earlierRules = readUpdateRules(before ?? {});
  const earlier = keyRulesIn(earlierRules);
  const ruleFor = (mark: string): JsonObject => {
    // Someone else's key keeps its spelling, which their signatures must match.
    const kept = earlier.find((rule) => markOf(rule, earlier) === mark);
    if (kept && (isHashed || !kept.isHashed))
      return { [kept.isHashed ? 'hashedKey' : 'key']: kept.text };
    return isHashed ? { hashedKey: mark } : { key: spellKey(mark) };
  };
  if (threshold === null) {
    const { rule } = control;
    const isNew =
      rule && !sameJson(toJsonObject(rule), toJsonObject(controlOf(earlierRules).rule ?? {}));
    return isNew
      ? spellRule(rule, ruleFor)
      : withKeysSwapped(before ?? {}, earlier, marks, ruleFor);
  }

  if (
    !Number.isInteger(threshold) ||
    threshold < 1 ||
    threshold > marks.length ||
    marks.length > MAX_WRITTEN_KEYS
  ) {
    throw new LogbookError(
      'invalid_change',
      `A change cannot need ${threshold} of ${count(marks.length, 'update key')}.`,
    );
  }
  const rules = marks.map(ruleFor);
  if (rules.length === 1 && rules[0]) return rules[0];
  if (threshold === 1) return { any: rules };
  return threshold === rules.length ? { all: rules } : { atLeast: threshold, of: rules };
}

/** A weight of 1 is left out, or the registry would refuse the document. */
function spellRule(rule: SigningRule, ruleFor: (mark: string) => JsonObject): JsonObject {
  if ('key' in rule) return ruleFor(rule.key);
  const { needed } = rule;
  const of = rule.of.map((member) => ({
    ...spellRule(member, ruleFor),
    ...(member.weight !== 1 && { weight: member.weight }),
  }));
  if (rule.of.some(({ weight }) => weight !== 1)) return { atLeast: needed, of };
  if (needed === 1) return { any: of };
  return needed === of.length ? { all: of } : { atLeast: needed, of };
}

function withKeysSwapped(
  before: JsonObject,
  earlier: KeyRule[],
  marks: string[],
  ruleFor: (mark: string) => JsonObject,
): JsonObject {
  const old = [...new Set(earlier.map((rule) => markOf(rule, earlier)))];
  const [gone, added] = [
    old.filter((mark) => !marks.includes(mark)),
    marks.filter((mark) => !old.includes(mark)),
  ];
  if (
    gone.length !== added.length ||
    (gone.length > 1 && gone.length === old.length && usesOtherForm(old, marks))
  ) {
    throw new LogbookError(
      'invalid_change',
      'These update rules are nested or weighted. To change who is in them, edit the rules. To turn pre-rotation on, first set a plain number of keys that must sign.',
    );
  }
  const swap = (rule: JsonObject): JsonObject => {
    const text = rule.hashedKey ?? rule.key;
    if (!isString(text)) {
      return Object.fromEntries(
        Object.entries(rule).map(([name, value]) => [
          name,
          Array.isArray(value) ? value.filter(isJsonObject).map(swap) : value,
        ]),
      );
    }
    const successor = added[gone.indexOf(markOf({ isHashed: 'hashedKey' in rule, text }, earlier))];
    return successor === undefined
      ? rule
      : { ...without(rule, 'key', 'hashedKey'), ...ruleFor(successor) };
  };
  return swap(before);
}

/** Turning pre-rotation on respells every key, so old and new could no longer be paired. */
function usesOtherForm([old = '']: string[], [mark = '']: string[]): boolean {
  return (keyTypeOf(old) === undefined) !== (keyTypeOf(mark) === undefined);
}
