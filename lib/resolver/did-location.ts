import { unlessRefused } from '../data/error';
import { isWebAddress, locationsAround } from '../did/address/typed-address';
import { parseDidUrl, type DidUrl } from '../did/address/did-url';
import { isLocalhost, originOf, type WebLocation } from '../did/address/web-location';
import { methodOfDid } from '../methods/registry';
import { locationOfDidWeb } from './sources/did-web';

/** The web location that resolving a DID starts at, if it has one. */
export function locationOfDid({ did, method }: DidUrl): WebLocation | undefined {
  return unlessRefused(() =>
    method === 'web' ? locationOfDidWeb(did) : methodOfDid(did)?.hosting?.locate(did),
  );
}

export function isLocalDid(url: DidUrl): boolean {
  return isLocalhost(locationOfDid(url)?.host ?? '');
}

/** The host that is asked first about a typed DID or address. */
export function originToAsk(typed: string): string | undefined {
  const location = unlessRefused(() =>
    isWebAddress(typed) ? locationsAround(typed)[0] : locationOfDid(parseDidUrl(typed.trim())),
  );
  return location && originOf(location);
}
