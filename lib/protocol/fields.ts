import * as v from 'valibot';

export const noFieldsSchema = v.object({});
export const idSchema = v.pipe(v.string(), v.regex(/^[\w-]{1,128}$/));
export const byIdSchema = v.object({ id: idSchema });
export const lineSchema = v.pipe(v.string(), v.maxLength(4096, 'The text is too long'));
/** Each reader of a file applies its own limit, and names it. */
export const fileTextSchema = v.string();

export const nameSchema = v.pipe(
  v.string(),
  v.trim(),
  v.minLength(1, 'Enter a name'),
  v.maxLength(80, 'A name has at most 80 characters'),
);
