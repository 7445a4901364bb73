// Whoever can write to a store is not trusted: all that comes from it is verified again.
import { sameJson } from '../../data/canonical-json';
import { codedError, unlessRefused } from '../../data/error';
import { entryOf, joinEntries } from '../../did/log/log-file';
import {
  isHistoryOf,
  readUnwitnessedHistory,
  withWitnesses,
  type History,
} from '../history/history';
import type { LastSeen } from '../history/last-seen';
import type { Archive, ArchivedEntry } from './archive';
import { learnFrom, relationOf, type Known } from './known';

export interface Reading {
  known: Known | undefined;
  /** The last sound entry that the store holds. */
  last?: LastSeen;
  isDamaged: boolean;
}

/** Adds what other processes have seen to what this one knows. */
export async function readArchive(
  archive: Archive,
  did: string,
  before: Known | undefined,
  now: number,
): Promise<Reading> {
  const reading = await readEntries(archive, did, before, now);
  const { known } = reading;
  if (!known?.history || !known.history.method.resolving?.isForkFinal) return reading;
  const rival = await archive.readRival();
  const forked =
    rival &&
    (await verified(did, [...archived(known.history, rival.number - 1), rival], known, now));
  return forked && relationOf(forked, known) === 'forked'
    ? { ...reading, known: learnFrom(forked, known) }
    : reading;
}

async function readEntries(
  archive: Archive,
  did: string,
  known: Known | undefined,
  now: number,
): Promise<Reading> {
  let records: ArchivedEntry[] | undefined;
  if (known?.history) {
    const { number } = known.head;
    const tail = await archive.readFrom(number);
    if (isNewestOf(known.history, tail[0])) {
      if (tail.length === 1) return { known, last: known.head, isDamaged: false };
      records = [...archived(known.history, number), ...tail.slice(1)];
    }
  }
  records ??= await archive.readFrom(1);
  const stored = await verified(did, records, known, now);
  if (!stored) return { known, isDamaged: records.length > 0 };
  const learnt = learnFrom(stored, known);
  const last = stored.versions.at(-1);
  // Only the host can end a fork, so an agreeing store leaves it standing.
  const forkedAt = learnt?.forkedAt ?? known?.forkedAt;
  const storeDiffers =
    known && (known.storeDiffers ?? (relationOf(stored, known) === 'forked' || undefined));
  return {
    known: learnt && { ...learnt, forkedAt, storeDiffers },
    last,
    isDamaged: stored.versions.length < records.length,
  };
}

/** A host may have reordered the members of an entry since it was stored. */
function isNewestOf({ entries }: History, record: ArchivedEntry | undefined): boolean {
  const newest = entries.at(-1);
  if (!newest || !record) return false;
  return (
    record.entry === newest.text ||
    unlessRefused(() => sameJson(entryOf(record.entry).value, newest.value)) === true
  );
}

function archived({ entries }: History, count: number): ArchivedEntry[] {
  return entries.slice(0, count).map(({ text }) => ({ entry: text }));
}

async function verified(
  did: string,
  records: ArchivedEntry[],
  known: Known | undefined,
  now: number,
): Promise<History | undefined> {
  if (records.length === 0) return undefined;
  try {
    const log = joinEntries(records.map(({ entry }) => entry));
    const history = await withWitnesses(
      await readUnwitnessedHistory(log, now, known?.history),
      () => records.findLast(({ witnessFile }) => witnessFile)?.witnessFile,
      known?.history,
    );
    return isHistoryOf(history, did) ? history : undefined;
  } catch (error) {
    codedError(error);
    return undefined;
  }
}
