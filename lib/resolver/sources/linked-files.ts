// The files that a DID document's services lead to.
import { LogbookError } from '../../data/error';
import { asList, type JsonObject } from '../../data/json';
import { quote } from '../../data/printable';
import { isUri } from '../../did/document/checks';
import { keysOf, servicesOf, type DidDocument } from '../../did/document/document';
import { Exchange } from '../../network/exchange';
import type { Network } from '../options';
import type { Resolution } from '../resolution';

export interface FileResource {
  kind: 'file';
  url: string;
  contentType: string;
  bytes: Uint8Array;
}

export async function fetchPath(
  path: string,
  resolution: Resolution,
  network: Network,
): Promise<FileResource> {
  const document = activeDocumentOf(resolution);
  const url =
    path === '/whois' ? endpointOf(document, 'whois') : within(endpointOf(document, 'files'), path);
  return fetchFile(url, network);
}

export function fetchFromService(
  document: DidDocument,
  name: string,
  relativeRef: string | null,
  network: Network,
): Promise<FileResource> {
  const endpoint = endpointOf(document, name);
  return fetchFile(relativeRef === null ? endpoint : within(endpoint, relativeRef), network);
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

async function fetchFile(url: string, network: Network): Promise<FileResource> {
  const { headers, body } = await new Exchange(network).get(url);
  return {
    kind: 'file',
    url,
    contentType: headers.get('content-type') ?? 'application/octet-stream',
    bytes: body,
  };
}
