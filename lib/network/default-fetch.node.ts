import type { Agent } from 'node:http';
import { onDemand } from '../data/on-demand';
import type { Lookup } from './name-lookup';

const transport = onDemand(() => import('./vetted-fetch.node'));

/** `vettedFetch`, loaded at the first request: a program that makes none is spared Node's HTTP, TLS and zlib. */
export function defaultFetch(
  lookup?: Lookup,
  proxyFor?: (url: URL) => Agent | undefined,
): typeof fetch {
  return async (input, init) => (await transport()).vettedFetch(lookup, proxyFor)(input, init);
}
