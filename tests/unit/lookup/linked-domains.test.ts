import { WellKnownDidVerifier } from '@sphereon/wellknown-dids-client';
import { expect, test } from 'vitest';
import { bob, carol, dave, proofOver } from '../../support/forge';
import { memoryHost } from '../../support/servers/memory-host';
import {
  configurationOf,
  linkageCredential,
  linkageToken,
  linking,
  signerAt,
  STEPS,
} from '../../support/signer';
import { newWallet } from '../../support/test-wallet';

const ORIGIN = 'https://shop.example';
const { did } = signerAt();
const token = (...changes) => linkageToken(did, ORIGIN, carol, '#new', ...changes);
const revoked = await linkageToken(did, ORIGIN, bob, '#old');
const others = await linkageToken(dave.did, ORIGIN, dave, `#${dave.multikey}`);
const good = await token();
const credential = linkageCredential(did, ORIGIN);
const proof = proofOver(credential, carol, { verificationMethod: `${did}#new` });
const wallet = await newWallet();

async function resolved(file, endpoints = [ORIGIN], didUrl = did) {
  const host = memoryHost({
    'https://example.com/.well-known/did.jsonl': signerAt('example.com', [
      ...STEPS,
      linking(...endpoints),
    ]).log,
    [`${ORIGIN}/.well-known/did-configuration.json`]: file,
  });
  wallet.fetch = host.fetch;
  return {
    ...(await wallet.call('resolver.resolve', { didUrl, forgets: true })),
    requests: host.requests,
  };
}

test("the entry that these tests call good has the shape that Sphereon's client asks for", async () => {
  const judge = new WellKnownDidVerifier({
    verifySignatureCallback: async () => ({ verified: true }),
  });
  expect(
    await judge.verifyResource({ configuration: JSON.parse(configurationOf(good)) }),
  ).toMatchObject({ status: 'valid' });
});

test('reads the draft context that Microsoft Entra writes, and still checks the entry', async () => {
  const context = 'https://identity.foundation/.well-known/contexts/did-configuration-v0.0.jsonld';
  for (const [entry, outcome] of [
    [good, 'verified'],
    [revoked, 'invalid'],
  ]) {
    const { domains } = await resolved(
      JSON.stringify({ '@context': context, linked_dids: [entry] }),
    );
    expect(domains).toMatchObject([{ outcome }]);
  }
});

test.each([
  ['a token', [good], 'verified', '#new'],
  ['a Data Integrity proof', [{ ...credential, proof }], 'verified', '#new'],
  ['a token among others and outdated ones', [others, 7, 'x', revoked, good], 'verified', '#new'],
  ["only another DID's entry", [others], 'invalid', 'no entry for this DID'],
  ['a revoked key', [revoked], 'invalid', 'revoked on'],
  ['a forgery', [await linkageToken(did, ORIGIN, dave, '#new')], 'invalid', 'does not verify'],
  [
    'an entry copied from another domain',
    [await linkageToken(did, 'https://a.example', carol, '#new')],
    'invalid',
    'a.example',
  ],
  ['an expired token', [await token({}, { exp: 1 })], 'invalid', 'expired'],
  [
    'an expired credential',
    [await token({ expirationDate: '2025-01-02T00:00:00Z' })],
    'invalid',
    'expired',
  ],
  ['no expiry', [await token({ expirationDate: undefined })], 'invalid', 'expirationDate'],
  ['another sub', [await token({}, { sub: dave.did })], 'invalid', 'sub'],
  ['another issuer', [await token({ issuer: dave.did })], 'invalid', 'issuer'],
  [
    'another subject',
    [await token({ credentialSubject: { id: dave.did, origin: ORIGIN } })],
    'invalid',
    'subject',
  ],
  ['another type', [await token({ type: ['VerifiableCredential'] })], 'invalid', 'not a Domain'],
  [
    'another suite',
    [{ ...credential, proof: { type: 'Ed25519Signature2018' } }],
    'unchecked',
    'cannot check',
  ],
  ['an entry past the bound', [...Array(100).fill(others), good], 'unchecked', 'first 100'],
])('a file with %s', async (_, entries, outcome, words) => {
  expect((await resolved(configurationOf(...entries))).domains).toEqual([
    { subject: ORIGIN, outcome, detail: expect.stringContaining(words) },
  ]);
});

test.each([
  ['nothing', undefined, { outcome: 'invalid' }],
  ['a web page', '<html>', { outcome: 'invalid' }],
  ['other JSON', '{}', { outcome: 'invalid' }],
  ['a redirect', () => Response.redirect('https://a.example'), { outcome: 'unchecked' }],
  [
    'no answer',
    () => Promise.reject(new Error('down')),
    { outcome: 'unchecked', unreachable: ORIGIN },
  ],
])('a domain that gives %s', async (_, file, check) => {
  const { domains, error } = await resolved(file);
  expect([error, domains]).toMatchObject([undefined, [check]]);
});

test('only eight domains are read, each once, and only origins that may be fetched', async () => {
  const refused = ['http://shop.example', 'http://demo.localhost', `${ORIGIN}/path`];
  const origins = Array.from({ length: 10 }, (_, index) => `https://${index}.example`);
  const { domains, requests } = await resolved(configurationOf(good), [
    `${ORIGIN}/`,
    ORIGIN,
    ...refused,
    { origins },
  ]);
  expect(domains.map(({ outcome }) => outcome)).toEqual([
    'verified',
    'unchecked',
    'unchecked',
    ...Array(5).fill('invalid'),
    'unchecked',
  ]);
  expect(requests.map(({ url }) => new URL(url).origin)).toEqual([
    'https://example.com',
    ORIGIN,
    ...origins.slice(0, 4),
  ]);
});

test("a chosen version's domains are not checked", async () => {
  const found = await resolved(configurationOf(good), [ORIGIN], `${did}?versionNumber=4`);
  expect([found.claimsDomains, found.domains, found.requests.length]).toEqual([true, undefined, 1]);
});
