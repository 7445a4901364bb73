import { codedError, LogbookError } from '../data/error';
import { quote } from '../data/printable';
import { verifyChain, type Chain } from '../did/chain';
import { readLogFile, type LogEntry } from '../did/log-file';
import type { Approval, DidMethod } from '../did/method';
import type { Version } from '../did/version';
import { readWitnessFile, type WitnessRecord } from '../did/witness-file';
import { firstUnwitnessed } from '../did/witness-threshold';
import { methodOfLog } from '../methods/registry';

type FileContent = string | Uint8Array;

/** A log as far as it is valid. `entries` are those of the file, and may go further. */
export interface History extends Chain {
  method: DidMethod;
  entries: LogEntry[];
  approvals: Approval[];
}

/** Asked for the witness file only if some entry needs it. */
export type WitnessSource = () => Promise<FileContent | undefined> | FileContent | undefined;

/** Checks everything but witness proofs. Throws only if the file is no log at all. */
export async function readUnwitnessedHistory(log: FileContent, now: number): Promise<History> {
  const { entries, unreadable, warnings } = readLogFile(log);
  const method = methodOfLog(entries);
  const chain = await verifyChain(entries, undefined, method.entryCheck(now));
  return {
    method,
    entries,
    versions: chain.versions,
    approvals: [],
    error: chain.error ?? unreadable,
    warnings: [...warnings, ...chain.warnings],
  };
}

export async function readHistory(
  log: FileContent,
  witnessSource: WitnessSource,
  now: number,
): Promise<History> {
  return withWitnesses(await readUnwitnessedHistory(log, now), witnessSource);
}

/** Cuts the history short at the first entry that too few witnesses have approved. */
export async function withWitnesses(history: History, source: WitnessSource): Promise<History> {
  const { method, versions } = history;
  const firstWitnessed = versions.find(({ approvers }) => approvers);
  if (!firstWitnessed) return history;

  let approvals: Approval[] = [];
  let shortfall: LogbookError | undefined;
  try {
    approvals = await method.witnessing.approvalsIn(await recordsFrom(source, method), versions);
    shortfall = firstUnwitnessed(versions, approvals);
  } catch (error) {
    shortfall = codedError(error).atEntry(firstWitnessed.number);
  }
  return {
    ...history,
    approvals,
    versions: versions.filter(({ number }) => number < (shortfall?.entry ?? Infinity)),
    // The proofs of a broken entry no longer cover earlier ones, so that break is the real cause.
    error: history.error ?? shortfall,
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
export function requireDid({ versions }: Chain, did: string): void {
  if (!versions.some(({ document }) => document.id === did)) {
    const actual = quote(versions.at(-1)?.document.id);
    throw new LogbookError('did_mismatch', `This is the log of ${actual}, not of ${quote(did)}.`);
  }
}

async function recordsFrom(source: WitnessSource, method: DidMethod): Promise<WitnessRecord[]> {
  const { fileName } = method.witnessing;
  const file = await source();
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
