import { LogbookError } from '../data/error';
import { asList, type JsonObject } from '../data/json';
import { quote } from '../data/printable';
import type { DidUrl } from '../did/did-url';
import { keysOf, servicesOf, type DidDocument } from '../did/document';
import { isUri } from '../did/document-checks';
import { Exchange, type Network } from './network';
import type { Resolution } from './resolution';
import { checkWhois, type Whois } from './whois';

/** What a DID URL leads to. */
export type Resource =
  | { kind: 'document' }
  /** A key or a service. */
  | { kind: 'part'; value: JsonObject }
  | { kind: 'file'; url: string; contentType: string; bytes: Uint8Array }
  | ({ kind: 'whois'; url: string } & Whois);

export async function dereference(
  url: DidUrl,
  { document }: Resolution,
  network: Network,
): Promise<Resource> {
  const service = url.query.get('service');
  if (url.path === '' && service === null && url.fragment === undefined)
    return { kind: 'document' };
  if (!document)
    throw new LogbookError(
      'not_found',
      'The DID is deactivated, so nothing in it can be looked up.',
    );

  if (url.path === '/whois') {
    const address = endpointOf(document, 'whois');
    const { body } = await new Exchange(network).get(address);
    return { kind: 'whois', url: address, ...(await checkWhois(body, document, network)) };
  }
  if (url.path !== '') return fetchFile(within(endpointOf(document, 'files'), url.path), network);
  if (service === null) return { kind: 'part', value: partOf(document, url.fragment ?? '') };
  const reference = url.query.get('relativeRef');
  const endpoint = endpointOf(document, service);
  return fetchFile(reference === null ? endpoint : within(endpoint, reference), network);
}

function partOf(document: DidDocument, fragment: string): JsonObject {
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

async function fetchFile(url: string, network: Network): Promise<Resource> {
  const { headers, body } = await new Exchange(network).get(url);
  return {
    kind: 'file',
    url,
    contentType: headers.get('content-type') ?? 'application/octet-stream',
    bytes: body,
  };
}
