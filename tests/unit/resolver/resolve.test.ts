import { Socket } from 'node:net';
import { Resolver } from 'did-resolver';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { getResolver, resolve } from '../../../lib/index';
import { Exchange } from '../../../lib/network/exchange';
import { alice, asLog, dave, forgeEntries, timeOfEntry } from '../../support/forge';
import { memoryHost } from '../../support/servers/memory-host';

const LOG_URL = 'https://example.com/.well-known/did.jsonl';
const steps = [{}, { state: { n: 2 } }, { state: { n: 3 } }];
const entries = forgeEntries(steps);
const did = entries[0].state.id;
const serving = (log = asLog(entries)) => memoryHost({ [LOG_URL]: log });
const codeOf = async (result) => (await result).didResolutionMetadata.problemDetails?.code;

afterEach(() => vi.restoreAllMocks());

test.each([
  ['', 3],
  [`?versionId=${entries[1].versionId}`, 2],
  ['?versionNumber=1', 1],
  [`?versionTime=${timeOfEntry(1)}`, 2],
  ['?versionTime=2025-01-01T01:00:59+01:00', 1],
])('the query "%s" selects entry %i', async (query, number) => {
  const { didDocument, didDocumentMetadata } = await resolve(did + query, serving());
  expect(didDocument).toMatchObject(entries[number - 1].state);
  expect(didDocumentMetadata.versionId).toBe(entries[number - 1].versionId);
});

test('works through the did-resolver package', async () => {
  const resolver = new Resolver(getResolver(serving()));
  expect((await resolver.resolve(`${did}?versionNumber=2`)).didDocument.n).toBe(2);
  expect((await resolver.resolve(alice.did)).didDocument.authentication).toEqual([alice.url]);
});

test('a broken entry fails the latest version, and leaves earlier ones', async () => {
  const host = serving(asLog(forgeEntries([...steps, { by: dave }])));
  expect((await resolve(did, host)).didResolutionMetadata).toMatchObject({
    error: 'invalidDid',
    problemDetails: { entry: 4 },
  });
  expect((await resolve(`${did}?versionNumber=3`, host)).didDocument.n).toBe(3);
});

test('a log copied to another address does not resolve there', async () => {
  const host = memoryHost({ 'https://copy.example/.well-known/did.jsonl': asLog(entries) });
  expect(await codeOf(resolve(did.replace('example.com', 'copy.example'), host))).toBe(
    'did_mismatch',
  );
});

test.each([
  ['not a DID', 'invalidDid'],
  ['did:example:123', 'methodNotSupported'],
  [`${did}:missing`, 'notFound'],
  [`${did}?versionNumber=9`, 'notFound'],
])('%s is %s', async (url, error) => {
  expect(await resolve(url, serving())).toMatchObject({
    didDocument: null,
    didResolutionMetadata: { error },
  });
});

describe('fetching', () => {
  test('stops an endless body at 16 MiB', async () => {
    let sent = 0;
    const pull = (controller) => controller.enqueue(new Uint8Array(1 << 20).fill(32, 0, ++sent));
    expect(
      await codeOf(
        resolve(
          did,
          serving(() => new Response(new ReadableStream({ pull }))),
        ),
      ),
    ).toBe('too_large');
    expect(sent).toBeLessThan(20);
  });

  test('gives up after 30 seconds, even on a fetch that ignores its signal', async () => {
    const timeout = vi.spyOn(AbortSignal, 'timeout');
    await resolve(did, serving());
    expect(timeout).toHaveBeenCalledWith(30_000);
    await expect(
      new Exchange({ fetch: () => new Promise(() => {}) }, 20).get(LOG_URL),
    ).rejects.toMatchObject({ code: 'timeout' });
  });

  test('follows no redirect', async () => {
    const host = serving(() => Response.redirect('https://other.example/', 301));
    expect(await codeOf(resolve(did, host))).toBe('redirected');
    expect(host.requests).toMatchObject([{ redirect: 'manual', credentials: 'omit' }]);
  });

  test.each([
    ['did:web:demo.localhost', 'address_refused'],
    ['did:web:192.0.2.1', 'invalid_did'],
    ['did:web:example.com:..:admin', 'invalid_did'],
  ])('%s is not fetched', async (refused, code) => {
    const host = serving();
    expect(await codeOf(resolve(refused, host))).toBe(code);
    expect(host.requests).toEqual([]);
  });

  test.each([
    [['127.0.0.1']],
    [['10.1.2.3']],
    [['172.16.0.9']],
    [['192.168.7.7']],
    [['169.254.7.7']],
    [['100.64.0.1']],
    [['0.0.0.0']],
    [['::1']],
    [['fd00::7']],
    [['::ffff:10.1.2.3']],
    [['64:ff9b::a01:203']],
    [['11.1.2.3', '10.1.2.3']],
  ])(
    'the default fetch refuses a name that resolves to %j, with no connection',
    async (addresses) => {
      // Should the guard ever break, this still keeps the test from connecting.
      const connect = vi.spyOn(Socket.prototype, 'connect').mockImplementation(() => {
        throw new Error('A connection was attempted.');
      });
      expect(await codeOf(resolve(did, { lookup: async () => addresses }))).toBe('address_refused');
      expect(connect).not.toHaveBeenCalled();
    },
  );
});
