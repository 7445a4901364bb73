// A change that sets all the update keys at once, with the rule for which of them must sign.
import { LogbookError } from '../../data/error';
import { count } from '../../data/printable';
import {
  groupInForce,
  isMetBy,
  keysInRule,
  mapRuleKeys,
  nameOfRuleKey,
  plainThresholdOf,
  totalWeightOf,
  type SigningRule,
} from '../../did/log/signing-rule';
import { usesPreRotation, type Control } from '../../did/log/version';
import { asNextSigner, heldSigners, nextSigners } from '../keys/held-keys';
import type { Keyring } from '../keys/keyring';
import type { KeyState } from '../keys/key-state';
import { readUpdateKey, type AuthorityContext } from './update-authority';

const MAX_KEYS = 64;
const MAX_WEIGHT = 1_000_000;

/** A key in `typed` is one of the present update keys as the DID spells it, or a new public key. */
export function authorityUnder(
  typed: SigningRule,
  context: AuthorityContext,
): Pick<Control, 'updateKeys' | 'commitments' | 'threshold' | 'rule'> {
  const { head, method, ownKeys } = context;
  const present = nextSigners(head);
  const named = mapRuleKeys({ ...typed, weight: 1 }, (key) =>
    present.includes(key) ? key : asNextSigner(head, readUpdateKey(key, context)),
  );
  requireMeetable(named);
  if (keysInRule(named).length > MAX_KEYS)
    throw invalid(`These rules name more than ${MAX_KEYS} keys. Remove some.`);

  const own = ownKeys.map((key) => asNextSigner(head, key));
  const kept = keysInRule(named).filter((key) => own.includes(key));
  if (kept.length === 0)
    throw invalid('These rules have none of your keys, and would lock you out. Add one of yours.');
  // Signing reveals the user's committed keys, so each hands its places to a successor.
  const preRotates = usesPreRotation(head.control);
  const successors = new Map(
    (preRotates ? kept : []).map((key) => [key, method.commitmentTo(context.newKey())]),
  );
  const rule = mapRuleKeys(
    withFirst(named, [...successors.keys()]),
    (key) => successors.get(key) ?? key,
  );
  const threshold = plainThresholdOf(rule);
  return {
    updateKeys: preRotates ? [] : keysInRule(rule),
    commitments: preRotates ? keysInRule(rule) : [],
    threshold,
    ...(threshold === null && { rule }),
  };
}

/** The same rule in another order, since other wallets take an entry's first new keys for its author's. */
function withFirst(rule: SigningRule, keys: string[]): SigningRule {
  if ('key' in rule) return rule;
  const rankOf = (member: SigningRule): number =>
    keysInRule(member).some((key) => keys.includes(key)) ? 0 : 1;
  const of = rule.of.map((member) => withFirst(member, keys));
  return { ...rule, of: of.sort((left, right) => rankOf(left) - rankOf(right)) };
}

function requireMeetable(rule: SigningRule): void {
  if (!Number.isInteger(rule.weight) || rule.weight < 1 || rule.weight > MAX_WEIGHT)
    throw invalid(
      `Give each weight as a whole number from 1 to ${MAX_WEIGHT.toLocaleString('en')}.`,
    );
  if ('key' in rule) return;
  const { needed, of } = rule;
  if (of.length === 0) throw invalid('A group has no keys. Add one, or remove the group.');
  of.forEach(requireMeetable);
  if (!Number.isInteger(needed) || needed < 1)
    throw invalid(
      'A group must need a whole number of at least 1, or anyone could change the DID.',
    );
  const total = totalWeightOf(of);
  if (needed > total)
    throw invalid(
      `Nobody could meet these rules: a group needs ${count(needed, 'point')}, and its members have ${total} in all. Lower the number, or add a key.`,
    );
  const keys = of.flatMap((member) => ('key' in member ? member.key : []));
  if (new Set(keys).size < keys.length)
    throw invalid('A key is twice in one group. List it once, with a greater weight.');
}

/** What the new rules mean for the user: whom they now depend on, and who can do without them. */
export function* ruleCautions(keyState: KeyState, keyring: Keyring): Generator<string> {
  const { version } = keyState;
  const rule = { ...groupInForce(version.control, nextSigners(version)), weight: 1 };
  const own = heldSigners(keyring, keyState).map(({ publicKey }) =>
    asNextSigner(version, publicKey),
  );
  if (version.control.rule)
    yield `In these rules, you hold ${own.map((key) => nameOfRuleKey(key)).join(' and ')}.`;
  if (!isMetBy(rule, (key) => own.includes(key)))
    yield 'You cannot change this DID alone under these rules, not even to undo them. If the others will not sign, or a key of theirs is wrong or lost, it can never change again.';
  if (isMetBy(rule, (key) => !own.includes(key)))
    yield 'The others can change this DID without you, and can remove you.';
}

function invalid(message: string): LogbookError {
  return new LogbookError('invalid_change', message);
}
