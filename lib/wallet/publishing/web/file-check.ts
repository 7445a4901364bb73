import { codedError } from '../../../data/error';
import type { Exchange, Reply } from '../../../network/exchange';
import type { Fault, Loss } from '../../../protocol/api/publishing';
import type { FileReadings } from '../../looks/file-readings';
import { uncheckedFile } from './fetch-faults';
import { unreadLoss } from './losses';
import { textIn } from './served-file';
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
    const losses = isReplaced ? [unreadLoss(url, error.message)] : [];
    return { ...NOTHING, losses, unread: [url], faults: [uncheckedFile(url, error, reply)] };
  }
}

export function lostOfOtherFile(exchange: Exchange, served: string): string[] {
  return served === '' || isFallbackPage(exchange, served)
    ? []
    : ['It is a file that Logbook did not write.'];
}
