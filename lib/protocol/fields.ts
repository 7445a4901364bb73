import * as v from 'valibot';
import { MAX_FILE_BYTES } from '../data/limits';

export const noFieldsSchema = v.object({});
export const idSchema = v.pipe(v.string(), v.regex(/^[\w-]{1,128}$/));
export const byIdSchema = v.object({ id: idSchema });
export const lineSchema = v.pipe(v.string(), v.maxLength(4096, 'The text is too long'));
export const fileTextSchema = v.pipe(
  v.string(),
  v.maxLength(MAX_FILE_BYTES, 'The file is too large'),
);

export const nameSchema = v.pipe(
  v.string(),
  v.trim(),
  v.minLength(1, 'Enter a name'),
  v.maxLength(80, 'A name has at most 80 characters'),
);
