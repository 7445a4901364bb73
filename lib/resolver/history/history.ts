import { codedError, LogbookError } from '../../data/error';
import { quote } from '../../data/printable';
import { verifyChain, type Chain } from '../../did/log/chain';
import { readLogFile, type LogEntry } from '../../did/log/log-file';
import type { Version } from '../../did/log/version';
import {
  firstUnwitnessed,
  readWitnessFile,
  type Approval,
  type WitnessRecord,
} from '../../did/log/witnesses';
import { approvingOf, type DidMethod } from '../../did/method/method';
import { loadMethodOfLog } from '../../methods/load-method';

type FileContent = string | Uint8Array;

/** A log as far as it is valid. `entries` are those of the file, and may go further. */
export interface History extends Chain {
  method: DidMethod;
  entries: LogEntry[];
  approvals: Approval[];
}

/** Asked for the witness file only if some entry needs it. */
export type WitnessSource = (
  fileName: string,
) => Promise<FileContent | undefined> | FileContent | undefined;

/** Checks everything but witness proofs. Throws only if the file is no log at all. */
export async function readUnwitnessedHistory(
  log: FileContent,
  now: number,
  known?: History,
): Promise<History> {
  const { entries, unreadable, warnings } = readLogFile(log);
  const history = await verifyEntries(entries, now, known);
  if (history.versions.some(({ isTrusted }) => isTrusted)) {
    throw new LogbookError(
      'invalid_entry',
      'The log has an entry that claims a state, with nothing to verify it by.',
    );
  }
  return {
    ...history,
    error: history.error ?? unreadable,
    warnings: [...warnings, ...(history.method.logWarnings ?? []), ...history.warnings],
  };
}

/** Entries whose text is exactly that of a `known` history's are not verified again. */
export async function verifyEntries(
  entries: LogEntry[],
  now: number,
  known?: History,
): Promise<History> {
  const method = await loadMethodOfLog(entries);
  const same = (known?.versions ?? []).findIndex(
    (_, index) =>
      entries[index]?.wasReformatted === true ||
      entries[index]?.text !== known?.entries[index]?.text,
  );
  const kept = known?.versions.slice(0, same === -1 ? undefined : same) ?? [];
  const chain = await verifyChain(
    entries.slice(kept.length),
    kept.at(-1),
    method.entryCheck(now, kept),
  );
  const keptWarnings = known?.warnings.filter(({ entry = Infinity }) => entry <= kept.length) ?? [];
  // The kept versions point into the earlier values, which would otherwise be in memory twice.
  const shared = entries.map((entry, index) =>
    index < kept.length ? { ...entry, value: known?.entries[index]?.value ?? entry.value } : entry,
  );
  return {
    method,
    entries: shared,
    versions: [...kept, ...chain.versions],
    approvals: [],
    error: chain.error,
    warnings: [...keptWarnings, ...chain.warnings],
  };
}

export async function readHistory(
  log: FileContent,
  witnessSource: WitnessSource,
  now: number,
): Promise<History> {
  return withWitnesses(await readUnwitnessedHistory(log, now), witnessSource);
}

/**
 * Cuts the history short at the first entry that too few witnesses have approved. Those of a
 * `known` history were witnessed then, whatever the witness file says today.
 */
export async function withWitnesses(
  history: History,
  source: WitnessSource,
  known?: History,
): Promise<History> {
  const { method, versions } = history;
  const knownCount =
    versions.findLastIndex(
      ({ versionId }, index) => versionId === known?.versions[index]?.versionId,
    ) + 1;
  // Proofs that are inside an entry are no part of its id.
  const unproven = method.approving?.file ? versions.slice(knownCount) : versions;
  let approvals =
    known?.approvals.filter(
      ({ entry, versionId }) => versions[entry - 1]?.versionId === versionId,
    ) ?? [];
  const firstWitnessed = unproven.find(({ approvers }) => approvers);
  if (!firstWitnessed) return { ...history, approvals };

  const { file } = approvingOf(method);
  let shortfall: LogbookError | undefined;
  try {
    const added = file
      ? await file.approvalsIn(await recordsFrom(source, file.name), unproven)
      : [];
    const distinct = new Map(
      [...approvals, ...added].map((each) => [`${each.entry} ${each.witness}`, each]),
    );
    approvals = [...distinct.values()].sort((left, right) => left.entry - right.entry);
    shortfall = firstUnwitnessed(unproven, approvals);
  } catch (error) {
    shortfall = codedError(error).atEntry(firstWitnessed.number);
  }
  return {
    ...history,
    approvals,
    versions: versions.filter(({ number }) => number < (shortfall?.entry ?? Infinity)),
    // The proofs of a broken entry no longer cover earlier ones, so that break is the real cause.
    error: file ? (history.error ?? shortfall) : shortfall,
  };
}

/** The newest version of a history that is valid to its end. */
export function requireHead({ versions, error }: Chain): Version {
  if (error) throw error;
  const head = versions.at(-1);
  if (!head) throw new LogbookError('empty_file', 'The log has no entries.');
  return head;
}

/** A log that was copied to another address must not resolve there. */
export function requireDid(chain: Chain, did: string): void {
  if (isHistoryOf(chain, did)) return;
  const actual = chain.versions.at(-1)?.document.id;
  throw new LogbookError(
    'did_mismatch',
    actual === undefined
      ? `This is not the log of ${quote(did)}.`
      : `This is the log of ${quote(actual)}, not of ${quote(did)}.`,
  );
}

export function isHistoryOf({ versions }: Chain, did: string): boolean {
  return versions.some(({ document }) => document.id === did);
}

async function recordsFrom(source: WitnessSource, fileName: string): Promise<WitnessRecord[]> {
  const file = await source(fileName);
  if (file === undefined) {
    const message = `It needs witnesses, but there is no ${fileName}.`;
    throw new LogbookError('witness_threshold_not_met', message);
  }
  try {
    return readWitnessFile(file);
  } catch (cause) {
    const message = `${fileName} cannot be read. ${codedError(cause).message}`;
    throw new LogbookError('invalid_witness_file', message, { cause });
  }
}

export function entryOfVersion(
  { entries }: { entries: LogEntry[] },
  { number }: Version,
): LogEntry {
  const entry = entries[number - 1];
  if (!entry) throw new RangeError(`The history has no entry ${number}.`);
  return entry;
}
