import * as v from 'valibot';
import { jsonObjectSchema, wholeNumberSchema } from '../../data/schema';
import { entryOf } from '../../did/log/log-file';
import type { Version } from '../../did/log/version';
import type { Approval } from '../../did/log/witnesses';
import type { DidMethod } from '../../did/method/method';
import { editSchema } from '../../protocol/edits';
import type { History } from '../../resolver/history/history';
import { Table, type Change } from '../storage/table';

const approvalSchema = v.object({
  witness: v.string(),
  versionId: v.string(),
  entry: wholeNumberSchema,
  proof: jsonObjectSchema,
});

export const storedEntrySchema = v.object({
  text: v.string(),
  approvals: v.array(approvalSchema),
  /** What was decided with an entry that the owner's wallet signed, and that its text does not say. */
  signedHere: v.optional(
    v.object({
      rotates: v.boolean(),
      /** In a shared DID, so that the change can be made again if a colleague's gets there first. */
      edits: v.optional(v.array(editSchema)),
    }),
  ),
  /** It came from elsewhere, and the owner has said whose it was. */
  isAnswered: v.optional(v.literal(true)),
});

/** An entry's exact text, with the witnesses' proofs of that entry. */
export type StoredEntry = v.InferOutput<typeof storedEntrySchema>;

/** One record an entry, so that appending never rereads the log. */
export const storedEntries = new Table('entry', storedEntrySchema);

export function entryId(identityId: string, number: number): string {
  return `${identityId}/${String(number).padStart(8, '0')}`;
}

export function saveEntry({ scid, number }: Version, entry: StoredEntry): Change {
  return storedEntries.put(entryId(scid, number), entry);
}

/** The valid entries of a history from outside, as the wallet would store them. */
export function storableEntries({ entries, versions, approvals }: History): StoredEntry[] {
  const log = entries
    .slice(0, versions.length)
    .map(({ text }): StoredEntry => ({ text, approvals: [] }));
  for (const approval of approvals) log[approval.entry - 1]?.approvals.push(approval);
  return log;
}

/** The approvals of one entry, each witness once. */
export function mergeApprovals(kept: Approval[], added: Approval[]): Approval[] {
  return [...new Map([...added, ...kept].map((approval) => [approval.witness, approval])).values()];
}

/** How many entries two logs share from the start. A gap is taken to agree. */
export function sharedLength(
  method: DidMethod,
  ours: ({ text: string } | undefined)[],
  theirs: ({ text: string } | undefined)[],
): number {
  const length = Math.min(ours.length, theirs.length);
  const differs = ours.slice(0, length).findIndex((entry, index) => {
    const other = theirs[index];
    if (!entry || !other || entry.text === other.text) return false;
    return !method.isSameEntry(entryOf(entry.text), entryOf(other.text));
  });
  return differs === -1 ? length : differs;
}

/** Whether the owner is known to have seen it. One that came with a restore may be a thief's. */
export function isAccountedFor(entry: StoredEntry | undefined): boolean {
  return entry?.signedHere !== undefined || entry?.isAnswered === true;
}
