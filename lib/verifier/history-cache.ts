import { MIB } from '../data/limits';
import type { History } from './history';

const MAX_CACHED_CHARACTERS = 32 * MIB;

interface Cached {
  history: History;
  fetchedAt: number;
  size: number;
}

/**
 * Keeps verified histories in memory. A DID is not fetched again within its `ttl`, and after that
 * only its new entries are verified.
 */
export class HistoryCache {
  /** The least recently stored first. */
  private readonly cached = new Map<string, Cached>();

  /** With `honoursTtl` off, the host is asked every time. */
  constructor(private readonly options: { honoursTtl?: boolean } = {}) {}

  /** @internal */
  recall(key: string, now: number): { history: History; isFresh: boolean } | undefined {
    const found = this.cached.get(key);
    if (!found) return undefined;
    const ttl =
      this.options.honoursTtl === false ? 0 : (found.history.versions.at(-1)?.control.ttl ?? 0);
    return {
      history: found.history,
      isFresh: now >= found.fetchedAt && now < found.fetchedAt + ttl * 1000,
    };
  }

  /** @internal */
  keep(key: string, history: History, now: number): void {
    this.cached.delete(key);
    if (history.error) return;
    this.cached.set(key, {
      history,
      fetchedAt: now,
      size: history.entries.reduce((sum, { text }) => sum + text.length, 0),
    });
    let total = [...this.cached.values()].reduce((sum, { size }) => sum + size, 0);
    for (const [oldest, { size }] of this.cached) {
      if (total <= MAX_CACHED_CHARACTERS) break;
      this.cached.delete(oldest);
      total -= size;
    }
  }
}
