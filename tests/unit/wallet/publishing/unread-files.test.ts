// What cannot be read is asked about, and what was read beside it still counts.
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { bob } from '../../../support/forge';
import {
  browserOn,
  checked,
  hostWithClock,
  LOG,
  publishedDid,
  publishFrom,
  ROTATE,
} from '../../../support/hosted-did';

const [TWIN, WITNESS, LINKAGE] = ['did.json', 'did-witness.json', 'did-configuration.json'].map(
  (name) => LOG.replace('did.jsonl', name),
);
const LINK = { type: 'setDomainLinkage', on: true };
const SITES_OWN = '{"name":"not a DID document"}';
const NOT_OURS = 'It is a file that Logbook did not write.';
const NEIGHBOUR = { issuer: 'did:example:neighbour' };
const answering = (status) => () => new Response('', { status });
const silent = () => Promise.reject(new TypeError('Failed to fetch'));
const download = (wallet, id) => wallet.call('identity.export', { id });

async function downloadedProofs(wallet, id) {
  const { content } = (await download(wallet, id)).find(({ url }) => url === LINKAGE);
  return JSON.parse(content).linked_dids;
}

describe('a file that cannot be read', () => {
  test.each([LOG, TWIN, LINKAGE])('at %s stops a download until the user agrees', async (url) => {
    const { host, wallet, id } = await publishedDid({ twin: true });
    await wallet.change(id, LINK);
    host.files.set(url, answering(503));
    await expect(download(wallet, id)).rejects.toThrow(`replace ${url}. Logbook cannot see`);
    expect((await wallet.get(id)).next).toBe('weigh-losses');

    expect(await wallet.allowOverwrite(id)).toMatchObject([{ url, kind: 'unread' }]);
    host.files.set(url, answering(502));
    expect((await download(wallet, id)).map((file) => file.url)).toContain(url);
    expect((await wallet.get(id)).next).toBe('publish');
  });

  test('is asked about again once it shows what it holds', async () => {
    const { host, wallet, id } = await publishedDid({ twin: true });
    host.files.set(TWIN, answering(503));
    await wallet.call('host.check', { id });
    await wallet.allowOverwrite(id);
    host.files.set(TWIN, SITES_OWN);
    await expect(download(wallet, id)).rejects.toThrow(NOT_OURS);
  });

  test('is not asked about again after a check that was made offline', async () => {
    const { host, wallet, id } = await publishedDid({ twin: true });
    host.files.set(TWIN, answering(503));
    await wallet.call('host.check', { id });
    await wallet.allowOverwrite(id);
    wallet.fetch = silent;
    await wallet.call('host.check', { id });
    wallet.fetch = host.fetch;
    expect(await download(wallet, id)).toHaveLength(2);
  });

  test('gives no leave for one that arrives, and has too many proofs to keep', async () => {
    const { host, wallet, id } = await publishedDid();
    await wallet.change(id, LINK);
    host.files.set(LINKAGE, answering(503));
    await wallet.call('host.check', { id });
    await wallet.allowOverwrite(id);
    const proofs = Array.from({ length: 65 }, (_, index) => ({ issuer: `did:example:${index}` }));
    const file = JSON.stringify({ linked_dids: proofs });
    host.files.set(LINKAGE, file);
    await wallet.call('host.publish', { id });
    expect(host.files.get(LINKAGE)).toBe(file);
    await expect(download(wallet, id)).rejects.toThrow('cannot keep what it holds');
  });

  test('is not one that is only slow', async () => {
    const { host, wallet, id } = await publishedDid({ twin: true });
    const twin = host.files.get(TWIN);
    const delays = [3100];
    host.files.set(TWIN, () => setTimeout(delays.pop() ?? 0, new Response(twin)));
    expect(await download(wallet, id)).toHaveLength(2);
    expect(delays).toEqual([]);
  });

  test('gives no leave for one that comes back slowly', async () => {
    const { host, wallet, id } = await publishedDid({ twin: true });
    host.files.set(TWIN, answering(503));
    await wallet.call('host.check', { id });
    await wallet.allowOverwrite(id);
    const delays = [3100];
    host.files.set(TWIN, () => setTimeout(delays.pop() ?? 0, new Response(SITES_OWN)));
    await expect(download(wallet, id)).rejects.toThrow(NOT_OURS);
  });

  test('may be the witness file that approves a draft, which publishing would undo', async () => {
    const { host, wallet, id } = await publishedDid();
    await wallet.change(id, {
      type: 'setWitnesses',
      policy: { threshold: 1, witnesses: [bob.did] },
    });
    await wallet.witness(id, [bob]);
    await publishFrom(wallet, id);
    await wallet.change(id, ROTATE);
    const other = await wallet.clone();
    await other.witness(id, [bob]);
    await publishFrom(other, id);
    host.files.set(WITNESS, answering(503));
    await expect(download(wallet, id)).rejects.toThrow('publishing would undo it');
    await expect(wallet.call('host.publish', { id })).rejects.toThrow('publishing would undo it');
    expect(host.files.get(LOG)).toBe(await other.log(id));
  });

  test('is uploaded as did-configuration.json only with leave', async () => {
    const { host, wallet, id } = await publishedDid();
    // As Amazon S3 does, it answers 403 for a file that is missing.
    wallet.fetch = async (url, init) =>
      !init.method && !host.files.has(url) ? answering(403)() : host.fetch(url, init);
    await wallet.change(id, LINK);
    await wallet.call('host.publish', { id });
    expect([host.files.has(LINKAGE), (await wallet.get(id)).next]).toEqual([false, 'weigh-losses']);
    await wallet.allowOverwrite(id);
    await wallet.call('host.publish', { id });
    expect([host.files.has(LINKAGE), (await wallet.get(id)).next]).toEqual([true, 'none']);
  });
});

test("a download keeps other DIDs' domain proofs, though the log's address is silent", async () => {
  const host = hostWithClock();
  host.files.set(LINKAGE, JSON.stringify({ linked_dids: [NEIGHBOUR] }));
  host.files.set(LOG, silent);
  const wallet = await browserOn(host);
  const id = await wallet.create();
  await wallet.change(id, LINK);
  expect(await downloadedProofs(wallet, id)).toContainEqual(NEIGHBOUR);
});

describe('an upload address at which one file fails', () => {
  const atSource = (url) => url.replace('example.com', 'dav.example');

  async function useSource({ host, wallet, id }, files) {
    await wallet.call('uploads.set', {
      id,
      url: 'https://dav.example/',
      username: '',
      password: '',
    });
    for (const [url, file] of Object.entries({ [LOG]: host.files.get(LOG), ...files }))
      host.files.set(atSource(url), file);
  }

  test("still stops a download for the site's own did.json", async () => {
    const { host, wallet, id } = await publishedDid({ twin: true });
    await useSource({ host, wallet, id }, { [TWIN]: SITES_OWN, [LINKAGE]: answering(401) });
    await wallet.change(id, LINK);
    await expect(download(wallet, id)).rejects.toThrow(NOT_OURS);
  });

  test("goes by the site's copy of that file", async () => {
    const { host, wallet, id } = await publishedDid({ twin: true });
    await useSource({ host, wallet, id }, { [TWIN]: silent });
    expect(await download(wallet, id)).toHaveLength(2);
    host.files.set(TWIN, SITES_OWN);
    await expect(download(wallet, id)).rejects.toThrow(NOT_OURS);
  });

  test('keeps the domain proofs that the site shows', async () => {
    const { host, wallet, id } = await publishedDid();
    host.files.set(LINKAGE, JSON.stringify({ linked_dids: [NEIGHBOUR] }));
    await useSource({ host, wallet, id }, { [LINKAGE]: silent });
    await wallet.change(id, LINK);
    expect(await downloadedProofs(wallet, id)).toContainEqual(NEIGHBOUR);
  });

  test('is not "Live" with an old log', async () => {
    const { host, wallet, id } = await publishedDid({ twin: true });
    const old = host.files.get(LOG);
    await wallet.change(id, ROTATE);
    await publishFrom(wallet, id);
    await useSource({ host, wallet, id }, { [LOG]: old, [TWIN]: answering(401) });
    expect(await checked(wallet, id)).toEqual(['host-behind', 'stale_source', 'source_unread']);
  });

  test('keeps what that file was seen to hold', async () => {
    const { host, wallet, id } = await publishedDid({ twin: true });
    await useSource({ host, wallet, id }, { [TWIN]: SITES_OWN });
    await wallet.call('host.check', { id });
    host.files.set(LOG, silent);
    host.files.set(atSource(TWIN), answering(401));
    await expect(download(wallet, id)).rejects.toMatchObject({ code: 'file_conflict' });
    const { losses } = await wallet.call('publishing.get', { id });
    expect(losses.flatMap(({ sentences }) => sentences)).toContain(NOT_OURS);
  });

  test('is not "Live" with a fork that the owner has refused', async () => {
    const { host, wallet, id } = await publishedDid({ twin: true });
    const other = await wallet.clone();
    await other.change(id, { type: 'setTtl', seconds: 60 });
    await wallet.change(id, ROTATE);
    await publishFrom(wallet, id);
    await useSource({ host, wallet, id }, { [LOG]: await other.log(id), [TWIN]: answering(401) });
    await wallet.call('host.check', { id });
    await wallet.answer(id, { kind: 'mine', keepsOwn: true });
    expect((await checked(wallet, id))[0]).toBe('host-differs');
  });

  test('is not "Live" with an old did.json', async () => {
    const { host, wallet, id } = await publishedDid({ twin: true });
    const old = host.files.get(TWIN);
    await wallet.change(id, [ROTATE, LINK]);
    await publishFrom(wallet, id);
    await useSource({ host, wallet, id }, { [TWIN]: old, [LINKAGE]: answering(401) });
    expect(await checked(wallet, id)).toEqual(['host-behind', 'stale_file', 'source_unread']);
  });
});
