import { expect, test } from 'vitest';
import { HistoryCache, resolve, verifySignIn } from '../../../../lib/index';
import { parseLog } from '../../../support/other-implementations/didwebvh-ts';
import { bob } from '../../../support/forge';
import { signInWith } from '../../../support/full-wallet';
import { memoryHost } from '../../../support/servers/memory-host';
import { mapStore } from '../../../support/servers/static-host';
import { newWallet } from '../../../support/test-wallet';

async function registered() {
  const wallet = await newWallet();
  const id = await wallet.create({ format: 'did:webplus' });
  const { did } = await wallet.get(id);
  const store = mapStore();
  const host = { ...memoryHost(), cache: new HistoryCache({ store }) };
  async function publish(from = wallet) {
    const log = (await from.files(id))['did-documents.jsonl'];
    host.files.set(`https://example.com/${id}/did-documents.jsonl`, log);
    return parseLog(log);
  }
  await publish();
  return { wallet, id, did, host, store, publish };
}

const codeOf = ({ didResolutionMetadata }) => didResolutionMetadata.problemDetails?.code;
const addKey = { type: 'addOutsideKey', publicKey: bob.did, relationships: ['assertionMethod'] };

test('the registry is asked every time, so a deactivated DID signs in no more', async () => {
  const { wallet, id, host, publish } = await registered();
  const { signIn, expected } = await signInWith(wallet, id);
  await verifySignIn(signIn, { ...expected, ...host });
  await wallet.change(id, { type: 'deactivate' });
  await publish();
  await expect(verifySignIn(signIn, { ...expected, ...host })).rejects.toMatchObject({
    code: 'deactivated',
  });
});

test('a fork stands, for every process, until forget', async () => {
  const { wallet, id, did, host, store, publish } = await registered();
  const other = await wallet.clone();
  await other.change(id, addKey);
  await wallet.change(id, { type: 'rotateKeys' });
  await publish();
  await resolve(did, host);
  await publish(other);
  expect(codeOf(await resolve(did, host))).toBe('history_conflict');
  await publish();
  const restarted = { ...host, cache: new HistoryCache({ store }) };
  for (const network of [host, restarted])
    for (const query of ['', '?versionId=0'])
      expect(codeOf(await resolve(did + query, network))).toBe('history_conflict');
  await restarted.cache.forget(did);
  expect(codeOf(await resolve(did, host))).toBeUndefined();
});

async function forked() {
  const { wallet, id, did, host, store, publish } = await registered();
  const other = await wallet.clone();
  await other.change(id, addKey);
  await wallet.change(id, { type: 'rotateKeys' });
  const hostOf = async (from) => (await publish(from), memoryHost(Object.fromEntries(host.files)));
  const look = async (served, cache = new HistoryCache({ store })) =>
    codeOf(await resolve(did, { ...served, cache }));
  return { store, look, ours: await hostOf(wallet), theirs: await hostOf(other) };
}

test('a request that was under way does not wipe out the evidence of a fork', async () => {
  const { look, ours, theirs } = await forked();
  await look(ours);
  const overtaken = { fetch: async (...request) => (await look(theirs), ours.fetch(...request)) };
  expect(await look(overtaken)).toBe('history_conflict');
  expect(await look(ours)).toBe('history_conflict');
});

test('a fork between memory and the store binds the other processes too', async () => {
  const { store, look, ours, theirs } = await forked();
  const cache = new HistoryCache({ store });
  await look(ours, cache);
  store.values.clear();
  expect(await look(theirs)).toBeUndefined();
  expect(await look(theirs, cache)).toBe('history_conflict');
  expect(await look(theirs)).toBe('history_conflict');
});

test('a fork is kept even by a store that had lost the history', async () => {
  const { store, look, ours, theirs } = await forked();
  const cache = new HistoryCache({ store });
  await look(ours, cache);
  const emptying = { fetch: (...request) => (store.values.clear(), theirs.fetch(...request)) };
  expect(await look(emptying, cache)).toBe('history_conflict');
  expect(await look(theirs)).toBe('history_conflict');
});

test.each([
  ['?versionId=0', {}, false],
  ['?versionId=1', {}, false],
  ['?versionId=0', { requestNext: true, requestCreate: true }, false],
  ['?versionId=1', { requestNext: true }, true],
  ['?versionId=0', { requestLatest: true }, true],
  ['?versionId=0', { requestDeactivated: true }, true],
  ['?versionId=2', {}, true],
  ['', {}, true],
])('%s with %j needs the registry: %s', async (query, options, needsHost) => {
  const { wallet, id, did, host, store, publish } = await registered();
  await wallet.change(id, addKey);
  await publish();
  await resolve(did, host);
  await wallet.change(id, { type: 'rotateKeys' });
  await publish();
  const network = { ...host, ...options, cache: new HistoryCache({ store }) };

  const local = await resolve(did + query, { ...network, localResolutionOnly: true });
  expect([codeOf(local), host.requests.length]).toEqual([needsHost ? 'not_found' : undefined, 1]);
  const { didResolutionMetadata, didDocumentMetadata, didDocument } = await resolve(
    did + query,
    network,
  );
  expect(host.requests).toHaveLength(needsHost ? 2 : 1);
  expect(didResolutionMetadata).toMatchObject({
    fetchedUpdatesFromVDR: needsHost,
    didDocumentResolvedLocally: /[01]$/.test(query),
    didDocumentMetadataResolvedLocally: !needsHost,
  });
  expect(didDocumentMetadata.deactivated).toBe(needsHost ? false : undefined);
  expect(didDocumentMetadata.versionId).toBe(
    options.requestLatest ? '2' : String(didDocument.versionId),
  );
});

test("the thin resolver takes a gateway's word, and says so", async () => {
  const { did, host, publish } = await registered();
  const [document] = await publish();
  const gateway = 'https://gateway.example';
  const url = `${gateway}/webplus/v1/resolve/${encodeURIComponent(`${did}?versionId=0`)}`;
  const headers = { 'x-did-document-metadata': '{"deactivated":false}' };
  const options = {
    ...host,
    gateway,
    thinResolver: true,
    requestDeactivated: true,
    versionId: '0',
  };
  host.files.set(url, () => Response.json(document, { headers }));
  expect(await resolve(did, options)).toMatchObject({
    didDocument: document,
    didDocumentMetadata: { deactivated: false },
    didResolutionMetadata: { warnings: [{ code: 'trusted_gateway' }] },
  });
  expect(host.requests[0].headers).toEqual({ 'x-did-request-deactivated-metadata': 'true' });
  expect(codeOf(await resolve(did, { ...options, gateway: undefined }))).toBe('invalid_request');
  for (const wrong of [{ id: 'did:example:other' }, { ...document, versionId: 1 }]) {
    host.files.set(url, () => Response.json(wrong));
    expect(codeOf(await resolve(did, options))).toBe('did_mismatch');
  }
});
