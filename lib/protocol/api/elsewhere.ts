import * as v from 'valibot';
import { byIdSchema, idSchema, lineSchema } from '../fields';
import type { TimelineEntry } from './identities';

/** Entries that this wallet did not write, and that their owner has not answered for. */
export interface ForeignEntries {
  /** Of all that is shown here. The answer takes it. */
  digest: string;
  foundAt: number;
  /** They are a colleague's, and change nobody's control. */
  isNews: boolean;
  /** The names of the colleagues who signed them, if no other key did. */
  colleagues: string | null;
  /** What they mean, the gravest first. */
  effects: { words: string; isGrave: boolean }[];
  /** What the wallet can tell of who wrote them. */
  evidence: string[];
  /** Newest first. Of very many, `total` counts them all. */
  entries: TimelineEntry[];
  total: number;
  /** The wallet's own entries that they take the place of. */
  displaced: TimelineEntry[];
  /** What becomes of the two histories after each answer. */
  ifMine: string[];
  ifNotMine: string;
  /** The wallet can keep its own history, and publish that over them. */
  canOverwrite: boolean;
}

const answerSchema = v.variant('kind', [
  /** With `keepsOwn`, the wallet's own history stays, and may be published over them. */
  v.object({ kind: v.literal('mine'), keepsOwn: v.optional(v.boolean(), false) }),
  /** `except` has the versionIds of those that were the owner's after all. */
  v.object({ kind: v.literal('not-mine'), except: v.optional(v.array(lineSchema), []) }),
]);

export const elsewhereRequests = {
  'elsewhere.get': byIdSchema,
  'elsewhere.answer': v.object({ id: idSchema, digest: idSchema, answer: answerSchema }),
  /** For an entry that is in the log already, as after a restore. */
  'entry.disown': v.object({ id: idSchema, versionId: lineSchema }),
};

export interface ElsewhereResults {
  /** It fetches nothing. */
  'elsewhere.get': ForeignEntries | null;
  'elsewhere.answer': null;
  'entry.disown': null;
}
