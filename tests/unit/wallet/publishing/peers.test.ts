// What other implementations' hosts, registries and watchers need of the wallet.
import { expect, test } from 'vitest';
import { resolve } from '../../../../lib/resolver/resolve';
import { verifyHistory } from '../../../../lib/resolver/verify-history';
import { alice } from '../../../support/forge';
import { credentialAbout } from '../../../support/full-wallet';
import { checked, LOG, publishedDid, ROTATE } from '../../../support/hosted-did';
import { newWallet } from '../../../support/test-wallet';
import { judgeMicroledger } from '../../../support/servers/webplus-registry';

test('a did:webplus registry is never sent a suffix Range', async () => {
  const { wallet, host, id } = await publishedDid({ format: 'did:webplus' });
  host.requests.length = 0;
  await wallet.change(id, ROTATE);
  const ranges = host.requests.map(({ headers }) => headers?.range ?? 'none');
  expect(new Set(ranges)).toEqual(new Set(['none']));
});

test('a watcher that is named by a DID is listed, and is not treated as a URL', async () => {
  const { wallet, host, id } = await publishedDid();
  const watchers = ['did:web:watcher.example', 'https://watcher.example'];
  const { cautions } = await wallet.change(id, { type: 'setWatchers', watchers });
  const { did } = await wallet.get(id);
  const told = `https://watcher.example/log?did=${encodeURIComponent(did)}`;
  host.files.set(told, () => new Response(null, { status: 202 }));
  await wallet.call('host.publish', { id });
  expect(await checked(wallet, id)).toEqual(['live']);
  expect(host.requests.filter(({ method }) => method === 'POST')).toMatchObject([{ url: told }]);
  expect(cautions.join()).toContain('cannot tell did:web:watcher.example');
});

test.each(['localhost:8085', 'http://localhost:8085/'])(
  'did:webplus is created at %s',
  async (address) => {
    const wallet = await newWallet();
    const id = await wallet.create({ format: 'did:webplus', address });
    const [{ url, content }] = await wallet.call('identity.export', { id });
    expect(url).toBe(`http://localhost:8085/${id}/did-documents.jsonl`);
    expect(judgeMicroledger(content).id).toBe(`did:webplus:localhost%3A8085:${id}`);
    expect(await verifyHistory(content)).toMatchObject({ valid: true });
    await expect(wallet.create({ address })).rejects.toThrow('demo.localhost');
  },
);

test.each(['did-witness.json', 'did.jsonl'])(
  'a missing %s for which S3 answers 403 is to be uploaded',
  async (name) => {
    const { wallet, host, id } = await publishedDid();
    await wallet.change(id, {
      type: 'setWitnesses',
      policy: { threshold: 1, witnesses: [alice.did] },
    });
    await wallet.witness(id, [alice]);
    await wallet.call('host.publish', { id });
    host.files.set(
      LOG.replace('did.jsonl', name),
      () => new Response('', { status: 403, headers: { server: 'AmazonS3' } }),
    );
    await wallet.call('host.check', { id });
    const [{ fix }] = (await wallet.call('publishing.get', { id })).lastCheck.faults;
    expect(fix).toMatch(new RegExp(`^Upload ${name}.*readable`));
  },
);

test('did:tdw:1 publishes whois.json beside its log, and withdraws it', async () => {
  const { wallet, host, id, did } = await publishedDid({ format: 'did:tdw:1' });
  await wallet.call('credential.add', { id, file: credentialAbout(did) });
  const [{ credentialId }] = (await wallet.call('credentials.list', { id })).credentials;
  const publish = async (isPublished) => {
    await wallet.call('credential.setPublished', { id, credentialId, isPublished });
    await wallet.call('host.publish', { id });
    expect(await checked(wallet, id)).toEqual(['live']);
  };
  await publish(true);
  const { didDocument } = await resolve(did, { fetch: host.fetch });
  const { serviceEndpoint } = didDocument.service.find((each) => each.id === '#whois');
  expect(serviceEndpoint).toBe(`https://example.com/${id}/whois.json`);
  expect(JSON.parse(host.files.get(serviceEndpoint))).toMatchObject({
    holder: did,
    proof: { proofPurpose: 'assertionMethod' },
  });
  await publish(false);
  expect(host.files.has(serviceEndpoint)).toBe(false);
});
