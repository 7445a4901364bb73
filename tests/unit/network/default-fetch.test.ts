import { once } from 'node:events';
import { createServer } from 'node:http';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { MAX_FETCH_BYTES } from '../../../lib/data/limits';
import { Exchange } from '../../../lib/network/exchange';

const TEXT = 'a line of the log\n'.repeat(50);

async function fetchFrom(answer, headers = {}) {
  const server = createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://files.localhost:${server.address().port}/did.jsonl`;
  const reply = await new Exchange({ allowLocalhost: true }).send(url, { headers });
  return [reply.status, Buffer.from(reply.body).toString()];
}

const encoded = (coding, body) => (_, response) =>
  response.writeHead(200, { 'content-encoding': coding, 'content-length': body.length }).end(body);

test('says who is asking', async () => {
  const echo = (request, response) => response.end(request.headers['user-agent']);
  expect(await fetchFrom(echo)).toEqual([200, 'did-logbook']);
});

test.each([
  ['gzip', gzipSync(TEXT)],
  ['br', brotliCompressSync(TEXT)],
  ['deflate', deflateSync(TEXT)],
  ['GZIP, br', brotliCompressSync(gzipSync(TEXT))],
  ['utf-8', Buffer.from(TEXT)],
])('reads a body whose Content-Encoding is %s', async (coding, body) => {
  expect(await fetchFrom(encoded(coding, body))).toEqual([200, TEXT]);
});

test('an empty body stays empty', async () => {
  expect(await fetchFrom(encoded('gzip', ''))).toEqual([200, '']);
});

test.each([
  ['too_large', 'gzip', gzipSync(Buffer.alloc(MAX_FETCH_BYTES + 1))],
  ['unreachable', 'gzip', gzipSync(TEXT).subarray(0, -9)],
  ['unreachable', 'br', brotliCompressSync(TEXT).subarray(0, -2)],
])('refuses a body that unpacks too far or is cut off: %s, %s', async (code, coding, body) => {
  await expect(fetchFrom(encoded(coding, body))).rejects.toMatchObject({ code });
});

test('a range is of the plain file, or else the whole file comes', async () => {
  const host = (alwaysPacks) => (request, response) => {
    const packs = alwaysPacks || request.headers['accept-encoding'].includes('gzip');
    const file = packs ? gzipSync(TEXT) : Buffer.from(TEXT);
    const { range } = request.headers;
    response.writeHead(range ? 206 : 200, packs ? { 'content-encoding': 'gzip' } : {});
    response.end(file.subarray(range ? 18 : 0));
  };
  const range = { range: 'bytes=18-' };
  expect(await fetchFrom(host(false), range)).toEqual([206, TEXT.slice(18)]);
  expect(await fetchFrom(host(true), range)).toEqual([200, TEXT]);
});
