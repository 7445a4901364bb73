// Not encrypted, and described in docs/stored-formats.md.
import * as v from 'valibot';
import { wholeNumberSchema } from '../../data/schema';
import { shownLogSchema } from '../identities/address';
import { storedEntrySchema } from '../identities/stored-entry';
import { watchedDids, watchedEntries } from '../identities/watched';
import { PlainTable, type Change } from '../storage/table';

const scheduleSchema = v.object({
  /** Whose address was asked. After a move, what was seen at the old one no longer counts. */
  did: v.string(),
  nextAt: v.number(),
  /** When the host last showed a log. */
  seenAt: v.nullable(v.number()),
  failures: wholeNumberSchema,
  /** Names the alarm that the user was last notified of. */
  notified: v.nullable(v.string()),
});

const waitingLookSchema = v.object({
  url: v.string(),
  digest: v.string(),
  hostTime: v.optional(v.number()),
  isDatedAhead: v.boolean(),
  isOrdinary: v.optional(v.boolean()),
  shownLog: shownLogSchema,
  /** The whole log, where it has entries that the wallet lacks. It is public. */
  log: v.optional(v.array(storedEntrySchema)),
});

export type Schedule = v.InferOutput<typeof scheduleSchema>;
export type WaitingLook = v.InferOutput<typeof waitingLookSchema>;

export const schedules = new PlainTable('watch-schedule', scheduleSchema);

/** What the watch has seen, oldest first, until the wallet is unlocked and can record it. */
export const waitingLooks = new PlainTable('watch-waiting', v.array(waitingLookSchema));

export function forgetWatch(id: string): Change[] {
  return [
    watchedDids.delete(id),
    watchedEntries.deleteUnder(id),
    schedules.delete(id),
    waitingLooks.delete(id),
  ];
}
