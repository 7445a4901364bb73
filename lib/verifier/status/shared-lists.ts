// The status lists that all checks with one `HistoryCache` share.
import { LRUCache } from 'lru-cache';
import { MIB } from '../../data/limits';
import { heapSizeOf } from '../../resolver/cache/heap-size';
import type { HistoryCache } from '../../resolver/cache/history-cache';
import type { StatusList } from './list-format';

/** The longest that a revocation can stay unseen on this account. */
const MAX_AGE_MS = 5 * 60_000;
const MAX_BYTES = 64 * MIB;
/** What a record takes besides its bits and its texts. */
const RECORD_BYTES = 2048;

export interface DatedList {
  list: StatusList;
  /** When its signer says that it ends, in milliseconds. */
  endsAt: number;
}

const byCache = new WeakMap<HistoryCache, SharedLists>();

export class SharedLists {
  private readonly kept = new LRUCache<string, { list: StatusList; from: number; until: number }>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ list: { bits, ...rest } }, name) =>
      RECORD_BYTES + bits.length + heapSizeOf([name, rest]),
  });
  private readonly reading = new Map<string, Promise<StatusList>>();

  private constructor(private readonly maxAge: number) {}

  static of(cache: HistoryCache): SharedLists {
    const lists = byCache.get(cache) ?? new SharedLists(cache.honoursTtl ? MAX_AGE_MS : 0);
    byCache.set(cache, lists);
    return lists;
  }

  get(name: string, read: () => Promise<DatedList>): Promise<StatusList> {
    // Another check's reading may fail for that check's own deadline or bounds.
    return this.reading.get(name)?.catch(() => this.share(name, read)) ?? this.share(name, read);
  }

  private share(name: string, read: () => Promise<DatedList>): Promise<StatusList> {
    const [kept, now] = [this.kept.get(name), Date.now()];
    if (kept && now >= kept.from && now < kept.until) return Promise.resolve(kept.list);
    const reading =
      this.reading.get(name) ?? this.keep(name, read, now).finally(() => this.reading.delete(name));
    this.reading.set(name, reading);
    return reading;
  }

  private async keep(
    name: string,
    read: () => Promise<DatedList>,
    from: number,
  ): Promise<StatusList> {
    const { list, endsAt } = await read();
    const until = Math.min(endsAt, from + Math.min(this.maxAge, list.ttl ?? Infinity));
    // A text that was cut from a file keeps all of that file in memory.
    const { bits, ...rest } = list;
    if (until > from)
      this.kept.set(structuredClone(name), {
        list: { bits, ...structuredClone(rest) },
        from,
        until,
      });
    return list;
  }
}
