import { codedError, type LogbookError } from '../../data/error';
import type { Fault, Loss } from '../../protocol/api/publishing';
import type { Finding } from '../identities/host-findings';
import { amendIdentity, requireIdentity } from '../identities/identity';
import { publicationMark, siteOf } from '../identities/published';
import type { OwnLog } from '../identities/stored-log';
import type { FileReadings } from '../looks/file-readings';
import { isSilence, type HostAnswer } from '../looks/read-log';
import { recordLook } from '../looks/record-look';
import { mayKeepOldKeys } from '../status/host-state';
import type { Wallet } from '../wallet';

/** How what is published stands to the wallet's own history, at one look. */
export interface Comparison extends FileReadings {
  /** `ahead` is a valid history that goes on from all of the wallet's. */
  finding: Finding | 'ahead';
  faults: Fault[];
  /** How many of the wallet's entries resolve from the host. */
  hosted: number;
  /** Each address that answered. */
  hostAnswers: HostAnswer[];
  /** What an upload would destroy. */
  losses: Loss[];
  /** The host's own clock, where it can be read. */
  hostTime?: number;
  /** Why the place that uploads go to could not be read. It may have entries that the site lacks. */
  sourceError?: LogbookError;
}

/** Records a check of one address. `startedAt` is by `performance.now()`. */
export function recordCheck(
  wallet: Wallet,
  own: OwnLog & { did?: string },
  { finding, hostAnswers, ...found }: Comparison,
  startedAt: number,
): Promise<void> {
  const [url, against] = [siteOf(own.identity, own.did).url, publicationMark(own.identity)];
  const hasStrangeFile = found.losses.some(({ kind }) => kind === 'file');
  const areFilesSound =
    finding === 'current' ? !found.faults.some(mayKeepOldKeys) : hasStrangeFile ? false : undefined;
  const check = { ...found, url, against, areFilesSound };
  return recordLook(wallet, own, { at: wallet.platform.now(), startedAt, hostAnswers, check });
}

/**
 * Notes that entries are leaving the wallet before they do, since the worker may stop before it
 * hears back. Only a clear refusal takes that back.
 */
export async function sendEntries<Sent>(
  wallet: Wallet,
  id: string,
  count: number,
  send: () => Promise<Sent>,
): Promise<Sent> {
  const note = (uploaded: number): Promise<void> =>
    amendIdentity(wallet, id, ({ released }) => ({ released: { ...released, uploaded } }));
  const before = (await requireIdentity(wallet, id)).released.uploaded;
  await note(Math.max(before, count));
  try {
    return await send();
  } catch (error) {
    const failure = codedError(error);
    if (!isSilence(failure) && !/HTTP 5\d\d/.test(failure.message)) await note(before);
    throw error;
  }
}

export function noteDownload(wallet: Wallet, id: string, count: number): Promise<void> {
  return amendIdentity(wallet, id, ({ released }) => ({
    released: { ...released, downloaded: Math.max(released.downloaded, count) },
  }));
}
