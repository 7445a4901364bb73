import { LogbookError } from '../../data/error';
import { quote } from '../../data/printable';
import { isDidDocument } from '../../did/document/document';
import { requireDocumentSize } from '../../did/document/checks';
import { readJsonFile } from '../../did/file-kinds';
import { didFileUrl, parseLocation, type WebLocation } from '../../did/address/web-location';
import type { Exchange } from '../../network/exchange';
import type { Resolution } from '../resolution';

export async function resolveDidWeb(did: string, exchange: Exchange): Promise<Resolution> {
  const url = didFileUrl(locationOfDidWeb(did), 'did.json');
  const document = readJsonFile((await exchange.get(url)).body, 'document');
  if (!isDidDocument(document)) {
    throw new LogbookError('invalid_document', `${url} is not a DID document with an id.`);
  }
  if (document.id !== did) {
    throw new LogbookError('did_mismatch', `${url} is the document of ${quote(document.id)}.`);
  }
  requireDocumentSize(document);
  return { document, metadata: {}, warnings: [] };
}

export function locationOfDidWeb(did: string): WebLocation {
  return parseLocation(did.slice('did:web:'.length));
}
