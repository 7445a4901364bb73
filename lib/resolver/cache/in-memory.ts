import { LRUCache } from 'lru-cache';
import { MIB } from '../../data/limits';
import type { History } from '../history/history';
import { heapSizeOfHistory } from './heap-size';
import type { Known } from './known';

export const MAX_HISTORY_BYTES = 128 * MIB;
const MAX_HEAD_BYTES = 64 * MIB;
const MAX_OUTDATED_BYTES = 16 * MIB;
/** What a record takes besides its DID. With it, 100,000 heads fit. */
const RECORD_BYTES = 480;
const VERSION_ID_BYTES = 128;

export interface Remembered extends Known {
  /** The store's generation that this belongs to. Absent until the store is seen to hold it. */
  generation?: { name: string | undefined };
  /** When the host last served this very head. */
  confirmedAt?: number;
  /** What the host called the file then. */
  etag?: string;
  /** When a request within the `ttl` last brought nothing. */
  askedInVainAt?: number;
}

/** Heads outlast histories, so that a few huge logs cannot push out what guards against a rollback. */
export class Recent {
  private readonly whole = new LRUCache<string, Remembered>({
    maxSize: MAX_HISTORY_BYTES,
    sizeCalculation: ({ history }, did) => RECORD_BYTES + did.length + heapSizeOfHistory(history),
  });
  private readonly heads = new LRUCache<string, Remembered>({
    maxSize: MAX_HEAD_BYTES,
    sizeCalculation: (_, did) => RECORD_BYTES + did.length,
  });
  /** By a name that a DID has left, the ids of its versions from before that. */
  private readonly outdated = new LRUCache<string, Set<string>>({
    maxSize: MAX_OUTDATED_BYTES,
    sizeCalculation: (ids, did) => RECORD_BYTES + did.length + VERSION_ID_BYTES * ids.size,
  });

  get(did: string): Remembered | undefined {
    // Both are asked, since that is what keeps a record from being evicted.
    const [whole, head] = [this.whole.get(did), this.heads.get(did)];
    if (whole && !head) this.heads.set(structuredClone(did), headOf(whole));
    return whole ?? head;
  }

  set(did: string, remembered: Remembered): void {
    // A DID that was cut from a token keeps all of that token in memory.
    const key = structuredClone(did);
    this.whole.set(key, remembered);
    this.heads.set(key, headOf(remembered));
    for (const [name, ids] of formerNamesIn(remembered.history, did))
      this.outdated.set(name, new Set([...(this.outdated.get(name) ?? []), ...ids]));
  }

  /** Whether a log at another address goes on from the end of this one, and moves the DID away. */
  hasMovedOn(did: string, { versions }: History): boolean {
    return this.outdated.get(did)?.has(versions.at(-1)?.versionId ?? '') ?? false;
  }

  delete(did: string): void {
    for (const records of [this.whole, this.heads, this.outdated]) records.delete(did);
  }
}

/** Each name other than `did` that the history has left, with the ids of the versions that had it. */
export function formerNamesIn(history: History | undefined, did: string): Map<string, string[]> {
  const names = new Map<string, string[]>();
  const present = history?.versions.at(-1)?.document.id;
  for (const {
    document: { id },
    versionId,
  } of history?.versions ?? []) {
    if (id === did || id === present) continue;
    const ids = names.get(id) ?? [];
    ids.push(versionId);
    names.set(id, ids);
  }
  return names;
}

function headOf({ head, forkedAt, storeDiffers, generation }: Remembered): Remembered {
  return { head, forkedAt, storeDiffers, generation };
}

/** Spares verifying the same entries again. It guards against nothing, so losing it is harmless. */
export function verifiedLogs(): LRUCache<string, History> {
  // There is room for a log of the greatest length, and for its host's copy.
  return new LRUCache<string, History>({
    maxSize: 2 * MAX_HISTORY_BYTES,
    sizeCalculation: heapSizeOfHistory,
  });
}
