import { codedError } from '../../../data/error';
import type { Version } from '../../../did/log/version';
import type { Fault } from '../../../protocol/api/publishing';
import { isDatedAhead } from '../../identities/dates';
import { hostTimeOf } from '../../looks/host-time';
import type { Wallet } from '../../wallet';
import { CLOCK_BEHIND, datedAhead } from './faults';

/** A host that is down must not hold up a change for long. */
const TIMEOUT_MS = 3000;

export function hostTimeAt(wallet: Wallet, url: string): Promise<number | undefined> {
  const exchange = wallet.exchange(TIMEOUT_MS);
  return exchange.send(url, { method: 'HEAD' }).then(
    (reply) => hostTimeOf(reply, url, exchange),
    (error: unknown) => void codedError(error),
  );
}

/** What is wrong with a version's date, or with the clock that it is judged by. */
export function dateFaults(
  version: Version | undefined,
  now: number,
  hostTime: number | undefined,
): Fault[] {
  if (isDatedAhead(version, hostTime ?? now))
    return [datedAhead(version?.time ?? '', hostTime !== undefined)];
  return isDatedAhead(version, now) ? [CLOCK_BEHIND] : [];
}
