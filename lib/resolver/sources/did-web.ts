import { LogbookError } from '../../data/error';
import { quote } from '../../data/printable';
import type { DidUrl } from '../../did/address/did-url';
import { didFileUrl, parseLocation, type WebLocation } from '../../did/address/web-location';
import { requireDocumentSize } from '../../did/document/checks';
import { isDidDocument } from '../../did/document/document';
import { readJsonFile } from '../../did/file-kinds';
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

/** People write a did:web's folders as in a web address, which names a file of another DID. */
export function slashAdvice({ did, method, path }: DidUrl): string | undefined {
  if (method !== 'web' || path === '') return undefined;
  const folders = path.replace(/(?:\/\.well-known)?\/did\.json$|\/$/, '').replaceAll('/', ':');
  return `A did:web has a colon before each folder, not a slash: ${did}${folders}.`;
}
