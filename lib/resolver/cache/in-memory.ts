import { LRUCache } from 'lru-cache';
import type { Known } from './known';
import { MIB } from '../../data/limits';
import type { History } from '../history/history';

const MAX_HEADS = 100_000;

export interface Remembered extends Known {
  /** The store's generation that this belongs to. Absent until the store is seen to hold it. */
  generation?: { name: string | undefined };
  /** When the host last served all that was known. */
  confirmedAt?: number;
  /** What the host called the file then. */
  etag?: string;
  /** When a request within the `ttl` last brought nothing. */
  askedInVainAt?: number;
}

/** Heads outlast histories, so that a few huge logs cannot push out what guards against a rollback. */
export class Recent {
  private readonly whole = new LRUCache<string, Remembered>({
    maxSize: MAX_CACHED_CHARACTERS,
    sizeCalculation: ({ history }) => sizeOf(history),
  });
  private readonly heads = new LRUCache<string, Remembered>({
    maxSize: MAX_HEADS,
    sizeCalculation: () => 1,
  });

  get(did: string): Remembered | undefined {
    return this.whole.get(did) ?? this.heads.get(did);
  }

  set(did: string, remembered: Remembered): void {
    const { head, forkedAt, generation } = remembered;
    this.whole.set(did, remembered);
    this.heads.set(did, { head, forkedAt, generation });
  }

  delete(did: string): void {
    this.whole.delete(did);
    this.heads.delete(did);
  }
}

export const MAX_CACHED_CHARACTERS = 32 * MIB;

export function sizeOf(history: History | undefined): number {
  if (!history) return 1;
  const { entries, approvals } = history;
  return entries.reduce((sum, { text }) => sum + text.length, JSON.stringify(approvals).length);
}

/** Spares verifying the same entries again. It guards against nothing, so losing it is harmless. */
export function verifiedLogs(): LRUCache<string, History> {
  return new LRUCache<string, History>({ maxSize: MAX_CACHED_CHARACTERS, sizeCalculation: sizeOf });
}
