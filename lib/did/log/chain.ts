import { codedError, LogbookError, type Problem } from '../../data/error';
import { MAX_FILE_BYTES, MIB } from '../../data/limits';
import type { DidDocument } from '../document/document';
import type { LogEntry } from './log-file';
import type { Version } from './version';

/** The valid start of a history, and why it stops if that is short of the end. */
export interface Chain {
  versions: Version[];
  error?: LogbookError;
  warnings: Problem[];
}

/** A way in which an entry or its signature is odd, and still valid. */
export type Deviation = Omit<Problem, 'entry'>;

export interface CheckedEntry {
  version: Version;
  /** Under way, not awaited: signatures are checked many at a time. */
  signatures: Promise<boolean | Deviation>[];
  warnings: Deviation[];
}

/** Applies a format's rules to one entry, and throws a coded error at the first it breaks. */
export type EntryCheck = (entry: LogEntry, previous: Version | undefined) => CheckedEntry;

interface Batch {
  checked: CheckedEntry[];
  error?: LogbookError;
}

const BATCH_SIZE = 32;
const PROGRESS_STEP = 16 * BATCH_SIZE;

/** Each is told how far any verification of a long log has come. */
export const progressListeners = new Set<(done: number, total: number) => void>();

/** Verifies entries in order, starting after `head` if the earlier ones are already verified. */
export async function verifyChain(
  entries: LogEntry[],
  head: Version | undefined,
  check: EntryCheck,
): Promise<Chain> {
  const chain: Chain = { versions: [], warnings: [] };
  let pending: Batch = { checked: [] };
  for (let start = 0; ; start += BATCH_SIZE) {
    // The rules of one batch are applied while the signatures of the one before are being checked.
    const previous = pending.checked.at(-1)?.version ?? head;
    const next = pending.error
      ? undefined
      : checkBatch(entries.slice(start, start + BATCH_SIZE), previous, check);
    // A bad signature comes first: the broken rule, if any, is in a later entry.
    chain.error = (await acceptSigned(pending.checked, chain)) ?? pending.error;
    if (chain.error || !next || start >= entries.length) break;
    if (start % PROGRESS_STEP === 0 && start > 0) reportProgress(start, entries.length);
    pending = next;
  }
  if (entries.length > PROGRESS_STEP) reportProgress(entries.length, entries.length);
  return chain;
}

function reportProgress(done: number, total: number): void {
  for (const listener of progressListeners) listener(done, total);
}

function checkBatch(batch: LogEntry[], head: Version | undefined, check: EntryCheck): Batch {
  const checked: CheckedEntry[] = [];
  for (const entry of batch) {
    const previous = checked.at(-1)?.version ?? head;
    try {
      checked.push(check(entry, previous));
    } catch (error) {
      return { checked, error: codedError(error).atEntry((previous?.number ?? 0) + 1) };
    }
  }
  return { checked };
}

async function acceptSigned(
  batch: CheckedEntry[],
  chain: Chain,
): Promise<LogbookError | undefined> {
  const outcomes = await Promise.all(batch.map(({ signatures }) => Promise.all(signatures)));
  for (const [index, { version, warnings }] of batch.entries()) {
    const entry = version.number;
    if (!outcomes[index]?.every(Boolean)) {
      return new LogbookError('invalid_signature', 'The signature does not verify.').atEntry(entry);
    }
    chain.versions.push(version);
    const signedOddly = outcomes[index].filter((outcome) => typeof outcome === 'object');
    for (const { code, message } of [...warnings, ...signedOddly]) {
      chain.warnings.push({ code, message: `Entry ${entry}: ${message}`, entry });
    }
  }
  return undefined;
}

/** A small patch can stand for a large document, so a log of patches is bounded as if written out. */
export function expandedBytesAfter(previous: Version | undefined, document: DidDocument): number {
  const total = Number(previous?.carried?.expandedBytes ?? 0) + JSON.stringify(document).length;
  if (total <= MAX_FILE_BYTES) return total;
  throw new LogbookError(
    'too_large',
    `Written out, the log's documents are larger than ${MAX_FILE_BYTES / MIB} MiB.`,
  );
}
