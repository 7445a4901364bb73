import { codedError, LogbookError, type Problem } from '../data/error';
import type { ErrorCode } from '../data/error-codes';
import { NOT_FOUND_CODES } from '../resolver/resolution';

/** `unchecked` says nothing either way: something is of another kind, out of reach, or over a bound. */
export type Outcome = 'verified' | 'invalid' | 'unchecked';

export interface ProofCheck {
  subject: string;
  outcome: Outcome;
  detail: string;
  /** It names a status that was not read, so its issuer may have withdrawn it. */
  isStatusUnchecked?: true;
}

export interface Confirmation {
  /** What was verified, in words. */
  sentence: string;
  warnings: Problem[];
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

/** `check` says what it has verified, or rejects with a coded error. */
export async function outcomeOf(
  subject: string,
  check: () => Promise<Confirmation>,
): Promise<ProofCheck> {
  try {
    const { sentence, warnings } = await check();
    return {
      subject,
      outcome: 'verified',
      detail: [sentence, ...new Set(warnings.map(({ message }) => message))].join(' '),
      ...(isStatusUnchecked(warnings) && { isStatusUnchecked: true }),
    };
  } catch (cause) {
    const error = codedError(cause);
    return { subject, outcome: outcomeOfError(error), detail: error.message };
  }
}

export function isStatusUnchecked(warnings: Problem[]): boolean {
  return warnings.some(({ code }) => code === 'status_not_checked');
}
