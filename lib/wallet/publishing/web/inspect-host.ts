import type { Fault } from '../../../protocol/api/publishing';
import type { Exchange } from '../../../network/exchange';
import type { Identity } from '../../identities/identity';
import { readIdentityWithLog, type OwnLog } from '../../identities/stored-log';
import { undefinedIfDamaged } from '../../storage/records';
import type { Wallet } from '../../wallet';
import { recordCheck } from '../comparison';
import { lookAtFiles, type FilesComparison } from './look-at-files';
import { lookWithSource } from './look-with-source';
import { locationOf } from './site-files';
import { uploaderFor } from './uploaders/choose-uploader';
import { findTarget } from './uploaders/upload-targets';
import type { Source } from './uploaders/uploader';

/** Looks at the DID's own address, and at where uploads to it go, and records what it finds. */
export async function inspectHost(
  wallet: Wallet,
  id: string,
  timeoutMs?: number,
): Promise<FilesComparison> {
  const own = await readIdentityWithLog(wallet, id);
  const exchange = wallet.exchange(timeoutMs);
  return inspectWith(wallet, own, exchange, await sourceApartOf(wallet, own.identity, exchange));
}

/** A damaged credential must not keep the site from being checked. */
export async function sourceApartOf(
  wallet: Wallet,
  identity: Identity,
  exchange: Exchange,
): Promise<Source | undefined> {
  const location = locationOf(identity);
  const target = await findTarget(wallet, identity, location).catch(undefinedIfDamaged);
  const source = target && uploaderFor(target, location, () => exchange).source;
  return source?.isApart ? source : undefined;
}

/** `earlier` are the faults of what was tried just before. */
export async function inspectWith(
  wallet: Wallet,
  own: OwnLog,
  exchange: Exchange,
  source: Source | undefined,
  earlier: Fault[] = [],
): Promise<FilesComparison> {
  const startedAt = performance.now();
  const look = await (source
    ? lookWithSource(wallet, exchange, own, source)
    : lookAtFiles(wallet, exchange, own));
  const found = { ...look, faults: [...look.faults, ...earlier] };
  await recordCheck(wallet, own, found, startedAt);
  return found;
}
