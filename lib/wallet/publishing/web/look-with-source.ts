// A site lags behind its source: a repository that it is built from, or the server behind a cache.
// The source says whether something would be
// overwritten, and only the site says what is live.
import { codedError, type LogbookError } from '../../../data/error';
import type { Exchange } from '../../../network/exchange';
import type { Fault, Loss } from '../../../protocol/api/publishing';
import { settledOf } from '../../identities/identity';
import { publicationMark, siteOf } from '../../identities/published';
import { unionOf } from '../../identities/status-list';
import type { OwnLogAt } from '../../identities/stored-log';
import type { ListReading } from '../../looks/file-readings';
import { isStaleFileBesideLog } from '../../status/host-state';
import type { Wallet } from '../../wallet';
import type { Comparison } from '../comparison';
import { BUILDING, inSource, staleSource, unreadSource } from './faults';
import { lookAtFiles, type FilesComparison } from './look-at-files';
import { plannedFiles } from './site-files';
import { throughSource } from './source-view';
import type { Source } from './uploaders/uploader';

/** A build may take ten minutes, and the old files are cached for ten more. */
const BUILD_MS = 20 * 60_000;
/** What a site shows merely because it has not caught up. */
const LAG = [
  'not_found',
  'wrong_file',
  'old_log',
  'stale_file',
  'stale_list',
  'expiring_file',
  'unwanted_file',
  'witness_file_stale',
  'witness_file_ahead',
];

export async function lookWithSource(
  wallet: Wallet,
  exchange: Exchange,
  own: OwnLogAt,
  source: Source,
): Promise<FilesComparison> {
  const [site, reading] = await Promise.all([
    lookAtFiles(wallet, exchange, own),
    throughSource(source, exchange, (view) => lookAtFiles(wallet, view, own, 'source')),
  ]);
  if (!reading.found) return withSourceError(site, own, source, reading.error);
  const { found: stored, failedUrls, error } = reading;
  const withError = (found: FilesComparison): FilesComparison =>
    error ? withSourceError(found, own, source, error) : found;
  if (failedUrls.includes(siteOf(own.identity, own.did).url)) return withError(site);

  // What was read is a fact, whichever other file failed. It may be a thief's.
  const both: FilesComparison = {
    ...site,
    hostAnswers: [...site.hostAnswers, ...stored.hostAnswers],
    losses: lossesOfBoth(site, stored, failedUrls),
    removals: stored.removals,
    unwanted: inEither(site.unwanted, stored.unwanted),
    unread: inEither(site.unread, stored.unread),
    twinChanges: stored.twinChanges ?? site.twinChanges,
    carriedWhois: stored.carriedWhois ?? site.carriedWhois,
    lists: listsOfBoth(site.lists, stored.lists),
    // Other DIDs' entries come from the source. This DID's is gone only once both are without it.
    linkage: stored.linkage
      ? {
          ...stored.linkage,
          expiresAt: stored.linkage.expiresAt ?? site.linkage?.expiresAt ?? null,
        }
      : error && site.linkage,
  };
  const isOccupied = stored.losses.some(({ kind }) => kind === 'log');
  if (isOccupied && (stored.finding === 'ahead' || site.finding !== 'ahead')) {
    const faults = stored.faults.map((fault) => inSource(fault, source.name));
    return withError({
      ...both,
      faults,
      finding: stored.finding === 'ahead' ? 'ahead' : 'differs',
    });
  }
  if (site.finding === 'ahead') return withError(both);
  const faults =
    error ?? (await faultsBetween(wallet, own, source, site, stored).catch(codedError));
  if (!(faults instanceof Error)) return { ...both, faults };
  const stale = staleInSource(source, site, stored, failedUrls);
  return withSourceError({ ...both, faults: [...site.faults, ...stale] }, own, source, faults);
}

/** The site stands in for each file that the source fails to give. */
function lossesOfBoth(site: Comparison, stored: Comparison, failedUrls: string[]): Loss[] {
  const standIns = site.losses.filter(({ url }) => failedUrls.includes(url));
  const isJudgedOnSite = (url: string): boolean =>
    failedUrls.includes(url) &&
    (site.hostAnswers.length > 0 || standIns.some((loss) => loss.url === url));
  return [...stored.losses.filter(({ url }) => !isJudgedOnSite(url)), ...standIns];
}

/** What is out of date among the files that the source did give. */
function staleInSource(
  { name, build }: Source,
  site: Comparison,
  stored: Comparison,
  failedUrls: string[],
): Fault[] {
  const lacksLog = stored.faults.some(
    ({ code }) => code === 'old_log' || (build !== undefined && code === 'not_found'),
  );
  const files = stored.faults.filter(
    (fault) =>
      isStaleFileBesideLog(fault) &&
      !failedUrls.includes(fault.url ?? '') &&
      !site.faults.some(isSame(fault)),
  );
  return lacksLog && site.finding === 'current' ? [staleSource(name), ...files] : files;
}

function isSame(one: Fault): (other: Fault) => boolean {
  return (other) => one.cause === other.cause;
}

function inEither(site: string[] | undefined, stored: string[] = []): string[] | undefined {
  return site && [...new Set([...site, ...stored])];
}

/** Only the site says what is served, and a revocation in either counts. */
function listsOfBoth(site: ListReading[] = [], stored: ListReading[] = []): ListReading[] {
  return [...new Set([...site, ...stored].map(({ name }) => name))].map((name) => {
    const [served, inSource] = [site, stored].map((all) => all.find((each) => each.name === name));
    return {
      name,
      served: served?.served ?? null,
      seen: unionOf(served?.seen ?? [], inSource?.seen ?? []),
    };
  });
}

/** A build that was under way still is. */
function withSourceError(
  site: FilesComparison,
  { identity, did }: OwnLogAt,
  { name }: Source,
  error: LogbookError,
): FilesComparison {
  const { report, linkage } = siteOf(identity, did);
  const wasBuilding =
    report?.against === publicationMark(identity) &&
    report.faults.some(({ code }) => code === 'building');
  const isPassing = ['unreachable', 'timeout', 'rate_limited', 'http_error'].includes(error.code);
  const isWaiting = site.finding === 'behind' || site.finding === 'unavailable';
  const faults = wasBuilding && isPassing && isWaiting ? whileBuilding(site.faults) : site.faults;
  return {
    ...site,
    faults: [...faults, unreadSource(name, error)],
    // This DID's entry is not gone from a source that was not read.
    linkage: site.linkage && {
      ...site.linkage,
      expiresAt: site.linkage.expiresAt ?? linkage?.expiresAt ?? null,
    },
    sourceError: error,
  };
}

async function faultsBetween(
  wallet: Wallet,
  { identity, did }: OwnLogAt,
  { name, build }: Source,
  site: Comparison,
  built: Comparison,
): Promise<Fault[]> {
  const inSourceToo = built.faults.filter(isStaleFileBesideLog);
  const siteOnly = site.faults.filter((fault) => !inSourceToo.some(isSame(fault)));
  const faults = [...siteOnly, ...inSourceToo];
  // Some servers take uploads at an address that shows nothing.
  const lacksLog = build ? built.finding !== 'current' : built.finding === 'behind';
  if (site.finding === 'current' && !siteOnly.some(isStaleFileBesideLog))
    return lacksLog ? [staleSource(name), ...faults] : faults;
  if (!build) return faults;

  const files = settledOf(identity) ? await plannedFiles(wallet, identity, did) : [];
  const obstacles = await build.obstacles(files);
  if (built.finding !== 'current') return [...faults, ...obstacles];
  const explained = ['not_found', 'old_log', 'redirected'];
  const unexplained = faults.filter(({ code }) => !explained.includes(code));
  if (obstacles.length > 0) return [...obstacles, ...unexplained];
  const isLag =
    site.finding === 'current'
      ? siteOnly.some(({ code }) => LAG.includes(code))
      : site.finding !== 'unavailable' || LAG.includes(site.faults[0]?.code ?? '');
  if (!isLag) return faults;
  return (site.hostTime ?? wallet.platform.now()) - (await build.changedAt()) > BUILD_MS
    ? [...unexplained, build.overdue]
    : [...whileBuilding(siteOnly), ...inSourceToo];
}

function whileBuilding(faults: Fault[]): Fault[] {
  return [BUILDING, ...faults.filter(({ code }) => !LAG.includes(code))];
}
