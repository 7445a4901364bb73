import type { Problem } from '../../data/error';
import type { ErrorCode } from '../../data/error-codes';

const WHOLE_LOG_CODES: string[] = [
  'unknown_format',
  'did_mismatch',
  'invalid_witness_file',
] satisfies ErrorCode[];

/** With these the log may be sound, and the cause lies in Logbook or in this computer's clock. */
const BLAMELESS_CODES: string[] = [
  'too_large',
  'too_deep',
  'unsupported_feature',
  'unsupported_version',
  'time_in_future',
] satisfies ErrorCode[];

/** Whether the log itself is wrong. Such messages give no advice, so a screen adds it once. */
export function isLogFault({ code, entry }: Problem): boolean {
  if (BLAMELESS_CODES.includes(code)) return false;
  return entry !== undefined || WHOLE_LOG_CODES.includes(code);
}
