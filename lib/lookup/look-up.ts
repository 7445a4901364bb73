import { codedError, LogbookError, type Problem } from '../data/error';
import { parseDidUrl, type DidUrl } from '../did/address/did-url';
import { isWebAddress } from '../did/address/typed-address';
import { methodOfDid } from '../methods/registry';
import { Exchange } from '../network/exchange';
import { isLocalDid } from '../resolver/did-location';
import { findDidAt } from '../resolver/find-did';
import type { History } from '../resolver/history/history';
import { compareAndRemember, type LastSeenStore } from '../resolver/history/last-seen';
import type { Network, ResolveOptions } from '../resolver/options';
import type { Resolution } from '../resolver/resolution';
import { resolveUrl } from '../resolver/resolve';
import { slashAdvice } from '../resolver/sources/did-web';
import { nodeFor } from '../resolver/sources/ledger-node';
import { resourceAt, type Resource } from './dereference';
import { checkLinkedDomains, type DomainCheck } from './linked-domains';

/** All that can be said about a DID URL or an address that a person has typed. Each part is there if it was reached. */
export interface LookUp {
  /** What was looked up: the typed DID URL, or the DID at a typed address. */
  url?: DidUrl;
  history?: History;
  resolution?: Resolution;
  resource?: Resource;
  error?: LogbookError;
  warnings: Problem[];
}

export interface LookUpOptions extends ResolveOptions {
  /** Drops what is remembered of the DID first, so that the host's history is taken as it is. */
  forgets?: boolean;
}

export async function lookUp(
  typed: string,
  given: LookUpOptions,
  memory: LastSeenStore,
): Promise<LookUp> {
  const found: LookUp = { warnings: [] };
  try {
    const { did, warnings } = isWebAddress(typed)
      ? await findDidAt(typed, given)
      : { did: typed.trim(), warnings: [] };
    const url = (found.url = parseDidUrl(did));
    found.warnings.push(...warnings);
    // Someone who asks for a local DID means it. Any other DID must not lead to this computer.
    const network = { ...given, allowLocalhost: isLocalDid(url) };
    const exchange = new Exchange({
      ...network,
      allowLocalhost: network.allowLocalhost || viaOf(url, given) !== undefined,
    });
    if (given.forgets) await given.cache?.forget(url.did);
    found.resolution = await resolveUrl(
      url,
      exchange,
      given,
      (history) => (found.history = history),
    );
    const { warnings: own } = found.resolution;
    const changes = await compareAndRemember(found.history?.versions ?? [], memory, given.forgets);
    found.warnings.push(
      ...changes.filter(({ code }) => !own.some((each) => each.code === code)),
      ...own,
    );
    found.resource = await resourceAt(url, found.resolution, network);
  } catch (error) {
    const { code, message } = (found.error = codedError(error));
    const advice = found.url && slashAdvice(found.url);
    if (advice) found.error = new LogbookError(code, `${message} ${advice}`, { cause: error });
  }
  return found;
}

/** For a plain DID only: what an earlier version or a former address claimed says nothing today. */
export async function lookUpDomains(
  { url, history, resolution }: LookUp,
  network: Network,
): Promise<DomainCheck[] | undefined> {
  const isPlain = url?.path === '' && url.query.size === 0 && url.fragment === undefined;
  if (!isPlain || resolution?.document?.id !== url.did || resolution.metadata.deactivated)
    return undefined;
  return checkLinkedDomains(resolution.document, history ? { history } : { resolution }, {
    ...network,
    allowLocalhost: isLocalDid(url),
  });
}

/** The node or gateway, named by the user, through which a DID is resolved. */
export function viaOf({ did }: DidUrl, network: Network): string | undefined {
  const relay = methodOfDid(did)?.relay;
  return relay === 'sidetreeNode' ? nodeFor(did, network) : relay && network[relay];
}
