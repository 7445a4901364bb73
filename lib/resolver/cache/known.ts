// What a resolver knows of one DID, and how a history that turns up is weighed against that.
import { LogbookError, type Problem } from '../../data/error';
import type { History } from '../history/history';
import type { LastSeen } from '../history/last-seen';

export interface Known {
  head: LastSeen;
  /** Valid to its end. A full cache gives it up, and keeps only `head`. */
  history?: History;
  /** The entry at which a second valid history parted from this one. */
  forkedAt?: number;
  /** The store holds the other side of the fork. No host can say which was first. */
  storeDiffers?: boolean;
}

export type Relation = 'same' | 'longer' | 'shorter' | 'forked' | 'unknown';

export function knownOf(history: History): Known | undefined {
  const { versions, entries, warnings } = history;
  const head = versions.at(-1);
  const valid = entries.slice(0, versions.length);
  // An entry's text is a slice that keeps its whole file in memory, padding and all.
  const hasPadding = history.error ?? warnings.some(({ code }) => code === 'untidy_file');
  return (
    head && {
      head: { number: head.number, versionId: head.versionId },
      history: {
        ...history,
        error: undefined,
        entries: hasPadding
          ? valid.map((each) => ({ ...each, text: structuredClone(each.text) }))
          : valid,
        warnings: warnings.filter(({ entry = 0 }) => entry <= versions.length),
      },
    }
  );
}

/** How `other` stands to what is known. An entry's id stands for all the entries before it. */
export function relationOf({ versions }: History, { head, history }: Known): Relation {
  const last = versions.at(-1);
  if (!last) return 'unknown';
  if (last.number >= head.number) {
    if (versions[head.number - 1]?.versionId !== head.versionId) return 'forked';
    return last.number === head.number ? 'same' : 'longer';
  }
  if (!history) return 'unknown';
  return history.versions[last.number - 1]?.versionId === last.versionId ? 'shorter' : 'forked';
}

/** What is known once `other`, which is of the same DID, has turned up. */
export function learnFrom(other: History, known: Known | undefined): Known | undefined {
  if (!known) return knownOf(other);
  if (known.storeDiffers || (known.forkedAt !== undefined && other.method.resolving?.isForkFinal))
    return known;
  switch (relationOf(other, known)) {
    case 'same':
    case 'longer':
      return knownOf(other);
    case 'forked':
      return { ...known, forkedAt: partingOf(other, known) };
    case 'shorter':
    case 'unknown':
      return known;
  }
}

/** The history to answer from, given what the host served and all that is known since. */
export function answerFrom(served: History, known: Known): History {
  requireNoFork(known);
  const relation = relationOf(served, known);
  if (relation === 'same') return served;
  const counts = `The host serves ${served.versions.length} of the ${known.head.number} entries that were seen before`;
  if (!known.history)
    throw new LogbookError('history_conflict', `${counts}. Keys that were replaced may be back.`);
  const lagging: Problem = {
    code: 'history_shrank',
    message: `${counts}. This answer comes from the known history.`,
  };
  return { ...withWarnings(known.history, [lagging]), error: served.error };
}

export function requireNoFork({ forkedAt }: Pick<Known, 'forkedAt'>): void {
  if (forkedAt === undefined) return;
  throw new LogbookError(
    'history_conflict',
    `The history has forked: two different valid versions of entry ${forkedAt} have been seen.`,
    { entry: forkedAt },
  );
}

export function withWarnings(history: History, warnings: Problem[]): History {
  return warnings.length === 0
    ? history
    : { ...history, warnings: [...history.warnings, ...warnings] };
}

function partingOf({ versions }: History, { head, history }: Known): number {
  const differing = history?.versions.find(
    ({ number, versionId }) => versions[number - 1]?.versionId !== versionId,
  );
  return (differing ?? head).number;
}
