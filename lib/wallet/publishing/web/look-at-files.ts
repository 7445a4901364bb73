import type { Exchange } from '../../../network/exchange';
import type { OwnLogAt } from '../../identities/stored-log';
import type { Wallet } from '../../wallet';
import type { Comparison } from '../comparison';
import { compareWithHost } from './compare-with-host';
import type { FileCheck } from './file-check';
import { checkFilesBesideLog } from './files-beside-log';
import { linkagePlaceOf } from './linkage-file';

export type FilesComparison = Comparison & Pick<FileCheck, 'removals'>;

/** Compares the log and the files beside it. It stores nothing. */
export async function lookAtFiles(
  wallet: Wallet,
  exchange: Exchange,
  own: OwnLogAt,
  place?: 'site' | 'source',
): Promise<FilesComparison> {
  const log = await compareWithHost(wallet, exchange, own, place);

  const { faults, losses, ...files } = await checkFilesBesideLog(wallet, exchange, own);
  // A missing log looks like silence where a 404 has no CORS header, and the other files may still be read.
  if (log.hostAnswers.length === 0)
    return {
      ...log,
      linkage: files.linkage,
      twinChanges: files.twinChanges,
      carriedWhois: files.carriedWhois,
      lists: files.lists,
      removals: [],
      losses: losses.filter(({ kind }) => kind !== 'unread'),
    };
  // A file that is behind along with its log needs no word of its own.
  const linkageUrl = linkagePlaceOf(own.identity)?.url;
  const said = faults.filter(
    ({ url }) => log.finding === 'current' || (url !== undefined && url === linkageUrl),
  );
  return {
    ...log,
    ...files,
    faults: [...log.faults, ...said],
    losses: [...log.losses, ...losses],
  };
}
