import { codedError, LogbookError } from '../data/error';
import { onDemand } from '../data/on-demand';
import { parseDidUrl, type DidUrl } from '../did/address/did-url';
import type { DidMethod } from '../did/method/method';
import { loadMethodOfDid, METHOD_NAMES } from '../methods/load-method';
import { Exchange } from '../network/exchange';
import type { History } from './history/history';
import {
  selectionIn,
  withSelection,
  type Network,
  type ResolveOptions,
  type Selection,
} from './options';
import { failureOf, resultOf, type DidResolutionResult, type Resolution } from './resolution';
import { resolveDidWeb } from './sources/did-web';
import { resolveHosted } from './sources/hosted';
import { resolveDidJwk, resolveDidKey } from './sources/key-dids';
import { fetchLinkedFile } from './sources/linked-files';
import { resolveThinly } from './sources/trusted-gateway';

/** The shape that the `did-resolver` package takes. */
export type ResolverRegistry = Record<
  string,
  (
    did: string,
    parsed?: { didUrl: string },
    resolver?: unknown,
    options?: Selection,
  ) => Promise<DidResolutionResult>
>;

const ledgerNode = onDemand(() => import('./sources/ledger-node'));

const METHODS_WITHOUT_HISTORY = new Map([
  ['key', (did: string): Promise<Resolution> => Promise.resolve(resolveDidKey(did))],
  ['jwk', (did: string): Promise<Resolution> => Promise.resolve(resolveDidJwk(did))],
  ['web', resolveDidWeb],
]);

/** Resolves a DID, or the version that its query selects. A path must exist. Failures are in the result. */
export async function resolve(
  didUrl: string,
  options: ResolveOptions = {},
): Promise<DidResolutionResult> {
  try {
    const url = withSelection(parseDidUrl(didUrl), options);
    const resolution = await resolveUrl(url, new Exchange(options), options);
    if (url.path !== '') await fetchLinkedFile(url, resolution, new Exchange(options));
    return resultOf(resolution);
  } catch (error) {
    return failureOf(codedError(error));
  }
}

export function getResolver(options: ResolveOptions = {}): ResolverRegistry {
  const names = [...METHOD_NAMES, ...METHODS_WITHOUT_HISTORY.keys()];
  const resolver: ResolverRegistry[string] = (did, parsed, _resolver, given) =>
    resolve(parsed?.didUrl ?? did, { ...options, ...selectionIn(given) });
  return Object.fromEntries(names.map((name) => [name, resolver]));
}

/** The method of a DID whose whole history can be fetched. */
export async function hostedMethodOf(url: DidUrl): Promise<DidMethod | undefined> {
  const method = METHODS_WITHOUT_HISTORY.has(url.method) ? undefined : await loadMethodOfDid(url);
  return method?.hosting && method;
}

export async function resolveUrl(
  url: DidUrl,
  exchange: Exchange<Network>,
  options: ResolveOptions = {},
  onHistory?: (history: History) => void,
): Promise<Resolution> {
  const hosted = await hostedMethodOf(url);
  const thinUrl = hosted && options.thinResolver && hosted.resolving?.thinUrl;
  if (thinUrl) return resolveThinly(thinUrl, url, exchange, options);
  if (hosted) return resolveHosted(hosted, url, exchange, options, onHistory);
  refuseVersionQuery(url);
  return (
    METHODS_WITHOUT_HISTORY.get(url.method)?.(url.did, exchange) ??
    (await ledgerNode()).resolveOnLedger(await loadMethodOfDid(url), url.did, exchange)
  );
}

/** For a DID without a history. */
export function refuseVersionQuery({ query, method }: DidUrl): void {
  if ([...query.keys()].some((name) => name.startsWith('version'))) {
    throw new LogbookError('not_found', `A did:${method} DID has no versions to choose from.`);
  }
}
