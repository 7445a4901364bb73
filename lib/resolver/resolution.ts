import { LogbookError, type Problem } from '../data/error';
import type { ErrorCode } from '../data/error-codes';
import type { DidDocument } from '../did/document/document';
import type { Answer } from '../did/method/method';
import type { DidUrl } from '../did/address/did-url';
import { requireDid, requireHead, type History } from './history/history';
import { selectVersion } from './history/select-version';

export type DocumentMetadata = Answer['metadata'];

export interface Resolution extends Answer {
  /** The document with plain key ids, for formats whose own name a version. */
  plainDocument?: DidDocument;
  provenance?: Provenance;
  warnings: Problem[];
}

/** did:webplus's resolution metadata. */
interface Provenance {
  fetchedUpdatesFromVDR: boolean;
  didDocumentResolvedLocally: boolean;
  didDocumentMetadataResolvedLocally: boolean;
}

/** As in W3C DID Resolution. */
export interface DidResolutionResult {
  didDocument: DidDocument | null;
  didDocumentMetadata: DocumentMetadata;
  didResolutionMetadata: Partial<Provenance> & {
    contentType?: string;
    error?: 'notFound' | 'invalidDid' | 'methodNotSupported';
    /** RFC 9457, with Logbook's own `code` and `entry` as extension members. */
    problemDetails?: { type: string; title: string; detail: string; code: string; entry?: number };
    warnings?: Problem[];
  };
}

export const NOT_FOUND_CODES: ErrorCode[] = [
  'not_found',
  'unreachable',
  'timeout',
  'http_error',
  'redirected',
];

const FAILURES = {
  notFound: {
    type: 'https://www.w3.org/ns/did#NOT_FOUND',
    title: 'The DID or the resource was not found.',
  },
  invalidDid: { type: 'https://www.w3.org/ns/did#INVALID_DID', title: 'The DID is invalid.' },
  methodNotSupported: {
    type: 'https://www.w3.org/ns/did#METHOD_NOT_SUPPORTED',
    title: 'The DID method is not supported.',
  },
};

/** A copy, since the caller may edit it and a cache holds the original. */
export function resultOf({
  document,
  metadata,
  provenance,
  warnings,
}: Resolution): DidResolutionResult {
  return structuredClone({
    didDocument: document,
    didDocumentMetadata: metadata,
    didResolutionMetadata: {
      ...(document && { contentType: 'application/did+json' }),
      ...provenance,
      ...(warnings.length > 0 && { warnings }),
    },
  });
}

export function failureOf(cause: LogbookError): DidResolutionResult {
  const error = errorNameOf(cause.code);
  const { message, ...extensions } = cause.toProblem();
  const problemDetails = { ...FAILURES[error], detail: message, ...extensions };
  return {
    didDocument: null,
    didDocumentMetadata: {},
    didResolutionMetadata: { error, problemDetails },
  };
}

function errorNameOf(code: ErrorCode): keyof typeof FAILURES {
  if (code === 'unsupported_method') return 'methodNotSupported';
  return NOT_FOUND_CODES.includes(code) ? 'notFound' : 'invalidDid';
}

export function resolveInHistory(history: History, url: DidUrl): Resolution {
  const selected = selectVersion(history, url.query);
  const version = selected ?? requireHead(history);
  requireDid(history, url.did);
  // A log can change its format only to one that answers in the same way.
  const { method } = history;
  // A format that withholds a deactivated DID's document has none for any later time either.
  if (url.query.has('versionTime') && !method.answerFor(version, history, false).document)
    throw new LogbookError('not_found', `The DID has been deactivated since ${version.time}.`);
  const { error, warnings } = history;
  return {
    ...method.answerFor(version, history, selected !== undefined),
    plainDocument: version.document,
    warnings: error ? [...warnings, error.toProblem()] : warnings,
  };
}
