import { expect, test, vi } from 'vitest';
import { multihashOf } from '../../../../lib/crypto/hash';
import { verifyDocument, verifySignIn } from '../../../../lib/index';
import { uploadTargets } from '../../../../lib/wallet/publishing/web/uploaders/upload-targets';
import { watchRound } from '../../../../lib/wallet/watch/rounds';
import { carol } from '../../../support/forge';
import {
  checked,
  LOG,
  MINUTE,
  publishedDid,
  publishFrom,
  restoredOn,
  ROTATE,
  setClock,
} from '../../../support/hosted-did';
import { codesOf, credentialWith, withProof } from '../../../support/issuer';
import { approved, callOf, senderOf } from '../../../support/page-calls';
import { PASSWORD, THIRD_PHRASE } from '../../../support/secrets';

const MOVE = { type: 'move', address: 'example.org' };
const NEW_LOG = 'https://example.org/.well-known/did.jsonl';
const [OLD_TWIN, NEW_TWIN] = [LOG, NEW_LOG].map((url) => url.replace('.jsonl', '.json'));

async function issue(wallet, id, asTwin = false) {
  const asked = { file: JSON.stringify(credentialWith()), form: 'proof', asTwin };
  const [{ key, danger }] = (await wallet.call('sign.preview', asked)).choices;
  return JSON.parse(
    await wallet.call('sign.make', { ...asked, identityId: id, keyId: key.id, danger }),
  );
}

async function movedDid(options = {}) {
  const published = await publishedDid(options);
  const { wallet, id } = published;
  const credential = await issue(wallet, id);
  const review = await wallet.change(id, MOVE);
  return { ...published, credential, review, newDid: (await wallet.get(id)).did };
}

async function alarmAfterWatching(wallet) {
  await setClock(wallet, wallet.time + 90 * MINUTE);
  await watchRound(wallet.wallet);
  return (await wallet.call('alarms.list'))[0]?.kind;
}

test('a credential outlasts the move, until its key is revoked', async () => {
  const { wallet, host, id, did, newDid, credential, review } = await movedDid();
  expect(review.cautions.join()).toContain('stays valid while example.com serves the log');
  await publishFrom(wallet, id);
  expect(host.files.get(LOG)).toBe(host.files.get(NEW_LOG));
  expect(await checked(wallet, id)).toEqual(['live']);
  expect(await verifyDocument(credential, host)).toMatchObject({ did, movedTo: newDid });

  const keyId = credential.proof.verificationMethod.replace(did, newDid);
  await wallet.change(id, { type: 'replaceKey', id: keyId });
  await wallet.call('host.publish', { id });
  expect(await codesOf(verifyDocument(credential, host))).toBe('key_not_listed');
});

test('a holder who moves keeps the credentials about her', async () => {
  const { wallet, id, did } = await movedDid();
  const about = withProof(
    credentialWith({ issuer: carol.did, credentialSubject: { id: did } }),
    carol,
  );
  await wallet.call('credential.add', { id, file: JSON.stringify(about) });
  expect((await wallet.call('credentials.list', { id })).credentials[0].isAboutDid).toBe(true);
});

test('until the move is published, signing and sign-in stay with the old address', async () => {
  const { wallet, host, id, did, newDid } = await movedDid();
  await wallet.change(id, ROTATE);
  const signIn = async () => {
    const expected = { origin: 'https://site.example', challenge: 'once' };
    const { json } = await approved(
      wallet,
      callOf('signIn', '{"challenge":"once"}'),
      senderOf(),
      id,
    );
    const answer = JSON.parse(json);
    vi.useFakeTimers({ now: wallet.time, toFake: ['Date'] });
    return (await verifySignIn(answer, { ...expected, ...host }).finally(() => vi.useRealTimers()))
      .did;
  };
  expect(await signIn()).toBe(did);
  expect(await verifyDocument(await issue(wallet, id), host)).toMatchObject({ did, warnings: [] });
  await expect(wallet.call('host.publish', { id, former: did })).rejects.toMatchObject({
    code: 'not_published',
  });
  await expect(wallet.call('identity.export', { id, former: did })).rejects.toMatchObject({
    code: 'not_published',
  });

  await publishFrom(wallet, id);
  expect(await signIn()).toBe(newDid);
});

test.each([false, true])(
  'the watch sees a thief at the old address (published: %s)',
  async (isPublished) => {
    const { wallet, host, id, did } = await publishedDid();
    const thief = await restoredOn(host, did);
    await wallet.call('watch.set', { id, isOn: true });
    await wallet.change(id, MOVE);
    if (isPublished) await publishFrom(wallet, id);
    for (let round = 0; round < 6; round++)
      expect(await alarmAfterWatching(wallet)).toBeUndefined();

    thief.fetch = () => Promise.reject(new Error('offline'));
    await thief.change(id, ROTATE);
    host.files.set(LOG, await thief.log(id));
    expect(await alarmAfterWatching(wallet)).toBe(isPublished ? 'fork' : 'foreign');
  },
);

test('it is not Live while the old address lacks the move, in any browser, until that is given up', async () => {
  const { wallet, host, id, did, newDid } = await movedDid();
  await wallet.call('uploads.remove', { id, former: did });
  await publishFrom(wallet, id);
  for (const browser of [wallet, await restoredOn(host, newDid)]) {
    expect(await checked(browser, id)).toEqual(['former-address']);
    expect((await browser.get(id)).next).toBe('publish');
    const files = await browser.call('identity.export', { id, former: did });
    expect(files.map(({ url }) => url)).toEqual([LOG]);

    await browser.call('formerAddress.setKept', { id, former: did, isKept: false });
    host.requests.length = 0;
    expect(await checked(browser, id)).toEqual(['live']);
    expect(host.requests.filter(({ url }) => url.includes('example.com'))).toEqual([]);
  }
});

test('an old address that refuses the upload is a fault of its own', async () => {
  const { wallet, host, id, did } = await movedDid();
  const log = host.files.get(LOG);
  host.files.set(LOG, ({ method }) => new Response(log, { status: method === 'PUT' ? 403 : 200 }));
  await publishFrom(wallet, id);
  const { lastCheck } = await wallet.call('publishing.get', { id, former: did });
  expect(lastCheck.faults.at(-1)).toMatchObject({
    code: 'former_address',
    cause: expect.stringContaining('403'),
  });
  expect((await wallet.get(id)).status).toBe('former-address');
});

test('exposed keys are not Clear while the old address serves them', async () => {
  const { wallet, id, did } = await movedDid();
  await wallet.call('uploads.remove', { id, former: did });
  await wallet.call('exposure.begin', { password: PASSWORD, phrase: THIRD_PHRASE });
  await wallet.change(id, (await wallet.call('exposure.ofDid', { id })).edits);
  await publishFrom(wallet, id);
  expect((await wallet.get(id)).exposureStatus).toBe('unpublished');
  await wallet.call('uploads.set', {
    id,
    former: did,
    url: 'https://example.com/',
    username: '',
    password: '',
  });
  await wallet.call('host.publish', { id });
  expect((await wallet.get(id)).exposureStatus).toBe('clear');
});

test('the old twin follows the keys, and goes with the new one', async () => {
  const { wallet, host, id } = await publishedDid({ twin: true });
  const credential = await issue(wallet, id, true);
  const { cautions } = await wallet.change(id, MOVE);
  expect(cautions.join()).toContain('signed as did:web:example.com verifies only while');
  await wallet.change(id, ROTATE);
  await publishFrom(wallet, id);
  const [old, fresh] = [OLD_TWIN, NEW_TWIN].map((url) => JSON.parse(host.files.get(url)));
  expect(JSON.stringify(old.verificationMethod)).toBe(
    JSON.stringify(fresh.verificationMethod).replaceAll('.org', '.com'),
  );
  expect(await verifyDocument(credential, host)).toMatchObject({ did: 'did:web:example.com' });
  expect(await checked(wallet, id)).toEqual(['live']);

  const review = await wallet.change(id, { type: 'setTwin', on: false });
  expect(review.cautions.join()).toMatch(
    /signed as did:web:example.org, or as a twin at a former address, stops verifying/,
  );
  await wallet.call('host.publish', { id });
  expect([OLD_TWIN, NEW_TWIN].filter((url) => host.files.has(url))).toEqual([]);
});

test("dropping the twin and moving deletes ours, and leaves the new host's own", async () => {
  const { wallet, host, id } = await publishedDid({ twin: true });
  host.files.set(NEW_TWIN, '{"id":"did:web:example.org"}');
  await wallet.change(id, { type: 'setTwin', on: false });
  await wallet.change(id, MOVE);
  await publishFrom(wallet, id);
  expect([OLD_TWIN, NEW_TWIN].filter((url) => host.files.has(url))).toEqual([NEW_TWIN]);
});

test("someone else's log does not send the wallet to this computer", async () => {
  const { wallet, host, id } = await publishedDid({ address: 'try.localhost' });
  await wallet.change(id, MOVE);
  await publishFrom(wallet, id);
  host.requests.length = 0;
  expect(await checked(await restoredOn(host, 'example.org'), id)).toEqual(['live']);
  expect(host.requests.filter(({ url }) => url.includes('localhost'))).toEqual([]);
});

const moveTo = (address) => ({ type: 'move', address });

test('the old address does not get the move while the new one has lost its log', async () => {
  const { wallet, host, id, did } = await publishedDid();
  const credential = await issue(wallet, id);
  await wallet.change(id, moveTo('example.org'));
  const { uploads } = await wallet.call('publishing.get', { id, former: did });
  await wallet.call('uploads.remove', { id, former: did });
  await publishFrom(wallet, id);
  host.files.delete(NEW_LOG);
  await wallet.call('host.check', { id });
  await wallet.call('uploads.set', {
    id,
    former: did,
    url: uploads.url,
    username: '',
    password: '',
  });
  await wallet.call('host.publish', { id, former: did }).catch(() => undefined);
  expect(await codesOf(verifyDocument(credential, host))).toEqual([]);
});

test('a mistyped address that never had the DID is not demanded', async () => {
  const { wallet, id } = await publishedDid();
  await wallet.change(id, moveTo('exmaple.org'));
  await wallet.change(id, moveTo('example.org'));
  await publishFrom(wallet, id);
  expect(await checked(wallet, id)).toEqual(['live']);
});

test('a DID whose move cannot be published can still be deactivated', async () => {
  const { wallet, host, id, did } = await publishedDid();
  const credential = await issue(wallet, id);
  await wallet.change(id, moveTo('example.org'));
  await wallet.change(id, { type: 'deactivate' });
  await wallet.call('host.publish', { id, former: did });
  expect(await codesOf(verifyDocument(credential, host))).not.toEqual([]);
});

test('giving up an address forgets a password that version 2 stored for its origin', async () => {
  const { wallet, id, did } = await publishedDid();
  await wallet.call('uploads.remove', { id });
  const target = {
    protocol: 'webdav',
    url: 'https://example.com/',
    username: 'me',
    password: 'old',
  };
  await wallet.wallet.records.commit([
    uploadTargets.put(`${id}/${multihashOf('https://example.com')}`, target),
  ]);
  await wallet.change(id, moveTo('example.org'));
  await publishFrom(wallet, id);
  for (const isKept of [false, true])
    await wallet.call('formerAddress.setKept', { id, former: did, isKept });
  expect((await wallet.call('publishing.get', { id, former: did })).uploads).toBeNull();
});

test('an unpublished move back to an empty address leaves signing where the DID is', async () => {
  const { wallet, host, id } = await publishedDid();
  const { did } = await wallet.get(id);
  await wallet.change(id, moveTo('example.org'));
  await wallet.call('formerAddress.setKept', { id, former: did, isKept: false });
  await publishFrom(wallet, id);
  host.files.delete(LOG);
  await wallet.change(id, moveTo('example.com'));
  await wallet.call('host.check', { id });
  expect(await codesOf(verifyDocument(await issue(wallet, id), host))).toEqual([]);
});

test('entries that were dropped for a fork are not asked about at the other address', async () => {
  const { wallet, host, id } = await publishedDid();
  await wallet.change(id, MOVE);
  await publishFrom(wallet, id);
  const other = await wallet.clone();
  await other.change(id, { type: 'setTtl', seconds: 60 });
  await wallet.change(id, ROTATE);
  await publishFrom(wallet, id);
  const fork = await other.log(id);
  host.files.set(NEW_LOG, fork);

  const { ifMine } = await wallet.catchUp(id);
  expect((await wallet.get(id)).next).toBe('publish');
  expect(ifMine.join()).toContain('publishing replaces them');
  await publishFrom(wallet, id);
  expect([host.files.get(LOG), ...(await checked(wallet, id))]).toEqual([fork, 'live']);
});

test('dropped entries that come back are asked about, though an address that was given up had them', async () => {
  const { wallet, host, id, did } = await publishedDid();
  await wallet.change(id, MOVE);
  await publishFrom(wallet, id);
  const other = await wallet.clone();
  await other.change(id, { type: 'setTtl', seconds: 60 });
  await wallet.change(id, ROTATE);
  await publishFrom(wallet, id);
  const dropped = host.files.get(NEW_LOG);
  host.files.set(NEW_LOG, await other.log(id));
  await wallet.catchUp(id);
  await wallet.call('formerAddress.setKept', { id, former: did, isKept: false });
  expect(await checked(wallet, id)).toEqual(['live']);

  host.files.set(NEW_LOG, dropped);
  await wallet.call('host.check', { id });
  expect((await wallet.get(id)).next).toBe('answer');
});

test('the owner is told to delete the log of a move that is dropped for a fork', async () => {
  const { wallet, host, id } = await publishedDid();
  const other = await wallet.clone();
  await other.change(id, { type: 'setTtl', seconds: 60 });
  await wallet.change(id, MOVE);
  await publishFrom(wallet, id);
  host.files.set(LOG, await other.log(id));
  const { ifMine } = await wallet.catchUp(id);
  expect(ifMine.filter((sentence) => sentence.includes(NEW_LOG))).toEqual([
    expect.stringContaining('delete that file yourself'),
  ]);
});

test('dropped entries are not asked about at a given-up address that the fork brings back', async () => {
  const { wallet, host, id, did } = await publishedDid();
  const other = await wallet.clone();
  await other.change(id, { type: 'setTtl', seconds: 60 });
  await other.change(id, MOVE);
  await wallet.change(id, MOVE);
  await publishFrom(wallet, id);
  expect(host.files.get(LOG)).toBe(host.files.get(NEW_LOG));
  await wallet.call('formerAddress.setKept', { id, former: did, isKept: false });
  host.files.set(NEW_LOG, await other.log(id));
  await wallet.catchUp(id);
  await wallet.call('host.check', { id });
  expect((await wallet.get(id)).next).toBe('publish');
});
