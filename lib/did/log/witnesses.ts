import { LogbookError } from '../../data/error';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../../data/json';
import { readJsonFile } from '../file-kinds';
import type { Version, WitnessPolicy } from './version';

/** One item of `did-witness.json`. The proofs are still to be checked. */
export interface WitnessRecord {
  versionId: string;
  proof: JsonObject[];
}

/** A proof in a witness file that verified, and counts for one witness. */
export interface Approval {
  witness: string;
  versionId: string;
  /** The number of the entry that was signed. The approval covers all earlier ones too. */
  entry: number;
  proof: JsonObject;
}

/** Takes the published list, or the single record that a witness hands back. */
export function readWitnessFile(file: string | Uint8Array): WitnessRecord[] {
  return asList(readJsonFile(file, 'witness')).map(readRecord);
}

function readRecord(record: JsonValue, index: number): WitnessRecord {
  if (!isJsonObject(record) || !isString(record.versionId)) {
    throw new LogbookError(
      'invalid_witness_file',
      `Item ${index + 1} of the witness file is not an object with a versionId and proofs.`,
    );
  }
  return { versionId: record.versionId, proof: asList(record.proof).filter(isJsonObject) };
}

export function weightOf(
  { witnesses, weights }: WitnessPolicy,
  counts: (witness: string) => boolean,
): number {
  return witnesses.reduce(
    (sum, witness, index) => (counts(witness) ? sum + (weights?.[index] ?? 1) : sum),
    0,
  );
}

/** The weight of the witnesses whose approval of this or a later entry counts towards a version. */
function approvedWeightOf(
  { approvers, number, signedBy = [] }: Version,
  newest: Map<string, number>,
): number {
  const covers = (witness: string): boolean => (newest.get(witness) ?? 0) >= number;
  return signedBy.length + (approvers ? weightOf(approvers, covers) : 0);
}

/** For each witness, the number of the newest entry that it has signed. */
function newestApprovals(approvals: Approval[]): Map<string, number> {
  const newest = new Map<string, number>();
  for (const { witness, entry } of approvals) {
    newest.set(witness, Math.max(entry, newest.get(witness) ?? 0));
  }
  return newest;
}

/** The error for the first version that too few witnesses have approved. */
export function firstUnwitnessed(
  versions: Version[],
  approvals: Approval[],
): LogbookError | undefined {
  const newest = newestApprovals(approvals);
  for (const version of versions) {
    const needed = version.approvers?.threshold ?? 0;
    const found = approvedWeightOf(version, newest);
    if (found < needed && version.signedBy) {
      return new LogbookError(
        'unauthorized_key',
        "Its signatures are too few for the previous entry's rules.",
      ).atEntry(version.number);
    }
    if (found < needed) {
      const message = `It needs the approval of ${needed} of its witnesses, and has ${found}. A proof that was altered, or is for another log, does not count.`;
      return new LogbookError('witness_threshold_not_met', message).atEntry(version.number);
    }
  }
  return undefined;
}
