import * as v from 'valibot';
import { wholeNumberSchema } from '../../data/schema';
import { Table, type Change } from '../storage/table';
import type { Wallet } from '../wallet';
import type { Identity } from './identity';
import { releasedCount } from './published';

const backupNoteSchema = v.object({
  createdAt: v.number(),
  marks: v.array(v.string()),
  /** How many damaged records it had to leave out. */
  omitted: wholeNumberSchema,
});

/** What the last backup holds. */
export const backupNotes = new Table('backup', backupNoteSchema);

export function noteBackup(note: v.InferOutput<typeof backupNoteSchema>): Change {
  return backupNotes.put('last', { ...note, marks: [...new Set(note.marks)] });
}

/** Another browser could have a DID from any backup, even if its log was never downloaded. */
export async function hasLeftWallet({ records }: Wallet, identity: Identity): Promise<boolean> {
  return releasedCount(identity) > 0 || records.has(backupNotes, 'last');
}
