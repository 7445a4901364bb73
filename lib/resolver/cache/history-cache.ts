import { codedError, LogbookError, type Problem } from '../../data/error';
import { parseDidUrl } from '../../did/address/did-url';
import { isHistoryOf, type History } from '../history/history';
import type { LastSeen } from '../history/last-seen';
import { Archive } from './archive';
import { formerNamesIn, Recent, type Remembered } from './in-memory';
import {
  answerFrom,
  learnFrom,
  relationOf,
  requireNoFork,
  withWarnings,
  type Known,
} from './known';
import { readArchive } from './read-archive';
import { requireAnswering, type Store } from './store';

/** The longest that bad key ids can keep a rotation unseen, and the least between their fetches. */
const PAUSE_MS = 5000;
/** Of a log's former names, how many of the latest are noted in the store. */
const MAX_FORMER_NAMES = 8;

const DAMAGED: Problem = {
  code: 'damaged',
  message: 'Part of what the store holds for this DID does not verify, and was left out.',
};

const MOVED_ON =
  'The host serves a log from before the DID moved. Its later entries have been seen at another address.';

export interface Download {
  history: History;
  etag?: string;
  /** Says that someone other than the host served it. */
  watcherWarning?: Problem;
  /** The entry at which watchers disagree. `history` ends before it. */
  forkedAt?: number;
}

export type Downloader = (known: Pick<Remembered, 'history' | 'etag'>) => Promise<Download>;

/** One look at the store, and what went wrong with it. */
interface Visit {
  archive?: Archive;
  /** The last sound entry that it holds. */
  last?: LastSeen;
  warnings: Problem[];
}

/**
 * Remembers verified histories, so that a host can neither roll a DID back nor fork it unnoticed.
 * A DID is not fetched again within its `ttl`, unless a signature does not fit what is known.
 */
export class HistoryCache {
  private readonly recent = new Recent();
  /** The request for each DID that is under way. Everyone who asks meanwhile shares it. */
  private readonly asking = new Map<string, Promise<History>>();

  /** With `honoursTtl` off, the host is asked every time. */
  constructor(private readonly options: { honoursTtl?: boolean; store?: Store } = {}) {}

  /** Drops all that is known of a DID, in the store too. Rejects if the store cannot be reached. */
  async forget(did: string): Promise<void> {
    const key = parseDidUrl(did).did;
    await Promise.allSettled([this.asking.get(key)]);
    const { store } = this.options;
    if (store) await (await Archive.open(store, key)).forget();
    this.recent.delete(key);
  }

  /** @internal */
  get honoursTtl(): boolean {
    return this.options.honoursTtl !== false;
  }

  /** @internal */
  fresh(did: string, now: number): History | undefined {
    const { history, confirmedAt, forkedAt } = this.recent.get(did) ?? {};
    if (!history || confirmedAt === undefined || forkedAt !== undefined) return undefined;
    if (
      !this.honoursTtl ||
      history.method.resolving?.asksEveryTime ||
      this.recent.hasMovedOn(did, history)
    )
      return undefined;
    const ttl = history.versions.at(-1)?.control.ttl ?? 0;
    return now >= confirmedAt && now < confirmedAt + ttl * 1000 ? history : undefined;
  }

  /**
   * What is known, however old, with no request to the host.
   * @internal
   */
  async archived(did: string, now: number): Promise<History | undefined> {
    const { warnings } = await this.visitStore(did, now);
    const known = this.recent.get(did);
    if (known) requireNoFork(known);
    return known?.history && withWarnings(known.history, warnings);
  }

  /** @internal */
  refresh(did: string, now: number, download: Downloader): Promise<History> {
    const asking =
      this.asking.get(did) ?? this.ask(did, now, download).finally(() => this.asking.delete(did));
    this.asking.set(did, asking);
    return asking;
  }

  /**
   * A history that is longer than `seen`, if there is one. Anyone can cause this with a bad key
   * id. Only asking in vain starts a pause, so rotations in quick succession are all seen at once.
   * @internal
   */
  async later(did: string, seen: History, download: Downloader): Promise<History | undefined> {
    const longer = (): History | undefined => {
      const known = this.recent.get(did);
      if (known) requireNoFork(known);
      const history = this.fresh(did, Date.now());
      return history && history.versions.length > seen.versions.length ? history : undefined;
    };
    // A clock that was set back must not stretch the pause.
    const pause = Math.abs(Date.now() - (this.recent.get(did)?.askedInVainAt ?? -Infinity));
    if (longer() || pause < PAUSE_MS) return longer();
    const answer = await this.refresh(did, Date.now(), download).catch(
      (error: unknown) => void codedError(error),
    );
    const known = this.recent.get(did);
    if (known) requireNoFork(known);
    if (answer && !answer.error && answer.versions.length > seen.versions.length) return answer;
    if (known) known.askedInVainAt = Date.now();
    return undefined;
  }

  private async ask(did: string, now: number, download: Downloader): Promise<History> {
    const first = await this.visitStore(did, now);
    const moves = await this.followMoves(first, now);
    const before = this.recent.get(did);

    if (before?.history && isForkedForGood(before)) {
      await this.save(did, first, before.history);
      requireNoFork(before);
    }
    if (before?.storeDiffers) requireNoFork(before);
    const { history: served, etag, watcherWarning, forkedAt } = await download(before ?? {});
    // Another DID's log is no fork of this one. The caller refuses it.
    const scid = before?.history?.versions[0]?.scid;
    if (!isHistoryOf(served, did) && (!scid || served.versions[0]?.scid !== scid)) return served;

    // Another process may have seen more while the host was answering.
    const visit = first.archive ? await this.visitStore(did, now, !first.last) : first;
    const current = this.recent.get(did);
    const learnt = learnFrom(served, current);
    if (!learnt) return served;
    // Only the host can end a fork.
    const known = besideStore(
      watcherWarning
        ? { ...learnt, forkedAt: learnt.forkedAt ?? current?.forkedAt ?? forkedAt }
        : learnt,
      visit.last,
    );
    const isConfirmed = !served.error && !watcherWarning && relationOf(served, known) === 'same';
    this.recent.set(did, {
      ...updated(current, known),
      ...(isConfirmed && { confirmedAt: now, etag }),
    });
    const failures = await this.save(did, visit, served);
    const answer = answerFrom(served, known);
    if (this.recent.hasMovedOn(did, answer)) throw new LogbookError('history_conflict', MOVED_ON);
    const warnings = new Set([...first.warnings, ...moves, ...visit.warnings, ...failures]);
    return withWarnings(answer, [...warnings, ...(watcherWarning ? [watcherWarning] : [])]);
  }

  /** Reads what other processes have seen at the addresses that a DID is said to have moved to. */
  private async followMoves({ archive }: Visit, now: number): Promise<Problem[]> {
    try {
      const successors = (await archive?.readSuccessors()) ?? [];
      const visits = await Promise.all(successors.map((did) => this.visitStore(did, now)));
      return visits.flatMap(({ warnings }) => warnings);
    } catch (error) {
      return [codedError(error).toProblem()];
    }
  }

  private async visitStore(did: string, now: number, probes = false): Promise<Visit> {
    const { store } = this.options;
    if (!store) return { warnings: [] };
    try {
      if (probes) await requireAnswering(store);
      const archive = await Archive.open(store, did);
      const { generation } = this.recent.get(did) ?? {};
      if (generation && archive.generation !== undefined && generation.name !== archive.generation)
        this.recent.delete(did);
      const before = this.recent.get(did);
      const { known, last, isDamaged } = await readArchive(archive, did, before, now);
      // A store that fails in silence shows no generation and no entries. Its return is no `forget`.
      const seen =
        last || archive.generation !== undefined
          ? { name: archive.generation }
          : before?.generation;
      // What was learnt while the store was answering is not overwritten.
      if (known && this.recent.get(did) === before)
        this.recent.set(did, { ...updated(before, known), generation: seen });
      return { archive, last, warnings: isDamaged ? [DAMAGED] : [] };
    } catch (error) {
      return { warnings: [codedError(error).toProblem()] };
    }
  }

  private async save(did: string, { archive, last }: Visit, served: History): Promise<Problem[]> {
    const { history, forkedAt, storeDiffers } = this.recent.get(did) ?? {};
    const { store } = this.options;
    if (!store || !archive || !history) return [];
    const held = last?.number ?? 0;
    try {
      // A store that reaches as far as the fork may hold its other side, which must stay.
      if (!storeDiffers && held < (forkedAt ?? history.versions.length)) {
        // These come first, because they are written only along with new entries.
        for (const name of [...formerNamesIn(history, did).keys()].slice(-MAX_FORMER_NAMES))
          await (await Archive.open(store, name)).addSuccessor(did);
        await archive.append(history, held);
      }
      if (forkedAt !== undefined && history.method.resolving?.isForkFinal)
        await archive.writeRival([served, history], forkedAt);
      const saved = this.recent.get(did);
      if (saved && !saved.generation)
        this.recent.set(did, { ...saved, generation: { name: archive.generation } });
      return [];
    } catch (error) {
      return [codedError(error).toProblem()];
    }
  }
}

function isForkedForGood({ history, forkedAt }: Known): boolean {
  return forkedAt !== undefined && history?.method.resolving?.isForkFinal === true;
}

/** A history that only the host has shown so far may part from the one in the store. */
function besideStore(known: Known, last: LastSeen | undefined): Known {
  const own = last && known.history?.versions[last.number - 1];
  if (!own || own.versionId === last.versionId) return known;
  return { ...known, forkedAt: known.forkedAt ?? last.number, storeDiffers: true };
}

function updated(
  before: Remembered | undefined,
  { head, history, forkedAt, storeDiffers }: Known,
): Remembered {
  const { etag, confirmedAt } = before?.head.versionId === head.versionId ? before : {};
  return { ...before, head, history, forkedAt, storeDiffers, etag, confirmedAt };
}
