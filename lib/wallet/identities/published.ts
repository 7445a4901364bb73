// How far a DID's log has got beyond the wallet.
import { multihashOf } from '../../crypto/hash';
import { canonicalJson } from '../../data/canonical-json';
import { methodOf } from '../../methods/registry';
import { addressIn, addressUrlOf, type Address } from './address';
import { homeDidOf, keptDidsOf, keptMovesOf, settledOf, type Identity } from './identity';

/** The name under which verifiers find the DID: a former one, until the new address serves the move. */
export function publishedDidOf(identity: Identity): string {
  const [home, moves] = [homeDidOf(identity), keptMovesOf(identity)];
  // An address that the DID returns to may still have a log from its first stay.
  const isServed = (did: string, since = 0): boolean => {
    const version = siteOf(identity, did).served?.version;
    return version?.document.id === did && version.number >= since;
  };
  if (isServed(home, moves[0]?.number)) return home;
  return moves.find(({ from }) => isServed(from))?.from ?? home;
}

/** No entry that names the present address has left the wallet, so nothing can depend on that name. */
export function isHomeUnused(identity: Identity): boolean {
  return releasedCount(identity) < (identity.head.past.moves.at(-1)?.number ?? 1);
}

/** What an address of the DID has shown. */
export function siteOf(identity: Identity, did = homeDidOf(identity)): Address {
  return addressIn(identity.hosts, addressUrlOf(methodOf(identity.head.version), did));
}

export function keptUrlsOf(identity: Identity): string[] {
  return keptDidsOf(identity).map((did) => siteOf(identity, did).url);
}

/** How many of the wallet's entries resolved at an address, when a log last did. */
export function servedCount(identity: Identity, did = homeDidOf(identity)): number {
  const { shownLog, served } = siteOf(identity, did);
  const count = served?.version.number ?? 0;
  return shownLog && shownLog.entries > 0 ? Math.min(count, shownLog.shared) : count;
}

/** How many entries someone else may have. */
export function releasedCount({ released, hosts }: Identity): number {
  return Math.max(
    released.downloaded,
    released.uploaded,
    ...hosts.addresses.map(({ newest }) => newest),
  );
}

/** Changes whenever the files that the host should have do. */
export function publicationMark(identity: Identity): string {
  const lists = identity.statusLists.map(({ name, revoked }) => [name, revoked.length]);
  return multihashOf(
    canonicalJson([settledOf(identity)?.version.versionId ?? '', identity.whois, ...lists]),
  );
}
