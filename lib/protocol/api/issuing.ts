import * as v from 'valibot';
import type { CheckedRows } from '../../credentials/issuing/check-rows';
import type { HolderFile } from '../../credentials/issuing/holder-files';
import { CREDENTIAL_KINDS, FIELDS, type Template } from '../../credentials/issuing/template';
import { DATE_ORDERS } from '../../credentials/issuing/typed-date';
import type { JsonObject } from '../../data/json';
import { wholeNumberSchema } from '../../data/schema';
import { fileTextSchema, idSchema, lineSchema, textSchema } from '../fields';

export const PROOF_FORMS = ['rdf', 'proof', 'jwt'] as const;
export type ProofForm = (typeof PROOF_FORMS)[number];

export const templateSchema: v.GenericSchema<Template> = v.object({
  kind: v.picklist(CREDENTIAL_KINDS),
  issuerName: v.pipe(textSchema, v.trim(), v.minLength(1, "Enter the issuer's name.")),
  shared: v.record(v.picklist(FIELDS), textSchema),
  columns: v.array(v.object({ heading: textSchema, field: v.optional(v.picklist(FIELDS)) })),
});

export interface BatchReview extends Pick<CheckedRows, 'badRows' | 'dateInDoubt' | 'cautions'> {
  /** Of all that is shown. Approving takes it. */
  digest: string;
  count: number;
  /** Without its proof and its place in a status list. Absent while something is to be mended. */
  first: JsonObject | null;
  issuer: string;
  /** The holders whose credentials a thief may have revoked, in words. */
  doubtful: string | null;
  /** What is gravely wrong with the DID, if anything. */
  danger: string | null;
}

/**
 * `revoking` is revoked here, and not yet at the host, and `stranded` can no longer get there. With `lapsed` it no longer verifies, or soon
 * will not, and has to be issued again.
 */
export type IssuedState = 'unsigned' | 'issued' | 'revoking' | 'stranded' | 'revoked' | 'lapsed';

export interface BatchView {
  batchId: string;
  title: string;
  createdAt: number;
  count: number;
  signed: number;
  /** Why its credentials have to be issued again, if they do. */
  lapse: string | null;
  /** False for a credential that the wallet knows only from a copy. */
  hasRows: boolean;
  isReissued: boolean;
}

export interface IssuedView {
  batchId: string;
  /** Its place in the batch, from 0. */
  position: number;
  holder: string;
  email: string;
  title: string;
  createdAt: number;
  state: IssuedState;
}

const draftFields = {
  id: idSchema,
  form: v.picklist(PROOF_FORMS),
  asTwin: v.boolean(),
  source: v.variant('kind', [
    v.object({
      kind: v.literal('rows'),
      template: templateSchema,
      rows: v.array(v.object({ number: wholeNumberSchema, cells: v.array(textSchema) })),
      dateOrder: v.optional(v.picklist(DATE_ORDERS)),
    }),
    /** Those of an earlier batch that have been neither revoked nor have expired. */
    v.object({
      kind: v.literal('batch'),
      batchId: idSchema,
      includesDoubtful: v.optional(v.boolean(), false),
    }),
  ]),
};
const batchFields = { id: idSchema, batchId: idSchema };

export const issuingRequests = {
  'batch.review': v.object(draftFields),
  /** Gives each row its place in the register, once for each `batchId`. Nothing is signed yet. */
  'batch.approve': v.object({ ...draftFields, batchId: idSchema, digest: idSchema }),
  /** Signs some rows from `start` on. A row gives the very same file however often it is asked for. */
  'batch.sign': v.object({ ...batchFields, start: wholeNumberSchema }),
  'batch.dropUnsigned': v.object(batchFields),
  'register.get': v.object({
    id: idSchema,
    search: v.optional(lineSchema, ''),
    limit: wholeNumberSchema,
  }),
  'issued.revoke': v.object({ ...batchFields, position: wholeNumberSchema }),
  /** A credential that one of the wallet's DIDs has issued, and that may be in no register here. */
  'copy.review': v.object({ file: fileTextSchema }),
  'copy.revoke': v.object({ file: fileTextSchema }),
};

export interface IssuingResults {
  'batch.review': BatchReview;
  'batch.approve': null;
  /** Revoked rows are left out. `next` is `null` after the last row. */
  'batch.sign': { files: HolderFile[]; next: number | null; count: number };
  'batch.dropUnsigned': null;
  /** The newest first. */
  'register.get': { batches: BatchView[]; issued: IssuedView[]; found: number };
  'issued.revoke': null;
  'copy.review': JsonObject;
  'copy.revoke': { id: string };
}
