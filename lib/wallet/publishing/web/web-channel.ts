import { codedError } from '../../../data/error';
import { didFileUrl, originOf } from '../../../did/address/web-location';
import { methodOf } from '../../../methods/registry';
import { fetchHistory } from '../../../resolver/sources/fetch-history';
import { requireDid, requireHead } from '../../../resolver/history/history';
import type { Exchange } from '../../../network/exchange';
import { requireIdentity, servedCount, settledCount, settledOf } from '../../identities/identity';
import { readIdentityWithLog } from '../../identities/stored-log';
import { readAssessment } from '../../status/identity-views';
import type { Channel, QuickCheck } from '../channel';
import { noteDownload } from '../comparison';
import { hostTimeAt } from './host-clock';
import { unchangedTail } from './host-tail';
import { inspectHost, sourceApartOf } from './inspect-host';
import { requireNothingLost } from './losses';
import { publish, requireTimely } from './publish';
import {
  formerLocations,
  locationOf,
  plannedFiles,
  requireWitnessed,
  unwantedUrlsOf,
} from './site-files';
import { throughSource } from './source-view';
import { suggestedRepositories } from './uploaders/github/set-up';
import { findTarget } from './uploaders/upload-targets';
import { notifyWatchers } from './watchers';

/** A host that is down must not hold up a download for long. */
const DOWNLOAD_TIMEOUT_MS = 3000;

/** For a DID whose log is a file at its own address. */
export const webChannel: Channel = {
  inspect: inspectHost,
  announce: notifyWatchers,

  async quickCheck(wallet, identity, timeoutMs) {
    const exchange = wallet.exchange(timeoutMs);
    const quickCheck = (through: Exchange): Promise<QuickCheck | undefined> =>
      unchangedTail(wallet, identity, through);
    const [site, source] = [
      await quickCheck(exchange),
      await sourceApartOf(wallet, identity, exchange),
    ];
    if (!site || !source) return site;
    // A site that looks unchanged may not have caught up with its source yet.
    const stored = await throughSource(source, exchange, quickCheck).catch(codedError);
    return stored === undefined || stored instanceof Error ? undefined : site;
  },
  readClock: (wallet, identity) =>
    hostTimeAt(
      wallet,
      didFileUrl(locationOf(identity), methodOf(identity.head.version).logFileName),
    ),
  isPublished: () => true,
  publish,

  async fetchHistory(wallet, method, did) {
    const history = await fetchHistory(method, did, wallet.exchange(), Infinity);
    requireHead(history);
    requireDid(history, did);
    return history;
  },

  async guardDownload(wallet, id) {
    await inspectHost(wallet, id, DOWNLOAD_TIMEOUT_MS);
    const identity = await requireIdentity(wallet, id);
    // What was seen before still counts where the host does not answer now.
    requireNothingLost(identity, (await readAssessment(wallet, identity)).losses, 'downloaded');
  },

  async export(wallet, id) {
    const { identity, log } = await readIdentityWithLog(wallet, id);
    const files = await plannedFiles(wallet, identity);
    requireTimely(identity, { hosted: servedCount(identity) }, wallet.platform.now());
    await requireWitnessed(wallet, { identity, log });
    await noteDownload(wallet, id, settledCount(identity));
    return files.map(({ path, url, write }) => ({ path, url, content: write(log) }));
  },

  async view(wallet, identity) {
    const settled = settledOf(identity);
    const { version } = settled ?? identity.head;
    const location = locationOf(identity);

    const files = settled ? await plannedFiles(wallet, identity) : [];
    const target = await findTarget(wallet, identity, location);

    const formerLogUrls = formerLocations(version).map((former) =>
      didFileUrl(former, methodOf(version).logFileName),
    );
    return {
      files: files.map(({ path, url }) => ({ path, url })),
      formerLogUrls,
      unwantedUrls: unwantedUrlsOf(identity, files),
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
