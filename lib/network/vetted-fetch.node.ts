// Node only. The built-in fetch cannot be told which addresses to refuse.
import { lookup as systemLookup } from 'node:dns/promises';
import { request as httpRequest, type Agent, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';
import { LogbookError } from '../data/error';
import { isLoopback } from '../did/address/web-location';
import { ACCEPTED_ENCODINGS, decodedBody, decodersFor } from './decoded-body.node';
import type { Lookup } from './name-lookup';

const USER_AGENT = 'did-logbook';
const LOOPBACK = ['127.0.0.1', '::1'];
const BODILESS_STATUSES = [204, 205, 304];

const askSystem: Lookup = async (host) =>
  (await systemLookup(host, { all: true })).map(({ address }) => address);

/**
 * A fetch that connects only to addresses it has vetted, so a name cannot change in between. Where
 * `proxyFor` gives an agent, the proxy resolves the name, and nothing is vetted.
 */
export function vettedFetch(
  lookup: Lookup = askSystem,
  proxyFor?: (url: URL) => Agent | undefined,
): typeof fetch {
  return async (input, init = {}) => {
    const url = new URL(input instanceof Request ? input.url : input);
    const isLocal = isLoopback(url.hostname);
    const proxy = isLocal ? undefined : proxyFor?.(url);
    // A pooled socket could have been opened by code that vetted nothing.
    const route = proxy
      ? { agent: proxy }
      : {
          agent: false,
          lookup: pinnedTo(isLocal ? LOOPBACK : await publicAddresses(url.hostname, lookup)),
        };
    const headers = new Headers(init.headers);
    if (!headers.has('user-agent')) headers.set('user-agent', USER_AGENT);
    // A range counts the bytes as they are sent, so it is asked of the plain file.
    headers.set('accept-encoding', headers.has('range') ? 'identity' : ACCEPTED_ENCODINGS);
    const send = (): Promise<IncomingMessage> =>
      new Promise((resolve, reject) => {
        const options = {
          method: init.method,
          headers: Object.fromEntries(headers),
          signal: init.signal ?? undefined,
          ...route,
        };
        (url.protocol === 'http:' ? httpRequest : httpsRequest)(url, options, resolve)
          .on('error', reject)
          .end(typeof init.body === 'string' ? init.body : undefined);
      });

    const message = await send();
    if (!headers.has('range') || !isRangeOfEncodedFile(message)) return responseOf(message, url);
    // Such a slice cannot be decoded. The whole file is a valid answer to any range.
    message.destroy();
    headers.delete('range');
    headers.delete('if-range');
    return responseOf(await send(), url);
  };
}

function isRangeOfEncodedFile({ statusCode, headers }: IncomingMessage): boolean {
  const isRange = statusCode === 206 || statusCode === 416 || 'content-range' in headers;
  return isRange && decodersFor(headers['content-encoding']).length > 0;
}

async function publicAddresses(host: string, lookup: Lookup): Promise<string[]> {
  const addresses = await lookup(host);
  if (addresses.length === 0) throw new Error('the name has no address');
  if (!addresses.every(isPublic)) {
    const message = `${host} is not fetched: it resolves to a private or reserved address.`;
    throw new LogbookError('address_refused', message);
  }
  return addresses;
}

function isPublic(address: string): boolean {
  if (isIP(address) === 0) return false;
  const parsed = ipaddr.process(address);
  // Behind DNS64, every IPv4 host has such an address (RFC 6052).
  if (parsed.range() === 'rfc6052') return isPublic(parsed.toByteArray().slice(12).join('.'));
  const isAssigned = parsed.kind() === 'ipv4' || parsed.match(ipaddr.parseCIDR('2000::/3'));
  return isAssigned && parsed.range() === 'unicast';
}

function pinnedTo(addresses: string[]): LookupFunction {
  const all = addresses.map((address) => ({ address, family: isIP(address) }));
  return (_host, options, callback) => {
    if (options.all) callback(null, all);
    else callback(null, all[0]?.address ?? '', all[0]?.family);
  };
}

function responseOf(message: IncomingMessage, url: URL): Response {
  const status = message.statusCode ?? 0;
  const isEmpty = BODILESS_STATUSES.includes(status) || message.headers['content-length'] === '0';
  const decoders = isEmpty ? [] : decodersFor(message.headers['content-encoding']);
  const outdated = decoders.length > 0 ? ['content-encoding', 'content-length'] : [];
  const headers = Object.entries(message.headersDistinct)
    .filter(([name]) => !outdated.includes(name))
    .flatMap(([name, values = []]) => values.map((value): [string, string] => [name, value]));
  const source = decoders.length > 0 ? decodedBody(message, decoders, url) : message;
  const chunks: AsyncIterator<Uint8Array, undefined> = source[Symbol.asyncIterator]();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const chunk = await chunks.next();
      if (chunk.done) controller.close();
      else controller.enqueue(chunk.value);
    },
    cancel: () => void source.destroy(),
  });
  return new Response(BODILESS_STATUSES.includes(status) ? null : body, { status, headers });
}
