import type { Exchange } from '../../../verifier/network';
import type { OwnLog } from '../../identities/stored-log';
import type { Wallet } from '../../wallet';
import type { Comparison } from '../comparison';
import { checkCompanions, type FileCheck } from './companions';
import { compareWithHost } from './compare-with-host';
import { linkagePlaceOf } from './linkage-file';
import { locationOf } from './site-files';

export type FilesComparison = Comparison & Pick<FileCheck, 'removals'>;

/** Compares the log and the files beside it. It stores nothing. */
export async function lookAtFiles(
  wallet: Wallet,
  exchange: Exchange,
  own: OwnLog,
  place?: 'site' | 'source',
): Promise<FilesComparison> {
  const log = await compareWithHost(wallet, exchange, locationOf(own.identity), own, place);

  const { faults, losses, ...files } = await checkCompanions(wallet, exchange, own);
  // A missing log looks like silence where a 404 has no CORS header, and the other files may still be read.
  if (log.sights.length === 0)
    return { ...log, removals: [], losses: losses.filter(({ kind }) => kind !== 'unread') };
  // A file that is behind along with its log needs no word of its own.
  const linkageUrl = linkagePlaceOf(own.identity)?.url;
  const said = faults.filter(
    ({ url }) => log.finding === 'current' || (url !== undefined && url === linkageUrl),
  );
  return { ...log, ...files, faults: [...log.faults, ...said], losses: [...log.losses, ...losses] };
}
