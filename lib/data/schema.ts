import * as v from 'valibot';
import { LogbookError } from './error';
import type { ErrorCode } from './error-codes';
import type { JsonObject } from './json';
import { count, quote } from './printable';

/**
 * For members of already parsed JSON. The object passes through untouched: a schema that rebuilt
 * it would drop members such as `constructor`, and change what is hashed.
 */
export const jsonObjectSchema = v.custom<JsonObject>(
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
  'must be a JSON object',
);

export const wholeNumberSchema = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

const KIND_WORDS = new Map([
  ['string', 'text'],
  ['number', 'a number'],
  ['integer', 'a whole number'],
  ['safe_integer', 'a whole number'],
  ['boolean', 'true or false'],
  ['array', 'a list'],
  ['tuple', 'a list'],
]);

/**
 * Refuses with `subject`, what is wrong, and `advice`. A schema's own message is either a whole
 * sentence with its full stop, or words that follow the member's name, such as "must be a URI".
 */
export function checkShape<T>(
  schema: v.GenericSchema<unknown, T>,
  value: unknown,
  code: ErrorCode,
  subject: string,
  advice = '',
): T {
  // The empty message replaces valibot's own, which repeats the value. That may be a secret.
  const result = v.safeParse(schema, value, { abortEarly: true, message: '' });
  if (result.success) return result.output;
  throw new LogbookError(code, `${subject}. ${sentenceOf(result.issues[0])} ${advice}`.trimEnd());
}

function sentenceOf(issue: v.BaseIssue<unknown>): string {
  if (issue.message.endsWith('.')) return issue.message;
  const path = v.getDotPath(issue);
  if (path !== null && issue.input === undefined) return `${quote(path)} is missing.`;
  return `${path === null ? 'It' : quote(path)} ${issue.message || faultOf(issue)}.`;
}

function faultOf({ type, expected, input, requirement }: v.BaseIssue<unknown>): string {
  const kind = expected === 'Object' ? 'a JSON object' : KIND_WORDS.get(type);
  if (kind) return `must be ${kind}`;
  if (type === 'strict_object') return 'does not belong there';
  if (['literal', 'picklist', 'variant'].includes(type))
    return 'has a value that Logbook does not know';
  if (typeof requirement === 'number') {
    const length = count(requirement, typeof input === 'string' ? 'character' : 'item');
    if (type === 'max_length') return `is longer than ${length}`;
    if (type === 'min_length') return `needs at least ${length}`;
    if (type === 'max_value') return `must be at most ${requirement}`;
    if (type === 'min_value') return `must be at least ${requirement}`;
  }
  return 'is not in the right form';
}
