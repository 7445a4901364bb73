import type { SiteView } from '../../protocol/api/sites';
import type { Wallet } from '../wallet';
import type { Visitor } from './caller';
import { connectedIdentityOf, connectionsApart, isBlocked } from './connections';
import { findPrivateSite } from './private-sites';
import { siteIdOf, sites } from './site-records';

export async function siteViewOf(wallet: Wallet, visitor: Visitor): Promise<SiteView> {
  const { origin, context } = visitor;
  const id = siteIdOf(origin);
  return {
    origin,
    context,
    isBlocked: await isBlocked(wallet, visitor),
    isBlockedInPrivate: (await findPrivateSite(wallet, origin))?.isBlocked ?? false,
    connectedTo: (await connectedIdentityOf(wallet, visitor)) ?? null,
    connectedApart: await connectionsApart(wallet, origin),
    knownDids: (await wallet.records.get(sites, id))?.knownDids ?? [],
  };
}
