import { LogbookError, type Problem } from '../data/error';
import type { ErrorCode } from '../data/error-codes';
import { isString, type JsonObject, type JsonValue } from '../data/json';
import { quote } from '../data/printable';
import { parseTimestamp } from '../data/timestamp';

/** A signer's clock may run this far ahead of ours. */
export const CLOCK_SKEW_SECONDS = 5 * 60;

/** In seconds since 1970. */
export interface Period {
  from: number | undefined;
  until: number | undefined;
  /** About how its dates were written. */
  warnings: Problem[];
}

/** Outside these, a number could as well be a year, a day such as 20300131, or milliseconds. */
const [MIN_SECONDS, MAX_SECONDS] = [1e8, 1e10];

const LOOSE_DATE =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d(?:\.\d+)?)(?:Z|([+-]\d\d)(?::?(\d\d))?)?$/i;

export function requireCurrent(subject: string, { from, until }: Period, at?: Date): void {
  const now = (at?.getTime() ?? Date.now()) / 1000;
  if (until !== undefined && until <= now)
    throw new LogbookError('expired', `${subject} ${at ? 'had expired by then' : 'has expired'}.`);
  if (from !== undefined && from > now + CLOCK_SKEW_SECONDS) {
    const when = at ? 'after that time' : 'in the future';
    throw new LogbookError('not_yet_valid', `${subject} is dated ${when}.`);
  }
}

/**
 * The members of both data models count, and the strictest wins. A plain document may use their names
 * for something else, so there a value that is no time gets only a warning.
 */
export function periodOfDocument(document: JsonObject, { isPlain }: { isPlain: boolean }): Period {
  const [starts, ends] = [
    ['validFrom', 'issuanceDate'],
    ['validUntil', 'expirationDate'],
  ];
  return periodIn(document, starts, ends, isPlain ? undefined : 'invalid_document');
}

export function periodOfProof(options: JsonObject): Period {
  return periodIn(options, ['created'], ['expires'], 'invalid_proof');
}

export function periodOfClaims({ iat, nbf, exp }: JsonObject): Period {
  const starts = [iat, nbf].flatMap((claim) => secondsOfClaim(claim) ?? []);
  return { from: pick(Math.max, starts), until: secondsOfClaim(exp), warnings: [] };
}

/** A time with no zone is in UTC, as VCDM 2.0 tells verifiers. A day alone is no time. */
export function secondsOfDate(value: JsonValue | undefined): number | undefined {
  if (typeof value === 'number')
    return value >= MIN_SECONDS && value < MAX_SECONDS ? value : undefined;
  const [, day, time, hours = '+00', minutes = '00'] =
    (isString(value) && LOOSE_DATE.exec(value)) || [];
  return day && time ? parseTimestamp(`${day}T${time}${hours}:${minutes}`)?.seconds : undefined;
}

export function spellingOfDate(name: string, value: JsonValue): Problem[] {
  if (parseTimestamp(value)) return [];
  const seconds = secondsOfDate(value);
  const reading = seconds === undefined ? 'absent' : new Date(seconds * 1000).toISOString();
  const message = `${name} is ${quote(value)}, not an RFC 3339 time with a zone. It was read as ${reading}.`;
  return [{ code: 'date_spelling', message }];
}

function periodIn(
  holder: JsonObject,
  starts: string[],
  ends: string[],
  code: ErrorCode | undefined,
): Period {
  const warnings: Problem[] = [];
  const read = (name: string): number[] => {
    const value = holder[name];
    if (value === undefined) return [];
    const seconds = secondsOfDate(value);
    if (code && seconds === undefined && value !== null)
      throw new LogbookError(code, `${name} is not a date and time: ${quote(value)}.`);
    warnings.push(...spellingOfDate(name, value));
    return seconds === undefined ? [] : [seconds];
  };
  const from = pick(Math.max, starts.flatMap(read));
  return { from, until: pick(Math.min, ends.flatMap(read)), warnings };
}

function pick(choose: (...times: number[]) => number, times: number[]): number | undefined {
  return times.length > 0 ? choose(...times) : undefined;
}

function secondsOfClaim(value: JsonValue | undefined): number | undefined {
  if (value === undefined || typeof value === 'number') return value;
  throw new LogbookError(
    'invalid_jwt',
    `The JWT has ${quote(value)} as a time, where a number belongs.`,
  );
}
