import { codedError, type LogbookError } from '../../data/error';
import { printable } from '../../data/printable';
import { didFileUrl, withoutEndSlashes } from '../../did/address/web-location';
import { isWebWatcher } from '../../did/log/version';
import { hostingOf, type DidMethod } from '../../did/method/method';
import { requireAllowedUrl, type Exchange } from '../../network/exchange';
import type { Download, Downloader } from '../cache/history-cache';
import { knownOf, learnFrom, requireNoFork, withWarnings } from '../cache/known';
import {
  isHistoryOf,
  readUnwitnessedHistory,
  withWitnesses,
  type History,
} from '../history/history';
import type { Network } from '../options';
import { NOT_FOUND_CODES } from '../resolution';
import { fetchLog, logIn } from './fetch-log';

/** A DID's history, from its address and the cache. Whether it is that DID's is for the caller to check. */
export async function fetchHistory(
  method: DidMethod,
  did: string,
  exchange: Exchange<Network>,
  now: number,
): Promise<History> {
  const { cache } = exchange.network;
  const download = downloaderOf(method, did, exchange, now);
  if (cache) return cache.fresh(did, now) ?? cache.refresh(did, now, download);
  const { history, watcherWarning, forkedAt } = await download({});
  requireNoFork({ forkedAt });
  return withWarnings(history, watcherWarning ? [watcherWarning] : []);
}

/** Asks the host within the `ttl`, at the rate that the cache allows. */
export async function fetchLaterHistory(
  method: DidMethod,
  did: string,
  seen: History,
  exchange: Exchange<Network>,
): Promise<History | undefined> {
  return exchange.network.cache?.later(did, seen, downloaderOf(method, did, exchange, Date.now()));
}

function downloaderOf(
  method: DidMethod,
  did: string,
  exchange: Exchange<Network>,
  now: number,
): Downloader {
  const { gateway, allowLocalhost = false } = exchange.network;
  const hosting = hostingOf(method);
  const location = hosting.locate(did);
  const url =
    (gateway !== undefined && hosting.gatewayUrl?.(gateway, did)) ||
    didFileUrl(location, method.logFileName);
  // Before the cache answers, since it may be shared with a caller who allows more.
  requireAllowedUrl(url, allowLocalhost);

  const fetchWitnessFile = async (name: string): Promise<Uint8Array | undefined> =>
    (await exchange.getIfPresent(didFileUrl(location, name)))?.body;

  async function fromHost(known: History | undefined, knownEtag?: string): Promise<Download> {
    const { log, etag } = await fetchLog(url, exchange, known, knownEtag);
    if (known && log === undefined) return { history: known, etag };
    const served = await readUnwitnessedHistory(log ?? '', now, known);
    return { history: await withWitnesses(served, fetchWitnessFile, known), etag };
  }

  return async ({ history: known, etag }) => {
    try {
      return await fromHost(known, etag);
    } catch (error) {
      const failure = codedError(error);
      const copy = NOT_FOUND_CODES.includes(failure.code)
        ? await askWatchers(method, did, known, exchange, failure)
        : undefined;
      if (copy) return copy;
      throw error;
    }
  };
}

const MAX_WATCHERS = 4;
const WATCHER_TIMEOUT_MS = 10_000;

/** The longest valid copy at the watchers that the caller, or the known history, names. */
async function askWatchers(
  method: DidMethod,
  did: string,
  known: History | undefined,
  host: Exchange<Network>,
  hostFailure: LogbookError,
): Promise<Download | undefined> {
  const scid = method.resolving?.watchedScidOf?.(did);
  const watchers = host.network.watchers ?? known?.versions.at(-1)?.control.watchers ?? [];
  if (scid === undefined) return undefined;
  // The host may have used up the caller's deadline.
  const exchange = host.overtime(WATCHER_TIMEOUT_MS);

  async function copyAt(watcher: string): Promise<Download[]> {
    const base = withoutEndSlashes(watcher);
    const urlOf = (name: string): string => `${base}/${name}?scid=${scid}`;
    try {
      const log = logIn(await exchange.send(urlOf('log')), urlOf('log'));
      const history = await withWitnesses(
        await readUnwitnessedHistory(log, Date.now(), known),
        async () => (await exchange.getIfPresent(urlOf('witness')))?.body,
        known,
      );
      if (history.error || !isHistoryOf(history, did)) return [];
      const message = `${hostFailure.message} This log comes from the watcher ${printable(watcher)}. It is verified, but may lack later entries, and does not show that the host ever served it.`;
      return [{ history, watcherWarning: { code: 'from_watcher', message } }];
    } catch (error) {
      codedError(error);
      return [];
    }
  }

  const asked = watchers.filter(isWebWatcher).slice(0, MAX_WATCHERS);
  const copies = (await Promise.all(asked.map(copyAt))).flat();
  const [longest] = copies.sort((a, b) => b.history.versions.length - a.history.versions.length);
  // Whoever holds a replaced update key can make the longer branch.
  const best = longest && knownOf(longest.history);
  const partings = copies.flatMap(
    ({ history }) => (best && learnFrom(history, best)?.forkedAt) ?? [],
  );
  if (!longest || partings.length === 0) return longest;
  const forkedAt = Math.min(...partings);
  if (forkedAt === 1) requireNoFork({ forkedAt });
  const versions = longest.history.versions.slice(0, forkedAt - 1);
  return { ...longest, history: { ...longest.history, versions }, forkedAt };
}
