import type { DidMethod } from '../did/method';
import { didFileUrl } from '../did/web-location';
import { readHistory, type History } from './history';
import type { Exchange, Reply } from './network';

export interface FetchedHistory extends History {
  logReply: Reply;
  witnessReply: Reply | undefined;
}

/** What a DID's own address serves. Whether it is that DID's log is for the caller to check. */
export async function fetchHistory(
  method: DidMethod,
  did: string,
  exchange: Exchange,
  now: number,
): Promise<FetchedHistory> {
  const location = method.locate(did);
  const logReply = await exchange.get(didFileUrl(location, method.logFileName));
  let witnessReply: Reply | undefined;
  const fetchWitnessFile = async (): Promise<Uint8Array | undefined> => {
    witnessReply = await exchange.getIfPresent(didFileUrl(location, method.witnessing.fileName));
    return witnessReply?.body;
  };
  const history = await readHistory(logReply.body, fetchWitnessFile, now);
  return { ...history, logReply, witnessReply };
}
