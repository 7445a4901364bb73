import { parseDidUrl } from '../../did/address/did-url';
import { isLocalDid } from '../../resolver/did-location';
import type { Network } from '../../resolver/options';
import { listsOnNetwork, type ListSource } from './status-lists';

/** For a file that a person brings. Only an issuer on this computer may have its list here too. */
export function listsForPeople(network: Network): ListSource {
  const local = listsOnNetwork({ ...network, allowLocalhost: true });
  const remote = listsOnNetwork({ ...network, allowLocalhost: false });
  return {
    cache: network.cache,
    fetch: (reference, issuer) =>
      (isLocalDid(parseDidUrl(issuer)) ? local : remote).fetch(reference, issuer),
  };
}
