import * as v from 'valibot';
import { fromBase64Url } from '../../crypto/encoding';
import { lineSchema, noFieldsSchema } from '../fields';

const base64UrlSchema = (least: number, most: number): v.GenericSchema<string> =>
  v.pipe(
    lineSchema,
    v.check((text) => {
      const length = fromBase64Url(text)?.length ?? 0;
      return length >= least && length <= most;
    }, 'must be base64url of the right length'),
  );

/** What it takes to ask a passkey for its secret. None of it is secret itself. */
export const passkeyHandleSchema = v.object({
  credentialId: base64UrlSchema(1, 1023),
  /** How the browser reaches it, such as `usb`. */
  transports: v.pipe(v.array(v.pipe(v.string(), v.maxLength(32))), v.maxLength(16)),
  /** The input of the PRF. */
  salt: base64UrlSchema(32, 32),
});

export type PasskeyHandle = v.InferOutput<typeof passkeyHandleSchema>;

/** The output of the PRF. */
const secretSchema = v.pipe(
  lineSchema,
  v.rawTransform(({ dataset, addIssue, NEVER }) => {
    const bytes = fromBase64Url(dataset.value);
    if (bytes?.length === 32) return bytes;
    addIssue({ message: 'must be 32 bytes in base64url' });
    return NEVER;
  }),
);

export type PasskeyState =
  | { status: 'none' }
  | { status: 'ready'; handle: PasskeyHandle; addedAt: number }
  /** It is `outdated` once the vault key has been replaced. */
  | { status: 'outdated' | 'damaged' };

export const passkeyRequests = {
  'passkey.get': noFieldsSchema,
  'passkey.preview': v.object({ password: lineSchema }),
  'passkey.add': v.object({
    password: lineSchema,
    handle: passkeyHandleSchema,
    secret: secretSchema,
    /** From a second, separate prompt. */
    repeatedSecret: secretSchema,
  }),
  'passkey.unlock': v.object({ secret: secretSchema }),
  'passkey.remove': v.object({ password: lineSchema }),
  'passkey.dismiss': noFieldsSchema,
};

export interface PasskeyResults {
  /** Works while locked. */
  'passkey.get': PasskeyState;
  /** Refuses what `passkey.add` would, before a passkey has been made in vain. */
  'passkey.preview': null;
  'passkey.add': null;
  'passkey.unlock': null;
  'passkey.remove': null;
  /** Forgets a passkey that no longer works. */
  'passkey.dismiss': null;
}
