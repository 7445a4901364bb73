import * as v from 'valibot';
import type { WitnessRecord } from '../../did/log/witnesses';
import {
  byIdSchema,
  despiteSchema,
  fileTextSchema,
  idSchema,
  lineSchema,
  nameSchema,
  noFieldsSchema,
} from '../fields';
import type { Timeline } from './identities';

export interface DraftView {
  number: number;
  sentences: string[];
  threshold: number;
  /** Each is a DID, or an update key or its hash. */
  witnesses: { did: string; hasApproved: boolean }[];
  approved: number;
  /** Whether the entry has left the wallet in a request. */
  isShared: boolean;
  /** What discarding it would cost, if it has left. */
  discardCaution: string | null;
}

export interface DraftsView {
  draft: DraftView | null;
  /** About the DID's witnesses. */
  cautions: string[];
  /** Drafts that were discarded after they had left the wallet, and could still follow the head. */
  discarded: { versionId: string; sentences: string[] }[];
}

export interface WitnessView {
  did: string;
  name: string;
}

export interface WitnessedView {
  scid: string;
  did: string;
  entries: number;
  signedAt: number;
  /** What was signed for the last of those entries. */
  subject: string;
  /** How many entries can never be withdrawn from: they were seen published, or were built upon. */
  final: number;
  /** The entries that the user has withdrawn from. Their proofs still exist. */
  withdrawn: { entry: number; subject: string; wasDatedAhead: boolean }[];
}

/** How a request stands to the log on the DID's host. One that contradicts it is refused. */
export interface PublishedCheck {
  outcome: 'agrees' | 'unknown' | 'not-asked';
  words: string;
}

export interface WitnessReview {
  did: string;
  versionId: string;
  /** The entries that this wallet has not approved before. A proof covers them all. */
  timeline: Timeline;
  signers: WitnessView[];
  published: PublishedCheck;
  cautions: string[];
}

export const witnessingRequests = {
  'drafts.get': byIdSchema,
  'draft.request': byIdSchema,
  'draft.addProofs': v.object({ id: idSchema, file: fileTextSchema }),
  'draft.discard': byIdSchema,
  'draft.bringBack': v.object({ id: idSchema, versionId: lineSchema }),
  'witnesses.list': noFieldsSchema,
  'witness.create': v.object({ name: nameSchema }),
  'witness.review': v.object({ log: fileTextSchema }),
  'witness.sign': v.object({ log: fileTextSchema }),
  'witness.withdraw': v.object({ scid: idSchema, despite: despiteSchema }),
  'witness.keptLog': v.object({ scid: idSchema }),
};

export interface WitnessingResults {
  'drafts.get': DraftsView;
  /** The whole log, with the draft as its last entry. */
  'draft.request': string;
  'draft.addProofs': null;
  'draft.discard': null;
  'draft.bringBack': null;
  'witnesses.list': { witnesses: WitnessView[]; witnessed: WitnessedView[] };
  'witness.create': WitnessView;
  'witness.review': WitnessReview;
  'witness.sign': WitnessRecord;
  'witness.withdraw': null;
  'witness.keptLog': string;
}
