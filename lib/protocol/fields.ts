import * as v from 'valibot';
import { OVERRIDABLE_CODES } from './overrides';

export const noFieldsSchema = v.object({});
export const idSchema = v.pipe(v.string(), v.regex(/^[\w-]{1,128}$/));
export const byIdSchema = v.object({ id: idSchema });
/** Half of a surrogate pair has no UTF-8, so it could be neither hashed nor signed. */
export const textSchema = v.pipe(
  v.string(),
  v.check(
    (text) => text.isWellFormed(),
    'The text holds half of a Unicode character. Type it again.',
  ),
);
export const lineSchema = v.pipe(
  textSchema,
  v.maxLength(4096, 'The text is too long. Shorten it.'),
);
/** Each reader of a file applies its own limit, and names it. */
export const fileTextSchema = v.string();

export const nameSchema = v.pipe(
  textSchema,
  v.trim(),
  v.minLength(1, 'Enter a name.'),
  v.maxLength(80, 'Shorten the name to 80 characters or fewer.'),
);

export const despiteSchema = v.optional(v.array(v.picklist(OVERRIDABLE_CODES)), []);
