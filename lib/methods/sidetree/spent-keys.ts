import { LogbookError } from '../../data/error';
import type { Control, Version } from '../../did/log/version';

/** The commitments that a DID has had. A node skips, without a word, an operation that returns to one. */
export class SpentKeys {
  private readonly marks = new Set<string | null>();

  constructor(earlier: Version[]) {
    for (const version of earlier) this.add(version);
  }

  add({ control }: Version): void {
    this.marks.add(control.recoveryCommitment).add(updateMarkOf(control));
  }

  requireUnspent({ control: next }: Version, { control: previous }: Version): void {
    const { recoveryCommitment } = next;
    if (recoveryCommitment === null) return;
    const recovers = recoveryCommitment !== previous.recoveryCommitment;
    if (!this.marks.has(recovers ? recoveryCommitment : updateMarkOf(next))) return;
    throw new LogbookError(
      'key_not_committed',
      'It commits to a key that has been spent. Its keys must come from a fresh phrase instead.',
    );
  }
}

/** Update keys start afresh at a recovery. */
function updateMarkOf({ recoveryCommitment, commitments }: Control): string {
  return [recoveryCommitment, ...commitments].join();
}
