import * as v from 'valibot';
import { LogbookError } from './error';
import type { ErrorCode } from './error-codes';
import type { JsonObject } from './json';
import { printable } from './printable';

/**
 * For members of already parsed JSON. The object passes through untouched: a schema that rebuilt
 * it would drop members such as `constructor`, and change what is hashed.
 */
export const jsonObjectSchema = v.custom<JsonObject>(
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
  'Expected a JSON object',
);

export const wholeNumberSchema = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

export function checkShape<T>(
  schema: v.GenericSchema<unknown, T>,
  value: unknown,
  code: ErrorCode,
  subject: string,
): T {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;

  const [issue] = result.issues;
  const path = v.getDotPath(issue);
  // The received value is left out, since it may be a secret.
  const reason = issue.message.replace(/ but received .*$/s, '');
  const detail = printable(`${path === null ? '' : `${path}: `}${reason}`.slice(0, 200));
  throw new LogbookError(code, `${subject} (${detail}).`);
}
