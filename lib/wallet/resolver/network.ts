import type { DidUrl } from '../../did/address/did-url';
import { originOf } from '../../did/address/web-location';
import { viaOf } from '../../lookup/look-up';
import { locationOfDid } from '../../resolver/did-location';
import type { Network } from '../../resolver/options';
import { readSettings } from '../storage/settings';
import type { Wallet } from '../wallet';

/** The way to other people's DIDs, by the user's settings. */
export async function networkFor(wallet: Wallet): Promise<Network> {
  const { sidetreeNode, sidetreeMethod, gateway } = await readSettings(wallet);
  return {
    fetch: wallet.platform.fetch,
    cache: wallet.histories,
    sidetreeNode: sidetreeNode || undefined,
    sidetreeMethod,
    gateway: gateway || undefined,
  };
}

/** What the browser must be allowed to read for a DID to resolve. */
export function hostOf(url: DidUrl, network: Network): string | undefined {
  const location = locationOfDid(url);
  return viaOf(url, network) ?? (location && originOf(location));
}
