import { generateKeyPairSync } from 'node:crypto';
import { SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { dereference, verifyJwt } from '../../../../lib/index';
import { bob, carol } from '../../../support/forge';
import {
  browserOn,
  checked,
  derivedBy,
  hostWithClock,
  LOG,
  publishFrom,
  restoredOn,
  ROTATE,
} from '../../../support/hosted-did';
import { credentialWith, withProof } from '../../../support/issuer';
import {
  didWebDocument,
  issuerByDidJwt,
  oldTokenOf,
} from '../../../support/other-implementations/did-jwt';
import { judge } from '../../../support/other-implementations/didwebvh-ts';
import { PHRASE } from '../../../support/secrets';

const DID = 'did:web:example.com';
const TWIN = 'https://example.com/.well-known/did.json';
const rsa = generateKeyPairSync('rsa', { modulusLength: 2048 });

function oldDocument() {
  const document = didWebDocument(DID);
  const publicKeyJwk = {
    ...rsa.publicKey.export({ format: 'jwk' }),
    alg: 'PS256',
    x5u: 'https://example.com/chain.pem',
  };
  return {
    ...document,
    verificationMethod: [
      ...document.verificationMethod,
      { id: `${DID}#X509`, type: 'JsonWebKey2020', controller: DID, publicKeyJwk },
      { id: '#ed', type: 'Multikey', controller: `${DID}:team`, publicKeyMultibase: bob.multikey },
    ],
    assertionMethod: ['#sig', `${DID}#X509`],
    keyAgreement: ['#ed'],
    alsoKnownAs: ['at://example.com'],
    'x-registry': { owner: `${DID}/about`, other: `${DID}:team` },
  };
}

async function siteWith(document = oldDocument()) {
  const host = hostWithClock();
  host.files.set(TWIN, JSON.stringify(document));
  const wallet = await browserOn(host);
  const find = (name) => wallet.call('didWeb.find', { source: { kind: 'name', name } });
  return { host, wallet, find };
}

async function adopted() {
  const site = await siteWith();
  const id = await site.wallet.create({ address: '', adopts: (await site.find(DID)).file });
  return { ...site, id };
}

test.each([
  { kind: 'did', did: DID },
  { kind: 'did', did: 'example.com' },
  { kind: 'did', did: TWIN },
  { kind: 'log', log: `\uFEFF${JSON.stringify(oldDocument(), null, 2)}` },
])(
  'an import tells a did:web from a history, and then finds the DID behind the twin (%#)',
  async (source) => {
    const { wallet, host, id } = await adopted();
    await expect(wallet.call('import.preview', { source })).rejects.toMatchObject({
      code: 'no_history',
    });
    await publishFrom(wallet, id);
    const now = source.kind === 'log' ? { ...source, log: host.files.get(TWIN) } : source;
    const preview = await (await browserOn(host)).call('import.preview', { source: now });
    expect(preview).toMatchObject({ did: (await wallet.get(id)).did, custody: 'wallet' });
  },
);

test('all that the did:web held is kept, and its tokens verify, through a rotation', async () => {
  const { wallet, host, id } = await adopted();
  const old = oldDocument();
  const byRsa = await new SignJWT({ iss: DID })
    .setProtectedHeader({ alg: 'PS256', kid: `${DID}#X509` })
    .sign(rsa.privateKey);
  for (const edit of [undefined, ROTATE, ROTATE]) {
    if (edit) await wallet.change(id, edit);
    await publishFrom(wallet, id);
    const twin = JSON.parse(host.files.get(TWIN));
    for (const [name, value] of Object.entries(old))
      expect(twin[name], name).toEqual(
        Array.isArray(value) ? expect.arrayContaining(value) : value,
      );
    expect(twin['@context'].slice(0, 2)).toEqual(old['@context']);
    expect(
      await issuerByDidJwt(await oldTokenOf(DID), (place) => host.files.get(`https://${place}`)),
    ).toBe(DID);
    expect((await verifyJwt(byRsa, host)).did).toBe(DID);
    expect((await judge(host.files.get(LOG))).doc.alsoKnownAs).toContain(DID);
    expect(await checked(wallet, id)).toEqual(['live']);
  }
  expect(
    (await derivedBy(PHRASE, host.files.get(LOG))).filter(Boolean).length,
  ).toBeGreaterThanOrEqual(3);
  expect((await (await restoredOn(host, DID)).get(id)).custody).toBe('wallet');
});

test('before the first upload it shows what changes, and asks about what the host has gained since', async () => {
  const { wallet, host, id } = await adopted();
  await wallet.call('host.check', { id });
  const { twinChanges, losses } = await wallet.call('publishing.get', { id });
  expect(losses).toEqual([]);
  expect(twinChanges.map((sentence) => sentence.split(/ #| \(| did:| to /)[0])).toEqual([
    'Adds the Ed25519 key',
    'Adds the Ed25519 key',
    'Adds the service relativeRef',
    'Adds the service LinkedVerifiablePresentation',
    'Adds the alias',
    'Sets "@context"',
  ]);

  host.files.set(TWIN, JSON.stringify({ ...oldDocument(), note: 'new' }));
  await expect(publishFrom(wallet, id)).rejects.toMatchObject({ code: 'file_conflict' });
});

test('the check says when the old tool has written its file again', async () => {
  const { wallet, host, id } = await adopted();
  await publishFrom(wallet, id);
  expect((await wallet.call('publishing.get', { id })).twinChanges).toEqual([]);
  host.files.set(TWIN, JSON.stringify(oldDocument()));
  expect(await checked(wallet, id)).toEqual(['host-behind', 'stale_file']);
  const { lastCheck } = await wallet.call('publishing.get', { id });
  expect(lastCheck.faults[0].fix).toContain('has written it again');
});

test.each([
  ['its own', true],
  ["the old tool's", false],
])('with the twin dropped, the advice to delete a did.json that is %s is %s', async (_, isOwn) => {
  const { wallet, host, id } = await adopted();
  await publishFrom(wallet, id);
  if (!isOwn) host.files.set(TWIN, JSON.stringify(oldDocument()));
  await wallet.change(id, { type: 'setTwin', on: false });
  await wallet.call('identity.export', { id });
  expect((await wallet.call('publishing.get', { id })).unwantedUrls).toEqual(isOwn ? [TWIN] : []);
});

test("the site's own did.json is not given up because another file cannot be read", async () => {
  const { wallet, host, id } = await adopted();
  await publishFrom(wallet, id);
  host.files.set(TWIN, JSON.stringify(oldDocument()));
  host.files.set(TWIN.replace('did.json', 'did-configuration.json'), () => Response.error());
  await wallet.change(id, [
    { type: 'setTwin', on: false },
    { type: 'setDomainLinkage', on: true },
  ]);
  await wallet.call('host.check', { id });
  expect((await wallet.call('publishing.get', { id })).unwantedUrls).toEqual([]);
});

test('a twin is not given a second history', async () => {
  const { wallet, id, find } = await adopted();
  await publishFrom(wallet, id);
  await expect(find(DID)).rejects.toMatchObject({ code: 'history_conflict' });
});

test('the twin keeps the spelling of the did:web', async () => {
  const { wallet } = await siteWith();
  const did = 'did:web:Example.com%3a8443:Team';
  const id = await wallet.create({ adopts: JSON.stringify({ id: did }) });
  expect((await wallet.get(id)).twinDid).toBe(did);
});

test.each([
  [{ id: 'did:web:other.example' }, 'did_mismatch', 'does not live at that address'],
  [{ id: `${DID}/repo` }, 'invalid_did', 'not a slash: did:web:example.com:repo'],
  [{ id: 'did:key:z6Mk' }, 'invalid_document', 'needs a did:web'],
  [{ id: DID, authentication: ['#gone'] }, 'invalid_document', '"#gone", which is not a key'],
  [{ id: DID, key: { kty: 'OKP', d: 'secret' } }, 'invalid_document', 'private key'],
  [{ id: DID, note: '{SCID}' }, 'invalid_document', '{SCID}'],
])('%j is refused', async (document, code, words) => {
  const { find } = await siteWith(document);
  await expect(find('example.com')).rejects.toMatchObject({
    code,
    message: expect.stringContaining(words),
  });
});

test.each([
  [`${DID}/repo`, 'not a slash: did:web:example.com:repo.'],
  ['example.com/team', 'Further up there is did:web:example.com'],
  ['github.com/Alice/site', 'GitHub Pages serves them at alice.github.io/site'],
])('importing %s gets advice', async (did, words) => {
  const { wallet } = await siteWith();
  await expect(wallet.call('import.preview', { source: { kind: 'did', did } })).rejects.toThrow(
    words,
  );
});

test('a whois about the adopted did:web still verifies after a move that shows Live', async () => {
  const { host, wallet, id } = await adopted();
  await publishFrom(wallet, id);
  const about = withProof(
    credentialWith({ issuer: carol.did, credentialSubject: { id: DID } }),
    carol,
  );
  await wallet.call('credential.add', { id, file: JSON.stringify(about) });
  const [{ credentialId }] = (await wallet.call('credentials.list', { id })).credentials;
  await wallet.call('credential.setPublished', { id, credentialId, isPublished: true });
  await publishFrom(wallet, id);
  const outcome = async () =>
    (await dereference(`${(await wallet.get(id)).did}/whois`, host)).contentMetadata.checks?.[0]
      .outcome;
  expect(await outcome()).toBe('verified');
  await wallet.change(id, { type: 'move', address: 'example.org' });
  await publishFrom(wallet, id);
  expect(await checked(wallet, id)).toEqual(['live']);
  expect(await outcome()).toBe('verified');
});
