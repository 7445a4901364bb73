import { codedError, LogbookError } from '../../../data/error';
import { didFileUrl, type WebLocation } from '../../../did/address/web-location';
import { methodOf } from '../../../methods/registry';
import type { Fault } from '../../../protocol/api/publishing';
import type { Exchange } from '../../../network/exchange';
import { requireSettled, settledCount } from '../../identities/identity';
import type { OwnLog } from '../../identities/stored-log';
import { recordLook } from '../../looks/record-look';
import type { Wallet } from '../../wallet';
import type { Comparison } from '../comparison';
import { compareWithHost } from './compare-with-host';
import { staleFormerAddress } from './faults';
import { readText } from './served-file';
import { formerLocations, historyFilesAt, placeOf } from './site-files';
import { throughSource } from './source-view';
import { uploaderFor } from './uploaders/choose-uploader';
import { findTarget, type UploadTarget } from './uploaders/upload-targets';
import { whoisOnHost } from './whois';

/** Gives a warning for each that could not be updated. */
export async function updateFormerAddresses(wallet: Wallet, own: OwnLog): Promise<Fault[]> {
  const { version } = requireSettled(own.identity);
  const faults: Fault[] = [];
  for (const location of formerLocations(version)) {
    const target = await findTarget(wallet, own.identity, location);
    if (!target) continue;
    await update(wallet, own, location, target).catch((error: unknown) => {
      const url = didFileUrl(location, methodOf(version).logFileName);
      faults.push(staleFormerAddress(url, codedError(error).message));
    });
  }
  return faults;
}

/** Only where the old address still has an earlier part of this very log. */
async function update(
  wallet: Wallet,
  own: OwnLog,
  location: WebLocation,
  target: UploadTarget,
): Promise<void> {
  const { identity, log } = own;
  const exchange = wallet.exchange();
  const uploader = uploaderFor(target, location, () => exchange);
  const { url } = placeOf('whois', location, identity);
  const { source } = uploader;
  const startedAt = performance.now();
  const look = async (through: Exchange): Promise<[Comparison, string]> => [
    await compareWithHost(wallet, through, location, own, source?.isApart ? 'source' : 'site'),
    Object.values(identity.whois).includes(false) ? await readText(through, url) : '',
  ];
  const [{ finding, hosted, faults, hostAnswers }, whois] = await (source
    ? throughSource(source, exchange, look)
    : look(exchange));
  await recordLook(wallet, own, { at: wallet.platform.now(), startedAt, hostAnswers });
  if (finding !== 'behind' && finding !== 'current')
    throw new LogbookError('history_conflict', faults[0]?.cause ?? '');
  const { isTakenBack, unknown } = whoisOnHost(identity, whois);
  await uploader.upload({
    files: finding === 'behind' ? historyFilesAt(location, identity, hosted) : [],
    removals:
      isTakenBack && unknown.length === 0
        ? [{ ...placeOf('whois', location, identity), role: 'whois' }]
        : [],
    log: log.slice(0, settledCount(identity)),
    hosted,
    // They have left already, for the DID's present address.
    sending: (_count, send) => send(),
  });
}
