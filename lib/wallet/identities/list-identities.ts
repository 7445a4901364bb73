import type { IdentityListing } from '../../protocol/api/identities';
import type { Params } from '../../protocol/wallet-api';
import type { Wallet } from '../wallet';
import { allSummaries } from './summary-index';

export async function listIdentities(
  wallet: Wallet,
  { search, limit }: Params<'identities.list'>,
): Promise<IdentityListing> {
  const { summaries, damaged } = await allSummaries(wallet);
  const wanted = search.trim().toLowerCase();
  const found =
    wanted === ''
      ? summaries
      : summaries.filter(({ name, did, address }) =>
          `${name} ${did} ${address}`.toLowerCase().includes(wanted),
        );
  return {
    identities: found.slice(0, limit),
    found: found.length,
    total: summaries.length,
    damaged: damaged.length,
  };
}
