// The files that a DID document's services lead to.
import { LogbookError } from '../../data/error';
import { asList, type JsonObject } from '../../data/json';
import { quote } from '../../data/printable';
import type { DidUrl } from '../../did/address/did-url';
import { isUri } from '../../did/document/checks';
import { keysOf, servicesOf, type DidDocument } from '../../did/document/document';
import type { Exchange } from '../../network/exchange';
import type { Resolution } from '../resolution';

export interface FileResource {
  kind: 'file';
  url: string;
  contentType: string;
  bytes: Uint8Array;
}

/** Whether a DID URL leads to a file, and not to the document or a part of it. */
export function namesFile({ path, query }: DidUrl): boolean {
  return path !== '' || query.has('service');
}

export async function fetchLinkedFile(
  url: DidUrl,
  resolution: Resolution,
  exchange: Exchange,
): Promise<FileResource> {
  const address = addressOfFile(url, activeDocumentOf(resolution));
  const { headers, body } = await exchange.get(address);
  const contentType = headers.get('content-type') ?? 'application/octet-stream';
  return { kind: 'file', url: address, contentType, bytes: body };
}

function addressOfFile({ path, query }: DidUrl, document: DidDocument): string {
  const [service, relativeRef] = [query.get('service'), query.get('relativeRef')];
  if (service === null)
    return path === '/whois'
      ? endpointOf(document, 'whois')
      : within(endpointOf(document, 'files'), path);
  if (path !== '')
    throw new LogbookError(
      'invalid_did',
      'A DID URL has a path or a service, and not both. Give the path as relativeRef.',
    );
  // A service is named by its fragment, or by its id.
  const endpoint = endpointOf(document, service.replace(`${document.id}#`, '#').replace(/^#/, ''));
  return relativeRef === null ? endpoint : within(endpoint, relativeRef);
}

export function activeDocumentOf({ document }: Resolution): DidDocument {
  if (document) return document;
  throw new LogbookError('not_found', 'The DID is deactivated, so nothing in it can be looked up.');
}

export function partOf(document: DidDocument, fragment: string): JsonObject {
  const id = `${document.id}#${fragment}`;
  const part =
    keysOf(document).find((key) => key.id.replace(/\?[^#]*/, '') === id)?.method ??
    servicesOf(document).find((service) => service.id === id)?.service;
  if (part) return part;
  throw new LogbookError(
    'not_found',
    `The document has no key or service ${quote(`#${fragment}`)}.`,
  );
}

function endpointOf(document: DidDocument, name: string): string {
  const endpoint = asList(partOf(document, name).serviceEndpoint).find(isUri);
  if (endpoint !== undefined && /^https?:/i.test(endpoint)) return endpoint;
  throw new LogbookError('invalid_did', `The service ${quote(`#${name}`)} has no HTTPS address.`);
}

function within(endpoint: string, path: string): string {
  // Parsed first: the parser drops characters at the end that it would refuse before a slash.
  const folder = new URL(endpoint).href.replace(/\/?$/, '/');
  const address = new URL(folder + path.replace(/^\//, '')).href;
  if (address.startsWith(folder)) return address;
  throw new LogbookError('invalid_did', `The path ${quote(path)} leads outside the DID's folder.`);
}
