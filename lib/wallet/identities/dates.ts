import { formatTimestamp, parseTimestamp } from '../../data/timestamp';
import type { Version } from '../../did/log/version';
import { FUTURE_TOLERANCE_SECONDS } from '../../methods/webvh/rules';
import { refuseUnlessOverridden, type OverridableCode } from '../../protocol/overrides';

/** Resolvers allow five minutes. The rest is left for their clocks being slow. */
export const MAX_LEAD_SECONDS = 4 * 60;

/** Whether a resolver whose clock shows `now` would refuse the version. */
export function isDatedAhead(version: Version | undefined, now: number): boolean {
  return (parseTimestamp(version?.time)?.seconds ?? 0) > now / 1000 + FUTURE_TOLERANCE_SECONDS;
}

/** `hostTime` is what the DID's host says, where that can be read. */
export function requireRightClock(
  now: number,
  hostTime: number | undefined,
  despite: OverridableCode[],
): void {
  if (hostTime === undefined || now <= hostTime + MAX_LEAD_SECONDS * 1000) return;
  refuseUnlessOverridden(
    'clock_ahead',
    despite,
    `This computer's clock says ${formatTimestamp(now)}, and the host's says ${formatTimestamp(hostTime)}. Resolvers refuse a log with an entry that is dated in the future, so correct the clock first.`,
  );
}
