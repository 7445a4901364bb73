import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { LogbookError, messageOf } from '../lib/data/error';
import { MAX_FETCH_BYTES } from '../lib/data/limits';
import { parseJson } from '../lib/data/parse-json';
import { isLocalhost } from '../lib/did/address/web-location';
import { DEMO_HOST } from '../lib/protocol/demo';
import { endpointsFor, type Endpoint } from './api';
import { DidHost } from './did-host';
import { answerUpload, UPLOAD_METHODS, type Answer } from './uploads';

export interface DemoOptions {
  /** 0 takes any free port. */
  port: number;
  pageFolder: string;
  uploadFolder: string;
}

export interface Demo {
  origin: string;
  close(): Promise<void>;
}

interface Site {
  origin: string;
  pageFolder: string;
  host: DidHost;
  endpoints: Map<string, Endpoint>;
}

const PAGE_FILES = new Map([
  ['/', { name: 'index.html', type: 'text/html' }],
  ['/page.js', { name: 'page.js', type: 'text/javascript' }],
  ['/page.css', { name: 'page.css', type: 'text/css' }],
]);
const NOT_FOUND = { status: 404, body: 'Not found' };

export async function startDemo({ port, pageFolder, uploadFolder }: DemoOptions): Promise<Demo> {
  const server = createServer();
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((cause: unknown) => {
    throw new Error(`The demo site cannot use port ${port}. Choose another with --port.`, {
      cause,
    });
  });
  const address = server.address();
  const url = new URL(
    `http://${DEMO_HOST}:${typeof address === 'object' && address ? address.port : port}`,
  );
  const host = new DidHost(uploadFolder, url);
  const site = { origin: url.origin, pageFolder, host, endpoints: endpointsFor(url.origin, host) };
  server.on('request', (request, response) => void respond(site, request, response));
  return {
    origin: url.origin,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

async function respond(
  site: Site,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { status, headers, body } = await answer(site, request).catch((error: unknown): Answer => ({
    status: error instanceof LogbookError ? 400 : 500,
    body: messageOf(error),
  }));
  response.writeHead(status, {
    'content-type': 'text/plain; charset=utf-8',
    'cache-control': 'no-store',
    'content-security-policy': "default-src 'self'; img-src data:; frame-ancestors 'none'",
    'x-content-type-options': 'nosniff',
    ...headers,
  });
  response.end(body);
}

async function answer(site: Site, request: IncomingMessage): Promise<Answer> {
  const url = new URL(request.url ?? '/', `http://${request.headers.host ?? 'unknown'}`);
  if (request.method === 'POST') return answerCall(site, url, request);
  // Any other name has been pointed at this computer by someone else.
  if (!isLocalhost(url.hostname) && url.hostname !== '127.0.0.1') return NOT_FOUND;
  if (UPLOAD_METHODS.includes(request.method ?? ''))
    return answerUpload(site.host, url.origin + url.pathname, request);

  const page = PAGE_FILES.get(url.pathname);
  if (page && url.origin !== site.origin)
    return { status: 302, headers: { location: site.origin }, body: '' };
  if (page) {
    const body = await readFile(join(site.pageFolder, page.name));
    return { status: 200, headers: { 'content-type': `${page.type}; charset=utf-8` }, body };
  }
  const body = await site.host.read(url.origin + url.pathname);
  return {
    ...(body ? { status: 200, body } : NOT_FOUND),
    headers: { 'access-control-allow-origin': '*' },
  };
}

async function answerCall(site: Site, url: URL, request: IncomingMessage): Promise<Answer> {
  const endpoint = site.endpoints.get(url.pathname);
  if (!endpoint) return NOT_FOUND;
  if (request.headers.origin !== site.origin)
    return { status: 403, body: "Only the demo's own page may call this." };
  if (!(Number(request.headers['content-length']) <= MAX_FETCH_BYTES))
    return { status: 413, body: 'That is too large.' };

  const session = /\bsession=([\w-]{36})/.exec(request.headers.cookie ?? '')?.[1] ?? randomUUID();
  const result = await endpoint(parseJson(await text(request)), session);
  return {
    status: 200,
    headers: {
      'content-type': 'application/json',
      'set-cookie': `session=${session}; HttpOnly; SameSite=Strict`,
    },
    body: JSON.stringify(result),
  };
}
