import type { Exchange } from '../../../network/exchange';
import type { Fault } from '../../../protocol/api/publishing';
import { homeDidOf, keptMovesOf, requireIdentity, type Identity } from '../../identities/identity';
import { publishedDidOf } from '../../identities/published';
import { readIdentityWithLog, type OwnLogAt } from '../../identities/stored-log';
import { undefinedIfDamaged } from '../../storage/records';
import type { Wallet } from '../../wallet';
import { recordCheck } from '../comparison';
import { lookAtFiles, type FilesComparison } from './look-at-files';
import { lookWithSource } from './look-with-source';
import { locationOf } from './site-files';
import { uploaderFor } from './uploaders/choose-uploader';
import { exchangeForLogin } from './uploaders/consent';
import { findTarget } from './uploaders/upload-targets';
import type { Source } from './uploaders/uploader';

/**
 * Looks at each address that is kept up, and at where uploads to it go, and records what it finds.
 * Gives that of the address at which verifiers find the DID.
 */
export async function inspectHosts(
  wallet: Wallet,
  id: string,
  timeoutMs?: number,
): Promise<FilesComparison> {
  const own = await readIdentityWithLog(wallet, id);
  const { identity } = own;
  const exchange = wallet.exchange(timeoutMs);
  const inspect = async (did: string): Promise<FilesComparison> =>
    inspectWith(
      wallet,
      { ...own, did },
      exchange,
      await sourceApartOf(wallet, identity, did, exchange),
    );
  const former = keptMovesOf(identity).map(({ from }) => from);
  const [home, ...others] = await Promise.all([
    inspect(homeDidOf(identity)),
    ...former.map(inspect),
  ]);
  if (former.length === 0) return home;
  return others[former.indexOf(publishedDidOf(await requireIdentity(wallet, id)))] ?? home;
}

/** A damaged credential must not keep the site from being checked. */
export async function sourceApartOf(
  wallet: Wallet,
  identity: Identity,
  did: string,
  exchange: Exchange,
): Promise<Source | undefined> {
  const location = locationOf(identity, did);
  const target = await findTarget(wallet, identity, location).catch(undefinedIfDamaged);
  if (!target) return undefined;
  const allowed = await exchangeForLogin(wallet, target, exchange);
  const { source } = uploaderFor(target, location, () => allowed);
  return source?.isApart ? source : undefined;
}

/** `earlier` are the faults of what was tried just before. */
export async function inspectWith(
  wallet: Wallet,
  own: OwnLogAt,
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
