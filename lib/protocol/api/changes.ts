import * as v from 'valibot';
import { editSchema } from '../edits';
import { despiteSchema, idSchema, lineSchema } from '../fields';

export interface ReviewInWords {
  /** Of all that is shown. Signing takes it, and is refused if anything would be otherwise by then. */
  digest: string;
  sentences: string[];
  cautions: string[];
  /** The document and settings as they will be signed. */
  json: string;
}

export interface Review extends ReviewInWords {
  /** Random, and decides the ids of new keys. Signing takes it, to make the very same ones. */
  salt: string;
}

const signingFields = { id: idSchema, paperPhrase: v.optional(lineSchema), despite: despiteSchema };

const changeFields = { ...signingFields, edits: v.pipe(v.array(editSchema), v.minLength(1)) };

export const changeRequests = {
  'change.review': v.object(changeFields),
  'change.sign': v.object({ ...changeFields, digest: idSchema, salt: idSchema }),
  /** Signs the entries that are dated in the future again, with the present time. */
  'dates.review': v.object(signingFields),
  'dates.sign': v.object({ ...signingFields, digest: idSchema }),
  /** Gives them up instead. The host must not have them. */
  'dates.discard': v.object({ id: idSchema, versionId: lineSchema }),
};

export interface ChangeResults {
  'change.review': Review;
  'change.sign': null;
  'dates.review': ReviewInWords;
  'dates.sign': null;
  'dates.discard': null;
}
