import { LogbookError } from '../data/error';

/**
 * Refusals that the user can overrule, by their codes. The request is then sent again, with the code
 * in its `despite`.
 */
export const OVERRIDABLE_CODES = [
  'clock_ahead',
  'left_phrase',
  'paper_phrase',
  'host_unchecked',
] as const;

export type OverridableCode = (typeof OVERRIDABLE_CODES)[number];

export function refuseUnlessOverridden(
  code: OverridableCode,
  despite: OverridableCode[],
  message: string,
): void {
  if (!despite.includes(code)) throw new LogbookError(code, message);
}
