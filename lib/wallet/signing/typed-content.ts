import { isCredential } from '../../credentials/credential';
import { LogbookError } from '../../data/error';
import { asList, type JsonObject } from '../../data/json';
import { MAX_DOCUMENT_BYTES, MIB } from '../../data/limits';
import { parseJsonObject, requireParsableLength } from '../../data/parse-json';
import { trimmedText, utf8Length } from '../../data/text-file';
import type { Params } from '../../protocol/wallet-api';
import { possessionRequest } from './possession';
import {
  requireCredentialPayload,
  requireNoHiddenClaims,
  requireSignableDocument,
  type SigningRequest,
} from './signing-request';

/** What someone has given the Sign screen. */
export function readTypedContent(
  { file, form, asTwin }: Params<'sign.preview'>,
  now: number,
): SigningRequest & { content: JsonObject } {
  if (form === 'possession') return possessionRequest(file, now);
  const text = trimmedText(file);
  if (text === '')
    throw new LogbookError(
      'empty_file',
      'There is nothing to sign. Paste a JSON document, or pick a file.',
    );
  requireParsableLength(text.length, 'The document');
  const content = parseJsonObject(text);
  if (utf8Length(JSON.stringify(content)) > MAX_DOCUMENT_BYTES)
    throw new LogbookError(
      'too_large',
      `The document is larger than ${MAX_DOCUMENT_BYTES / MIB} MiB.`,
    );

  if (form === 'jwt') {
    requireNoHiddenClaims(content);
    if (isCredential(content)) requireCredentialPayload(content);
    return { method: 'signJwt', content, asTwin, issues: isCredential(content) };
  }
  requireSignableDocument(content);
  // Another issuer would break the proofs that it has already.
  return {
    method: 'signDocument',
    usesRdf: form === 'rdf',
    content,
    asTwin,
    issues: isCredential(content) && asList(content.proof).length === 0,
  };
}
