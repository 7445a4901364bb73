// No file on a host is replaced or deleted unless it is the DID's own, or the user has seen what is lost.
import { SignJWT } from 'jose';
import { describe, expect, test } from 'vitest';
import { bob, documentKeys, multihash } from '../../../support/forge';
import { credentialAbout } from '../../../support/full-wallet';
import {
  browserOn,
  checked,
  hostWithClock,
  LOG,
  publishedDid,
  publishFrom,
  restoredOn,
  ROTATE,
} from '../../../support/hosted-did';

const TWIN = LOG.replace('jsonl', 'json');
const WHOIS = 'https://example.com/whois.vp';
const LINKAGE = 'https://example.com/.well-known/did-configuration.json';
const SITES_OWN = JSON.stringify({
  id: 'did:web:example.com',
  ...documentKeys({ owner: [bob, 'assertionMethod'] }),
  service: [{ id: '#shop', type: 'Shop', serviceEndpoint: 'https://shop.example' }],
});
const alias = (name) => ({ type: 'addAlias', alias: `did:example:${name}` });

async function besideOwnDidWeb() {
  const host = hostWithClock();
  host.files.set(TWIN, SITES_OWN);
  const wallet = await browserOn(host);
  return { host, wallet, id: await wallet.create({ twin: true }) };
}

describe("a site's own did.json", () => {
  test.each([
    ['an upload', (wallet, id) => publishFrom(wallet, id)],
    ['a download', (wallet, id) => wallet.call('identity.export', { id })],
  ])('stops %s until the user has seen what would be lost', async (_, send) => {
    const { host, wallet, id } = await besideOwnDidWeb();
    await expect(send(wallet, id)).rejects.toMatchObject({ code: 'file_conflict' });
    expect([[...host.files], (await wallet.get(id)).next]).toEqual([
      [[TWIN, SITES_OWN]],
      'weigh-losses',
    ]);
    expect(await wallet.allowOverwrite(id)).toMatchObject([
      {
        url: TWIN,
        sentences: [
          'Removes the key #owner: all that it has signed as did:web:example.com stops verifying.',
          'Removes the service Shop (#shop).',
        ],
      },
    ]);
    await send(wallet, id);
  });

  test('is asked about again once it has changed, or has come back', async () => {
    const { host, wallet, id } = await besideOwnDidWeb();
    await wallet.call('host.check', { id });
    await wallet.allowOverwrite(id);
    host.files.set(TWIN, SITES_OWN.replace('shop.example', 'store.example'));
    await expect(publishFrom(wallet, id)).rejects.toMatchObject({ code: 'file_conflict' });
    await wallet.allowOverwrite(id);
    const agreed = host.files.get(TWIN);
    await publishFrom(wallet, id);
    host.files.set(TWIN, agreed);
    await expect(publishFrom(wallet, id)).rejects.toMatchObject({ code: 'file_conflict' });
  });

  test('is not deleted along with a twin that never replaced it', async () => {
    const { host, wallet, id } = await besideOwnDidWeb();
    await wallet.change(id, { type: 'setTwin', on: false });
    await publishFrom(wallet, id);
    expect([host.files.get(TWIN), await checked(wallet, id)]).toEqual([SITES_OWN, ['live']]);
  });

  test('keeps its entry in did-configuration.json', async () => {
    const { host, wallet, id } = await publishedDid();
    const entry = await new SignJWT({ iss: 'did:web:example.com' })
      .setProtectedHeader({ alg: 'EdDSA', kid: 'did:web:example.com#owner' })
      .sign(bob.privateKey);
    host.files.set(LINKAGE, JSON.stringify({ linked_dids: [entry] }));
    await wallet.change(id, { type: 'setDomainLinkage', on: true });
    await publishFrom(wallet, id);
    expect(JSON.parse(host.files.get(LINKAGE)).linked_dids).toEqual([expect.any(String), entry]);
  });
});

test('an older twin of this DID is replaced unasked, in a browser that never wrote it', async () => {
  const { host, id, did } = await publishedDid({ twin: true });
  const wallet = await restoredOn(host, did);
  await wallet.change(id, { type: 'replaceKey', id: (await wallet.get(id)).keys[1].id });
  await publishFrom(wallet, id);
  expect(await checked(wallet, id)).toEqual(['live']);
});

describe('whois.vp', () => {
  async function show(wallet, id, name) {
    const file = JSON.stringify({
      ...JSON.parse(credentialAbout((await wallet.get(id)).did)),
      name,
    });
    await wallet.call('credential.add', { id, file });
    const { credentials } = await wallet.call('credentials.list', { id });
    const { credentialId } = credentials.find(({ credential }) => credential.name === name);
    await wallet.call('credential.setPublished', { id, credentialId, isPublished: true });
    await publishFrom(wallet, id);
  }
  const shownOn = (host) =>
    JSON.parse(host.files.get(WHOIS))
      .verifiableCredential.map(({ name }) => name)
      .sort();

  test('is read by a restore from the phrase, so that the next publish keeps its credentials', async () => {
    const { host, wallet: first, id, did } = await publishedDid();
    await show(first, id, 'old');
    await show(await restoredOn(host, did), id, 'new');
    expect(shownOn(host)).toEqual(['new', 'old']);
  });

  test('is not taken over from whoever has only the host', async () => {
    const { host, wallet: first, id, did } = await publishedDid();
    await show(first, id, 'old');
    host.files.set(WHOIS, host.files.get(WHOIS).replace('"old"', '"planted"'));
    expect(
      (await (await restoredOn(host, did)).call('credentials.list', { id })).credentials,
    ).toEqual([]);
  });

  test("keeps another browser's credentials, once the user says so", async () => {
    const { host, wallet, id } = await publishedDid();
    await show(await wallet.clone(), id, 'there');
    await expect(show(wallet, id, 'here')).rejects.toMatchObject({ code: 'file_conflict' });
    await wallet.call('whois.adopt', { id });
    await publishFrom(wallet, id);
    expect(shownOn(host)).toEqual(['here', 'there']);
  });
});

describe('WebDAV', () => {
  /** The site is a cache that never lets go. The server behind it has ETags, and honours them. */
  async function behindCache(url) {
    const { host, wallet, id } = await publishedDid();
    const cached = new Map(host.files);
    const origin = { ...host, beforeWrite: undefined };
    wallet.fetch = async (address, { headers = {}, ...init } = {}) => {
      const publicUrl = address.replace('https://dav.example', 'https://example.com');
      const isCached = address === publicUrl && !init.method;
      if (init.method === 'PUT') await origin.beforeWrite?.();
      const file = (isCached ? cached : host.files).get(publicUrl);
      const etag = file && `"${multihash(file)}"`;
      if (!init.method)
        return new Response(
          file ?? '',
          file ? { headers: { etag: `W/${etag}` } } : { status: 404 },
        );
      const isUnmet = (headers['if-match'] ?? etag) !== etag || (headers['if-none-match'] && etag);
      return isUnmet ? new Response('', { status: 412 }) : host.fetch(publicUrl, init);
    };
    await wallet.call('uploads.set', { id, url, username: '', password: '' });
    const other = await wallet.clone();
    await wallet.change(id, alias('here'));
    await other.change(id, alias('there'));
    const publish = (by) => by.call('host.publish', { id }).catch(({ code }) => code);
    return { host, origin, wallet, other, id, publish };
  }

  test.each([
    ['https://dav.example', 'history_conflict'],
    ['https://example.com', 'branch_moved'],
  ])(
    'at %s, behind a cache, does not let a second browser overwrite the first',
    async (url, code) => {
      const { host, wallet, other, id, publish } = await behindCache(url);
      await publish(other);
      expect(await publish(wallet)).toBe(code);
      expect(host.files.get(LOG)).toBe(await other.log(id));
    },
  );

  test('does not overwrite what arrives between the reading and the writing', async () => {
    const { host, origin, wallet, other, id, publish } = await behindCache('https://dav.example');
    const theirs = await other.log(id);
    origin.beforeWrite = () => host.files.set(LOG, theirs);
    expect([await publish(wallet), host.files.get(LOG)]).toEqual(['history_conflict', theirs]);
    expect((await wallet.get(id)).next).toBe('answer');
  });

  test('still uploads to an address that lets nothing be read', async () => {
    const { host, wallet, id } = await publishedDid();
    wallet.fetch = async (url, init) =>
      url.startsWith('https://dav.example') && !init.method
        ? new Response('', { status: 405 })
        : host.fetch(url.replace('dav.example', 'example.com'), init);
    await wallet.call('uploads.set', {
      id,
      url: 'https://dav.example',
      username: '',
      password: '',
    });
    await wallet.change(id, ROTATE);
    await wallet.call('host.publish', { id });
    expect(await checked(wallet, id)).toEqual(['live']);
  });

  test.each([
    ['a refusal', async () => new Response('', { status: 401 }), false],
    ['a lost answer', () => Promise.reject(new TypeError('reset')), true],
  ])('counts an entry as having left only if it may have, after %s', async (_, answer, hasLeft) => {
    const host = hostWithClock();
    const wallet = await browserOn(host);
    const id = await wallet.create();
    wallet.fetch = (url, init) => (init.method === 'PUT' ? answer() : host.fetch(url, init));
    await expect(publishFrom(wallet, id)).rejects.toThrow();
    const { choices } = await wallet.call('sign.preview', { file: '{}', form: 'jwt' });
    const losses = await wallet.call('identity.losses', { id });
    expect([choices[0].isUnpublished, losses.join().includes('never downloaded')]).toEqual([
      !hasLeft,
      !hasLeft,
    ]);
  });
});
