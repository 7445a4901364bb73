import type { DidMethod } from '../did/method';
import { didFileUrl } from '../did/web-location';
import { readHistory, type History } from './history';
import type { Exchange } from './network';

/** What a DID's own address serves. Whether it is that DID's log is for the caller to check. */
export async function fetchHistory(
  method: DidMethod,
  did: string,
  exchange: Exchange,
  now: number,
): Promise<History> {
  const location = method.locate(did);
  const log = await exchange.get(didFileUrl(location, method.logFileName));
  const fetchWitnessFile = async (): Promise<Uint8Array | undefined> =>
    (await exchange.getIfPresent(didFileUrl(location, method.witnessing.fileName)))?.body;
  return readHistory(log.body, fetchWitnessFile, now);
}
