import { codedError } from '../../../data/error';
import type { Exchange, Reply } from '../../../network/exchange';
import type { Fault, Loss } from '../../../protocol/api/publishing';
import { digestOf } from '../../identities/address';
import type { FileReadings } from '../../looks/file-readings';
import { uncheckedFile } from './fetch-faults';
import { lossOf, unreadLoss } from './losses';
import { isWebPage, textIn } from './served-file';
import { isFallbackPage } from './source-view';
import type { Upload } from './uploaders/uploader';

/** What a look at a file beside the log finds. */
export interface FileCheck extends FileReadings {
  faults: Fault[];
  /** What publishing would destroy. */
  losses: Loss[];
  /** What publishing deletes. */
  removals: Upload['removals'];
}

export const NOTHING: FileCheck = { faults: [], losses: [], removals: [] };

/** `judge` is given the empty text for a file that is missing. */
export async function checkFile(
  exchange: Exchange,
  url: string,
  isReplaced: boolean,
  judge: (served: string) => Partial<FileCheck> | Promise<Partial<FileCheck>>,
): Promise<FileCheck> {
  let reply: Reply | undefined;
  try {
    reply = await exchange.send(url);
    return { ...NOTHING, ...(await judge(textIn(reply, url))) };
  } catch (thrown) {
    const error = codedError(thrown);
    const losses = isReplaced ? await lossOfUnjudged(url, reply, error.message) : [];
    return { ...NOTHING, losses, unread: [url], faults: [uncheckedFile(url, error, reply)] };
  }
}

/** A file that arrived is named by what it holds, so that no leave for an unread one covers it. */
async function lossOfUnjudged(
  url: string,
  reply: Reply | undefined,
  reason: string,
): Promise<Loss[]> {
  return reply?.status === 200 && !isWebPage(reply.body)
    ? lossOf(url, await digestOf(reply.body), [`Logbook cannot keep what it holds. ${reason}`])
    : [unreadLoss(url, reason)];
}

export function lostOfOtherFile(exchange: Exchange, served: string): string[] {
  return served === '' || isFallbackPage(exchange, served)
    ? []
    : ['It is a file that Logbook did not write.'];
}
