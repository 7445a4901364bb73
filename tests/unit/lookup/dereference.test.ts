import { Resolver } from 'did-resolver';
import { expect, test } from 'vitest';
import { dereference, getResolver, resolve } from '../../../lib/index';
import { asLog, bob, carol, forgeEntries, timeOfEntry } from '../../support/forge';
import { memoryHost } from '../../support/servers/memory-host';
import { did, entries, LOG, logOf, using } from '../../support/rotated-did';

const host = memoryHost({ [LOG]: logOf(3), 'https://example.com/there.txt': 'Hello' });

test('a path resolves only if there is something at it', async () => {
  expect((await resolve(`${did}/missing.json`, host)).didResolutionMetadata.error).toBe('notFound');
  expect((await resolve(`${did}/there.txt`, host)).didDocument.id).toBe(did);
});

test("did-resolver's options select a version, and cannot change the network", async () => {
  const resolver = new Resolver(getResolver(host));
  const versionFor = async (options, url = did) =>
    (await resolver.resolve(url, options)).didDocumentMetadata.versionId;
  expect(await versionFor({ versionId: entries[0].versionId, fetch: null, gateway: 1 })).toBe(
    entries[0].versionId,
  );
  expect(await versionFor({ versionTime: timeOfEntry(1) })).toBe(entries[1].versionId);
  expect(
    await versionFor({ versionTime: timeOfEntry(1) }, `${did}?versionNumber=1`),
  ).toBeUndefined();
});

test('there is no document at a time after the deactivation', async () => {
  const ended = forgeEntries([using(bob), { parameters: { deactivated: true } }]);
  const at = (time) => resolve(`${did}?versionTime=${time}`, memoryHost({ [LOG]: asLog(ended) }));
  expect(await at(timeOfEntry(0))).toMatchObject({
    didDocument: { id: did },
    didDocumentMetadata: { deactivated: true },
  });
  for (const time of [timeOfEntry(1), timeOfEntry(9)])
    expect(await at(time)).toMatchObject({
      didDocument: null,
      didResolutionMetadata: { error: 'notFound' },
    });
});

test.each([
  ['', 'application/did+json', { id: did }],
  ['?versionNumber=2#key', 'application/json', { publicKeyMultibase: carol.multikey }],
  ['#files', 'application/json', { serviceEndpoint: 'https://example.com/' }],
  ['/there.txt', 'text/plain;charset=UTF-8', new TextEncoder().encode('Hello')],
  [
    '?service=files&relativeRef=/there.txt',
    'text/plain;charset=UTF-8',
    new TextEncoder().encode('Hello'),
  ],
])('dereference follows "%s"', async (suffix, contentType, contentStream) => {
  expect(await dereference(did + suffix, host)).toMatchObject({
    contentStream,
    dereferencingMetadata: { contentType },
  });
});

test.each([
  [`${did}/missing.json`, 'notFound'],
  [`${did}#nothing`, 'notFound'],
  [`${did}/whois`, 'notFound'],
  ['did:example:a', 'methodNotSupported'],
  [undefined, 'invalidDid'],
])('dereference reports %s as %s', async (url, error) => {
  expect(await dereference(url, host)).toMatchObject({
    contentStream: null,
    dereferencingMetadata: { error },
  });
});

test('a whois that does not verify comes with a warning', async () => {
  const whois = JSON.stringify({ type: ['VerifiablePresentation'], holder: did });
  const { dereferencingMetadata, contentMetadata } = await dereference(
    `${did}/whois`,
    memoryHost({ [LOG]: logOf(1), 'https://example.com/whois.vp': whois }),
  );
  expect(contentMetadata.checks.map(({ outcome }) => outcome)).not.toContain('verified');
  expect(dereferencingMetadata.warnings[0].code).toMatch(/^whois_/);
});
