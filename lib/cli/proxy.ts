import { HttpsProxyAgent } from 'https-proxy-agent';
import { getProxyForUrl } from 'proxy-from-env';
import { LogbookError } from '../data/error';
import { defaultFetch } from '../network/default-fetch.node';
import type { Lookup } from '../network/name-lookup';

/** The default fetch, through the proxy that `HTTPS_PROXY` and `NO_PROXY` choose for each host. */
export function fetchByEnvironment(lookup?: Lookup): typeof fetch {
  let hasWarned = false;
  return defaultFetch(lookup, ({ href }) => {
    const proxy = getProxyForUrl(href);
    if (proxy === '') return undefined;
    // The setting is never printed, since it may hold a password.
    if (!URL.canParse(proxy) || !/^https?:/i.test(proxy))
      throw new LogbookError(
        'address_refused',
        'HTTPS_PROXY must be an http:// or https:// address.',
      );
    if (!hasWarned)
      console.error(
        'Note: a proxy resolves the names, so Logbook cannot refuse one that leads to a private address.',
      );
    hasWarned = true;
    return new HttpsProxyAgent(proxy);
  });
}
