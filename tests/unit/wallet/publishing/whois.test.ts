import { expect, test } from 'vitest';
import { dereference } from '../../../../lib/lookup/dereference';
import { bob } from '../../../support/forge';
import { credentialAbout } from '../../../support/full-wallet';
import { browserOn, checked, LOG, publishedDid, publishFrom } from '../../../support/hosted-did';
import { credentialWith, withProof } from '../../../support/issuer';
import { PASSWORD } from '../../../support/secrets';
import { TestWallet } from '../../../support/test-wallet';

const WHOIS = 'https://example.com/whois.vp';
const password = PASSWORD;

async function makePublic(wallet, id, file) {
  await wallet.call('credential.add', { id, file });
  const [{ credentialId }] = (await wallet.call('credentials.list', { id })).credentials;
  await wallet.call('credential.setPublished', { id, credentialId, isPublished: true });
  await publishFrom(wallet, id);
  return credentialId;
}

async function withPublicCredential() {
  const { host, wallet, id, did } = await publishedDid();
  const credentialId = await makePublic(wallet, id, credentialAbout(did));
  const file = await wallet.call('backup.create', { password });
  const hide = (operation = 'credential.setPublished') =>
    wallet.call(operation, { id, credentialId, isPublished: false });
  return { host, wallet, id, did, file, hide };
}

test.each(['credential.setPublished', 'credential.remove'])(
  'after %s of the last credential, the DID is not live until whois.vp is gone',
  async (operation) => {
    const { host, wallet, id, hide } = await withPublicCredential();
    await hide(operation);
    expect(await checked(wallet, id)).toEqual(['host-behind', 'unwanted_file']);
    await publishFrom(wallet, id);
    expect(host.files.has(WHOIS)).toBe(false);
    expect(await checked(wallet, id)).toEqual(['live']);
  },
);

test("a DID's whois verifies through its did:web twin, and through no other did:web", async () => {
  const { host, wallet, id, did } = await publishedDid({ twin: true });
  const credential = credentialWith({ issuer: bob.did, credentialSubject: { id: did } });
  await makePublic(wallet, id, JSON.stringify(withProof(credential, bob)));
  const outcomesAt = async (name) => {
    const { contentMetadata } = await dereference(`${name}/whois`, { fetch: host.fetch });
    return contentMetadata.checks.map(({ outcome }) => outcome);
  };
  expect(await outcomesAt('did:web:example.com')).toEqual(await outcomesAt(did));
  expect(await outcomesAt(did)).toEqual(['verified', 'verified']);

  const twin = host.files.get('https://example.com/.well-known/did.json');
  const copy = twin.replaceAll('did:web:example.com', 'did:web:other.example');
  host.files.set('https://other.example/.well-known/did.json', copy);
  expect((await outcomesAt('did:web:other.example'))[0]).toBe('invalid');
});

test('a host that refuses to delete gets an empty file', async () => {
  const { host, wallet, id, hide } = await withPublicCredential();
  wallet.fetch = async (url, init) =>
    init.method === 'DELETE' ? new Response(null, { status: 405 }) : host.fetch(url, init);
  await hide();
  await publishFrom(wallet, id);
  expect(host.files.get(WHOIS)).toBe('');
  expect(await checked(wallet, id)).toEqual(['live']);
});

test.each(['an empty browser', 'the same wallet'])(
  'an old backup in %s makes nothing public',
  async (where) => {
    const { host, wallet: first, id, file, hide } = await withPublicCredential();
    await hide('credential.remove');
    await publishFrom(first, id);
    const wallet =
      where === 'the same wallet' ? first : Object.assign(new TestWallet(), { fetch: host.fetch });
    const { restored } = await wallet.call('backup.restore', { file, password });
    await publishFrom(wallet, id);
    expect(host.files.has(WHOIS)).toBe(false);
    expect(restored.join()).toContain('1 credential was public');
  },
);

test('a whois.vp that this wallet did not withdraw is left alone', async () => {
  const { host, id, file } = await withPublicCredential();
  const wallet = await browserOn(host);
  await wallet.call('import.add', { name: 'A', source: { kind: 'log', log: host.files.get(LOG) } });
  await publishFrom(wallet, id);
  await wallet.call('backup.restore', { file, password });
  await publishFrom(wallet, id);
  expect(host.files.has(WHOIS)).toBe(true);
  expect(await checked(wallet, id)).toEqual(['host-behind', 'private_credential']);
  await wallet.call('whois.withdraw', { id });
  await publishFrom(wallet, id);
  expect(host.files.has(WHOIS)).toBe(false);
});

test('after a move, the file goes from the former address too', async () => {
  const { host, wallet, id, hide } = await withPublicCredential();
  await wallet.change(id, { type: 'move', address: 'new.example' });
  await hide();
  host.files.set(LOG.replace('example.com', 'new.example'), await wallet.log(id));
  expect(await checked(wallet, id)).toEqual(['former-address']);
  await publishFrom(wallet, id);
  expect([host.files.has(WHOIS), await checked(wallet, id)]).toEqual([false, ['live']]);
});
