import { LogbookError } from '../data/error';
import type { Approval } from './method';
import type { Version } from './version';

/** The witnesses whose approval of this or a later entry counts towards a version. */
export function approversOf(version: Version, newest: Map<string, number>): string[] {
  const listed = version.approvers?.witnesses ?? [];
  return listed.filter((witness) => (newest.get(witness) ?? 0) >= version.number);
}

/** For each witness, the number of the newest entry that it has signed. */
export function newestApprovals(approvals: Approval[]): Map<string, number> {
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
    const found = approversOf(version, newest).length;
    if (found < needed) {
      const message = `It needs the approval of ${needed} of its witnesses, and has ${found}.`;
      return new LogbookError('witness_threshold_not_met', message).atEntry(version.number);
    }
  }
  return undefined;
}
