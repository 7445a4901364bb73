import { HistoryCache } from '../resolver/cache/history-cache';
import { verifiedLogs } from '../resolver/cache/in-memory';
import { Exchange } from '../network/exchange';
import { Queue } from './platform/queue';
import { archiveIn } from './storage/archive';
import { Store } from './storage/store';

/**
 * What every feature is handed. It holds nothing that matters in memory: the browser may stop the
 * worker at any moment.
 */
export class Wallet extends Store {
  /** Uploads wait for each other, or a slow one could put an older log over a newer. */
  readonly uploads = new Queue();
  /** The watch's rounds, so that no host is asked twice at once. */
  readonly rounds = new Queue();
  /** By DID and address, when the look that was last recorded began. */
  readonly lastLooks = new Map<string, number>();
  /** The wallet's own logs, and its hosts' copies of them. */
  readonly verified = verifiedLogs();
  /** What the resolver has seen of DIDs that the user asked about. */
  readonly histories = new HistoryCache({
    honoursTtl: false,
    store: archiveIn(() => this.records),
  });

  /** For addresses that the user chose, so those under `.localhost` are meant. */
  exchange(timeoutMs?: number): Exchange {
    const network = { fetch: this.platform.fetch, allowLocalhost: true };
    return new Exchange(network, timeoutMs);
  }
}
