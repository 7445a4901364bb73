import { codedError, LogbookError, type Problem } from '../data/error';
import type { ErrorCode } from '../data/error-codes';
import { NOT_FOUND_CODES } from '../resolver/resolution';

/** `unchecked` says nothing either way: something is of another kind, out of reach, or over a bound. */
export type Outcome = 'verified' | 'invalid' | 'unchecked';

export interface ProofCheck {
  subject: string;
  outcome: Outcome;
  detail: string;
}

const OUT_OF_REACH: ErrorCode[] = [
  ...NOT_FOUND_CODES,
  'unsupported_method',
  'unsupported_feature',
  'ambiguous_document',
  'address_refused',
  'invalid_key',
  'status_unreachable',
  'invalid_status',
  'too_large',
  'too_deep',
];

export function uncheckable(message: string): LogbookError {
  return new LogbookError('unsupported_feature', message);
}

export function outcomeOfError({ code }: LogbookError): Exclude<Outcome, 'verified'> {
  return OUT_OF_REACH.includes(code) ? 'unchecked' : 'invalid';
}

/** `check` says in words what it has verified, or rejects with a coded error. */
export async function outcomeOf(
  subject: string,
  check: () => Promise<string>,
): Promise<ProofCheck> {
  try {
    return { subject, outcome: 'verified', detail: await check() };
  } catch (cause) {
    const error = codedError(cause);
    return { subject, outcome: outcomeOfError(error), detail: error.message };
  }
}

/** A check has only its words, so its warnings go into them. */
export function withCaveats(detail: string, warnings: Problem[]): string {
  return [detail, ...new Set(warnings.map(({ message }) => message))].join(' ');
}
