import { expect, test } from 'vitest';
import { parseLog } from '../../../support/other-implementations/didwebvh-ts';
import { bob, carol } from '../../../support/forge';
import {
  browserOn,
  checked,
  derivedBy,
  LOG,
  publishedDid,
  publishFrom,
  restoredOn,
  ROTATE,
} from '../../../support/hosted-did';
import { PAPER_PHRASE, PASSWORD, PHRASE, THIRD_PHRASE } from '../../../support/secrets';

const password = PASSWORD;
const expose = (wallet, phrase = THIRD_PHRASE) =>
  wallet.call('exposure.begin', { password, phrase });
const stateOf = async (wallet, id) =>
  (await wallet.call('exposure.get')).dids.find(({ identity }) => identity.id === id);
const unclear = async (wallet) => (await wallet.call('wallet.health')).exposedDids;

test("a successor's inherited keys get no all-clear in a browser that cannot tell whose they are", async () => {
  const { host, wallet: stolen, id: first, keys: inherited } = await publishedDid();
  const id = await stolen.create({ address: 'next.example', succeeds: first });
  await publishFrom(stolen, id);
  const wallet = await restoredOn(host, (await stolen.get(id)).did);
  await expose(wallet);
  await wallet.change(id, (await stateOf(wallet, id)).edits);
  await publishFrom(wallet, id);
  expect(await unclear(wallet)).toBe(1);

  const { state, uncertainKeys } = await stateOf(wallet, id);
  expect(state).toBe('undecided');
  expect(uncertainKeys).toMatchObject(
    inherited.map(({ publicKey }) => ({ mark: publicKey, origin: 'unknown' })),
  );
  await wallet.change(id, [...uncertainKeys[0].replace, ...uncertainKeys[1].remove]);
  expect((await stateOf(wallet, id)).state).toBe('unpublished');
  await publishFrom(wallet, id);
  expect(await unclear(wallet)).toBe(0);
  const served = JSON.stringify(parseLog(await wallet.log(id)).at(-1));
  for (const { publicKey } of inherited) expect(served).not.toContain(publicKey);
});

test("every kind of key that is not the phrase's is put before the user, and a keep lasts for one exposure", async () => {
  const { wallet, id, document, versionId } = await publishedDid();
  const rsa = {
    id: '#rsa',
    type: 'JsonWebKey',
    controller: document.id,
    publicKeyJwk: { kty: 'RSA', n: 'AQAB', e: 'AQAB' },
  };
  const json = JSON.stringify({
    ...document,
    capabilityInvocation: [rsa, 'did:example:other#key'],
  });
  await wallet.change(id, [
    { type: 'replaceDocument', json, editedFrom: versionId },
    { type: 'addOutsideKey', publicKey: bob.did, relationships: ['authentication'] },
    { type: 'addUpdateKey', publicKey: carol.did },
  ]);
  await expose(wallet);
  await wallet.change(id, (await stateOf(wallet, id)).edits);
  const { uncertainKeys } = await stateOf(wallet, id);
  expect(uncertainKeys.map(({ origin }) => origin)).toEqual([
    'outside',
    'outside',
    'unknown',
    'unknown',
  ]);

  await wallet.call('exposure.keep', { id, mark: uncertainKeys[0].mark });
  await wallet.change(
    id,
    uncertainKeys.slice(1).flatMap(({ remove }) => remove),
  );
  await publishFrom(wallet, id);
  expect(await unclear(wallet)).toBe(0);
  await expose(wallet, PAPER_PHRASE);
  expect((await stateOf(wallet, id)).uncertainKeys).toMatchObject([{ mark: carol.hash }]);
});

test('a key that is known to be exposed cannot be kept', async () => {
  const { wallet, id, keys } = await publishedDid();
  await expose(wallet);
  await expect(wallet.call('exposure.keep', { id, mark: keys[0].publicKey })).rejects.toMatchObject(
    { code: 'stale_change' },
  );
});

test.each([
  ['rolls the log back', LOG],
  ['keeps the old did:web twin', LOG.replace('jsonl', 'json')],
])('there is no all-clear while the host %s', async (_, url) => {
  const { host, wallet, id } = await publishedDid({ twin: true });
  const old = host.files.get(url);
  await expose(wallet);
  await wallet.change(id, (await stateOf(wallet, id)).edits);
  expect(await unclear(wallet)).toBe(1);
  await publishFrom(wallet, id);
  expect(await unclear(wallet)).toBe(0);
  host.files.set(url, old);
  await wallet.call('host.check', { id });
  expect(await unclear(wallet)).toBe(1);
});

test('a deactivation counts once it is served, and later DIDs and changes raise no alarm', async () => {
  const { wallet, id } = await publishedDid();
  await expose(wallet);
  await wallet.change(id, { type: 'deactivate' });
  expect(await unclear(wallet)).toBe(1);
  await publishFrom(wallet, id);
  const later = await wallet.create({ address: 'later.example' });
  await wallet.change(later, { type: 'addOutsideKey', publicKey: bob.did, relationships: [] });
  expect(await unclear(wallet)).toBe(0);
});

test('a DID is not clear while a witness of it is exposed', async () => {
  const { wallet, id } = await publishedDid();
  const { did } = await wallet.call('witness.create', { name: 'Mine' });
  await expose(wallet);
  const { edits } = await stateOf(wallet, id);
  await wallet.change(id, [
    ...edits,
    { type: 'setWitnesses', policy: { threshold: 1, witnesses: [did] } },
  ]);
  expect(await stateOf(wallet, id)).toMatchObject({ state: 'exposed', exposedWitnesses: [did] });
});

test('entries from elsewhere end the all-clear, and going offline does not bring it back', async () => {
  const { host, wallet } = await publishedDid({ address: 'first.example' });
  await expose(wallet);
  const id = await wallet.create();
  await publishFrom(wallet, id);
  const other = await wallet.clone();
  await other.change(id, ROTATE);
  await publishFrom(other, id);
  for (const isOffline of [false, true]) {
    if (isOffline) host.files.set(LOG, () => Promise.reject(new TypeError('offline')));
    await wallet.call('host.check', { id });
    expect((await stateOf(wallet, id)).state).toBe('unanswered');
  }
});

test("keys of a wallet's phrase that was only typed are in doubt, and can be replaced", async () => {
  const { host, id, did } = await publishedDid();
  const wallet = await browserOn(host, PAPER_PHRASE);
  await wallet.call('import.add', { name: 'A', source: { kind: 'did', did }, phrase: PHRASE });
  await expose(wallet);
  const { uncertainKeys } = await stateOf(wallet, id);
  expect(uncertainKeys.map(({ origin }) => origin)).toEqual(['typed', 'typed', 'typed']);
  await wallet.change(
    id,
    uncertainKeys.flatMap(({ replace }) => replace),
    { paperPhrase: PHRASE },
  );
  expect(await derivedBy(THIRD_PHRASE, await wallet.log(id))).toEqual([true, true, true]);
});

test('a twin that was dropped must be gone from the host', async () => {
  const { host, wallet, id } = await publishedDid({ twin: true });
  await expose(wallet);
  await wallet.change(id, [...(await stateOf(wallet, id)).edits, { type: 'setTwin', on: false }]);
  host.files.set(LOG, await wallet.log(id));
  expect([await checked(wallet, id), await unclear(wallet)]).toEqual([
    ['host-behind', 'unwanted_file'],
    1,
  ]);
  await publishFrom(wallet, id);
  expect([[...host.files.keys()], await unclear(wallet)]).toEqual([[LOG], 0]);
});
