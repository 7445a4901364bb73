import * as v from 'valibot';
import { SIGN_IN_FORMATS, type SignIn } from '../../credentials/sign-in';
import { codedError, LogbookError } from '../../data/error';
import type { JsonObject, JsonValue } from '../../data/json';
import { MAX_PAGE_REQUEST_BYTES, MIB } from '../../data/limits';
import { parseJson } from '../../data/parse-json';
import { quote } from '../../data/printable';
import { checkShape, jsonObjectSchema } from '../../data/schema';
import { utf8Length } from '../../data/text-file';
import {
  requireCredentialPayload,
  requireNoHiddenClaims,
  requireSignableDocument,
  type SigningRequest,
} from '../signing/signing-request';

/** A request that needs the user's approval. */
export type PageRequest = { method: 'connect' } | SigningRequest;

const signInSchema = v.object({
  challenge: v.pipe(v.string(), v.minLength(1), v.maxLength(1024)),
  formats: v.optional(v.pipe(v.array(v.string()), v.minLength(1)), [...SIGN_IN_FORMATS]),
});

/** A free `typ` would let a page pass a token off as some other protocol's. */
const signJwtSchema = v.object({
  payload: jsonObjectSchema,
  type: v.optional(v.picklist(['JWT', 'vc+jwt']), 'JWT'),
});

/** Looks at nothing but the request, so a refusal tells the page nothing about the wallet. */
export function readPageRequest(method: string, json: string, origin: string): PageRequest {
  const shaped = <T>(schema: v.GenericSchema<unknown, T>): T =>
    checkShape(
      schema,
      readParams(json),
      'invalid_request',
      `The request to ${method} is malformed`,
    );

  switch (method) {
    case 'connect':
      readParams(json);
      return { method };
    case 'signIn': {
      const { challenge, formats } = shaped(signInSchema);
      return { method, origin, challenge, formats: knownFormats(formats) };
    }
    case 'signDocument': {
      const { document } = shaped(v.object({ document: jsonObjectSchema }));
      requireSignableDocument(document);
      return { method, origin, content: document };
    }
    case 'signJwt': {
      const { payload, type } = shaped(signJwtSchema);
      requireNoHiddenClaims(payload);
      if (type === 'vc+jwt') requireCredentialPayload(payload);
      return { method, origin, content: payload, issues: type === 'vc+jwt' };
    }
    default:
      throw new LogbookError('unsupported', `The wallet has no method ${quote(method)}.`);
  }
}

/** The log in a call to `witness`. */
export function readPageLog(json: string): string {
  return checkShape(
    v.object({ log: v.string() }),
    readParams(json),
    'invalid_request',
    'The request to witness is malformed',
  ).log;
}

/** What the page supplied for signing. */
export function contentOf(request: SigningRequest): JsonObject {
  return request.method === 'signIn' ? { challenge: request.challenge } : request.content;
}

export function requireRequestSize(json: string): void {
  if (json.length > MAX_PAGE_REQUEST_BYTES || utf8Length(json) > MAX_PAGE_REQUEST_BYTES) {
    const message = `The request is larger than ${MAX_PAGE_REQUEST_BYTES / MIB} MiB.`;
    throw new LogbookError('invalid_request', message);
  }
}

function readParams(json: string): JsonValue {
  try {
    const params = parseJson(json);
    // What is shown and signed is the written-out form, in which 1e20 takes 21 characters.
    requireRequestSize(JSON.stringify(params));
    return params;
  } catch (error) {
    throw new LogbookError('invalid_request', codedError(error).message);
  }
}

function knownFormats(asked: string[]): SignIn['format'][] {
  const formats = SIGN_IN_FORMATS.filter((format) => asked.includes(format));
  if (formats.length > 0) return formats;
  throw new LogbookError(
    'unsupported',
    `The sign-in formats are ${SIGN_IN_FORMATS.join(' and ')}.`,
  );
}
