import { originOf } from '../../../did/address/web-location';
import type { Exchange } from '../../../network/exchange';
import type { Loss } from '../../../protocol/api/publishing';
import { requireDid, requireHead } from '../../../resolver/history/history';
import { fetchHistory } from '../../../resolver/sources/fetch-history';
import {
  homeDidOf,
  keptMovesOf,
  requireIdentity,
  requireKeptDid,
  settledCount,
  settledOf,
  type Identity,
} from '../../identities/identity';
import { publishedDidOf, servedCount, siteOf } from '../../identities/published';
import { readIdentityWithLog } from '../../identities/stored-log';
import { readAssessment } from '../../status/identity-views';
import type { Channel, QuickCheck } from '../channel';
import { noteDownload } from '../comparison';
import { hostTimeAt } from './host-clock';
import { unchangedTail } from './host-tail';
import { inspectHosts, sourceApartOf } from './inspect-host';
import { isOfUnreadFile, requireNothingLost } from './losses';
import { publish, requireTimely, requireTurnOf } from './publish';
import { locationOf, plannedFiles, requireWitnessed, unwantedUrlsOf } from './site-files';
import { throughSource } from './source-view';
import { suggestedRepositories } from './uploaders/github/set-up';
import { findTarget } from './uploaders/upload-targets';
import { notifyWatchers } from './watchers';

/** A host that is down must not hold up a download for long. */
const DOWNLOAD_TIMEOUT_MS = 3000;

/** For a DID whose log is a file at its own address. */
export const webChannel: Channel = {
  inspect: inspectHosts,
  announce: notifyWatchers,

  async quickCheck(wallet, identity, timeoutMs) {
    if (keptMovesOf(identity).length > 0) return undefined;
    const exchange = wallet.exchange(timeoutMs);
    const quickCheck = (through: Exchange): Promise<QuickCheck | undefined> =>
      unchangedTail(wallet, identity, through);
    const [site, source] = [
      await quickCheck(exchange),
      await sourceApartOf(wallet, identity, homeDidOf(identity), exchange),
    ];
    if (!site || !source) return site;
    // A site that looks unchanged may not have caught up with its source yet.
    const { found, error } = await throughSource(source, exchange, quickCheck);
    return found && !error ? site : undefined;
  },
  readClock: (wallet, identity) =>
    hostTimeAt(wallet, siteOf(identity, publishedDidOf(identity)).url),
  isPublished: () => true,
  publish,

  async fetchHistory(wallet, method, did) {
    const history = await fetchHistory(method, did, wallet.exchange(), Infinity);
    requireHead(history);
    requireDid(history, did);
    return history;
  },

  async guardDownload(wallet, id, former) {
    const look = async (timeoutMs?: number): Promise<[Identity, Loss[]]> => {
      await inspectHosts(wallet, id, timeoutMs);
      const identity = await requireIdentity(wallet, id);
      const did = requireKeptDid(identity, former);
      requireTurnOf(identity, did);
      // What was seen before still counts where the host does not answer now.
      return [identity, (await readAssessment(wallet, identity)).hostAt(did).losses];
    };
    let [identity, losses] = await look(DOWNLOAD_TIMEOUT_MS);
    // A file may only be slow, so it gets the full time, unless it has a leave and its host is silent.
    const isSilent = siteOf(identity, requireKeptDid(identity, former)).silence !== null;
    const givenUp = isSilent ? identity.hosts.overwritable : [];
    if (losses.some((loss) => isOfUnreadFile(loss) && !givenUp.includes(loss.mark)))
      [identity, losses] = await look();
    requireNothingLost(identity, losses, 'downloaded');
  },

  async export(wallet, id, former) {
    const { identity, log } = await readIdentityWithLog(wallet, id);
    const did = requireKeptDid(identity, former);
    const files = await plannedFiles(wallet, identity, did);
    requireTimely(identity, { hosted: servedCount(identity, did) }, wallet.platform.now());
    await requireWitnessed(wallet, { identity, log });
    await noteDownload(wallet, id, settledCount(identity));
    return files.map(({ path, url, write }) => ({ path, url, content: write(log) }));
  },

  async view(wallet, identity, did) {
    const location = locationOf(identity, did);
    const files = settledOf(identity) ? await plannedFiles(wallet, identity, did) : [];
    const target = await findTarget(wallet, identity, location);
    return {
      files: files.map(({ path, url }) => ({ path, url })),
      unwantedUrls: unwantedUrlsOf(identity, did, files),
      uploads: target
        ? {
            url: target.url,
            username: target.username,
            protocol: target.protocol,
            isDemo: target.isDemo,
            ...(target.protocol === 'github' && { site: target.site }),
          }
        : null,
      defaultUploadUrl: `${originOf(location)}/`,
      suggestedRepositories: suggestedRepositories(location),
    };
  },
};
