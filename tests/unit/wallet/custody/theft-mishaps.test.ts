// A theft, met by backups, restores, caches and the watch.
import { expect, test } from 'vitest';
import { earlierAlarms } from '../../../../lib/wallet/watch/migrate-watch';
import { watchRound } from '../../../../lib/wallet/watch/rounds';
import { walletOfDatabase } from '../../../support/fixtures';
import { bob, carol, proofOver } from '../../../support/forge';
import {
  browserOn,
  hostWithClock,
  LOG,
  MINUTE,
  publishedDid,
  publishFrom,
  restoredOn,
  setClock,
} from '../../../support/hosted-did';
import { memoryHost } from '../../../support/servers/memory-host';
import { PAPER_PHRASE, PASSWORD, THIRD_PHRASE } from '../../../support/secrets';
import { CREDENTIAL } from '../../../support/signing';
import { NOT_MINE } from '../../../support/test-wallet';
import {
  disown,
  exposureOf,
  followSteps,
  robbed,
  SERVICE,
  shownOf,
  TO_PAPER,
} from '../../../support/theft';

const password = PASSWORD;
const TWIN = 'https://example.com/.well-known/did.json';
const TTL = { type: 'setTtl', seconds: 60 };
const outsideKey = (key, name, use = 'authentication') => ({
  type: 'addOutsideKey',
  publicKey: key.did,
  relationships: [use],
  name,
});
async function upload(host, wallet, id) {
  for (const [name, content] of Object.entries(await wallet.files(id)))
    host.files.set(`https://example.com/.well-known/${name}`, content);
}

function gate() {
  let resolve;
  const promise = new Promise((done) => (resolve = done));
  return { promise, resolve };
}

test('an alarm of version 2 about a foreign entry outlives the migration, though the host hides it', async () => {
  const other = await walletOfDatabase('v2/database.json');
  await other.call('wallet.unlock', { password });
  const { id } = (await other.list()).find(({ name }) => name === 'Plain');
  const host = memoryHost();
  await upload(host, other, id);
  await other.change(id, SERVICE);
  const { versionId } = await other.get(id);

  const wallet = Object.assign(await walletOfDatabase('v2/database.json'), { fetch: host.fetch });
  const value = {
    kind: 'foreign',
    versionId,
    at: wallet.time,
    confirmedAt: null,
    isDismissed: false,
  };
  await wallet.write({ put: earlierAlarms.keyOf(id), value });
  await wallet.call('wallet.unlock', { password });
  expect(await wallet.call('alarms.list')).toHaveLength(1);
});

test('the did.json of a thief\'s fork does not outlive the repair under "Clear"', async () => {
  const { host, wallet, thief, id } = await robbed([]);
  await thief.change(id, [{ type: 'setTwin', on: true }, outsideKey(bob, 'evil')]);
  await wallet.change(id, TTL);
  await publishFrom(wallet, id);
  await upload(host, thief, id);

  await disown(wallet, id);
  await followSteps(wallet, id);
  const isThere = (host.files.get(TWIN) ?? '').includes(bob.multikey);
  expect([...(await shownOf(wallet, id)), isThere]).not.toEqual(['live', 'clear', true]);
});

test("a backup does not answer the open question about a thief's entry", async () => {
  const { host, wallet, id, did } = await robbed([[SERVICE, TO_PAPER]]);
  await wallet.call('host.check', { id });
  expect((await wallet.get(id)).next).toBe('answer');
  // Nobody is asked anything in a restore from the phrase.
  const second = await restoredOn(host, did);
  const file = await second.call('backup.create', { password });

  await wallet.call('backup.restore', { password, file });
  await wallet.call('host.check', { id });
  expect(await wallet.get(id)).toMatchObject({ status: 'host-ahead', next: 'answer' });
});

test('a fork that comes back after the repair sounds the alarm, though the first was dismissed', async () => {
  const { host, wallet, thief, id } = await robbed([]);
  await wallet.call('watch.set', { id, isOn: true });
  await thief.change(id, TO_PAPER);
  await wallet.change(id, TTL);
  await publishFrom(wallet, id);
  await upload(host, thief, id);
  await wallet.call('host.check', { id });
  await wallet.call('alarm.dismiss', { id });
  await disown(wallet, id);
  await followSteps(wallet, id);
  expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);

  await upload(host, thief, id);
  wallet.time = host.time += 120 * MINUTE;
  await watchRound(wallet.wallet);
  expect([wallet.badge, wallet.notifications.length]).toEqual([1, 1]);
});

test('a restore asks about the entries from the one that took control, and takes those before', async () => {
  const { host, thief, id, did } = await robbed([TTL, TO_PAPER]);
  await thief.change(id, SERVICE, { paperPhrase: PAPER_PHRASE });
  await publishFrom(thief, id);
  const wallet = await restoredOn(host, did);
  expect(await wallet.get(id)).toMatchObject({ status: 'host-ahead', entries: 2 });
  await wallet.answer(id, NOT_MINE);
  expect(await wallet.get(id)).toMatchObject({ status: 'taken', next: 'succeed' });
});

test('disowning the entry that took control says "taken", though another follows it', async () => {
  const { host, thief, id, did } = await robbed([TO_PAPER]);
  const { versionId } = await thief.get(id);
  await thief.change(id, SERVICE, { paperPhrase: PAPER_PHRASE });
  await publishFrom(thief, id);
  const wallet = await restoredOn(host, did, THIRD_PHRASE);
  await wallet.call('entry.disown', { id, versionId });
  expect(await wallet.get(id)).toMatchObject({ status: 'taken', next: 'succeed' });
});

test('is not "Clear" while the upload address is known to hold the thief\'s log', async () => {
  const { host, wallet, thief, id } = await robbed([SERVICE]);
  await thief.change(id, TO_PAPER);
  await disown(wallet, id);
  await followSteps(wallet, id);
  // The site is a cache before this server, and has not caught up.
  await wallet.call('uploads.set', { id, url: 'https://dav.example/', username: '', password: '' });
  host.files.set('https://dav.example/.well-known/did.jsonl', await thief.log(id));
  await disown(wallet, id);
  await wallet.call('exposure.hostSecured', { id });
  expect((await exposureOf(wallet, id)).state).toBe('unpublished');
});

test("a download asks about the site's own did.json, though the missing log gives no answer", async () => {
  const host = hostWithClock();
  const id = 'did:web:example.com';
  const key = {
    id: `${id}#old`,
    type: 'Multikey',
    controller: id,
    publicKeyMultibase: carol.multikey,
  };
  host.files.set(
    TWIN,
    JSON.stringify({ id, verificationMethod: [key], assertionMethod: [key.id] }),
  );
  // nginx's add_header leaves CORS off a 404, and a browser then reports a network error.
  host.files.set(LOG, () => Promise.reject(new TypeError('Failed to fetch')));
  const wallet = await browserOn(host);
  const own = await wallet.create();
  await wallet.change(own, { type: 'setTwin', on: true });
  await expect(wallet.call('identity.export', { id: own })).rejects.toMatchObject({
    code: 'file_conflict',
  });
});

test('the watch notices that the witness file is gone', async () => {
  const { host, wallet, id } = await publishedDid();
  await wallet.change(id, { type: 'setWitnesses', policy: { threshold: 1, witnesses: [bob.did] } });
  await wallet.witness(id, [bob]);
  await publishFrom(wallet, id);
  await wallet.call('watch.set', { id, isOn: true });
  expect(host.files.delete(LOG.replace('did.jsonl', 'did-witness.json'))).toBe(true);
  for (let hour = 0; hour < 24; hour++) {
    wallet.time = host.time += 60 * MINUTE;
    await watchRound(wallet.wallet);
  }
  await setClock(wallet, host.time);
  expect([wallet.badge, (await wallet.get(id)).status]).toEqual([1, 'host-behind']);
});

test("a restore does not republish credentials that only a thief's revoked key has signed for", async () => {
  const { host, wallet, thief, id, did } = await robbed([SERVICE]);
  const credential = { ...CREDENTIAL, issuer: 'did:example:thief', credentialSubject: { id: did } };
  await thief.call('credential.add', {
    id,
    file: JSON.stringify({ ...credential, proof: proofOver(credential, bob) }),
  });
  const [{ credentialId }] = (await thief.call('credentials.list', { id })).credentials;
  await thief.call('credential.setPublished', { id, credentialId, isPublished: true });
  await publishFrom(thief, id);
  await disown(wallet, id);
  await followSteps(wallet, id);
  expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);

  const restored = await restoredOn(host, did, THIRD_PHRASE);
  expect(Object.values(await restored.files(id)).join()).not.toContain('did:example:thief');
});

test('an older backup does not say that the host has been secured again', async () => {
  const { host, wallet, thief, id } = await robbed([]);
  await thief.change(id, SERVICE);
  await wallet.change(id, TTL);
  await publishFrom(wallet, id);
  await upload(host, thief, id);
  await disown(wallet, id);
  await followSteps(wallet, id);
  const file = await wallet.call('backup.create', { password });
  await upload(host, thief, id);
  await disown(wallet, id);
  expect((await wallet.get(id)).next).toBe('secure-host');
  await wallet.call('backup.restore', { password, file });
  expect((await wallet.get(id)).next).toBe('secure-host');
});

test('a slow check does not bring back "Live" after the watch has seen a rollback', async () => {
  const { host, wallet, id } = await publishedDid();
  const first = host.files.get(LOG);
  await wallet.change(id, TTL);
  await publishFrom(wallet, id);
  await wallet.call('watch.set', { id, isOn: true });
  const [asked, answered] = [gate(), gate()];
  wallet.fetch = async (url, init) => {
    wallet.fetch = host.fetch;
    const response = await host.fetch(url, init);
    asked.resolve();
    return answered.promise.then(() => response);
  };
  const check = wallet.call('host.check', { id });
  await asked.promise;
  host.files.set(LOG, first);
  await watchRound(wallet.wallet);
  expect((await wallet.get(id)).status).toBe('host-behind');
  answered.resolve();
  await check;
  expect((await wallet.get(id)).status).toBe('host-behind');
});

test('discarding a draft does not remove a restored DID whose theft is unanswered', async () => {
  const host = hostWithClock();
  const thief = await browserOn(host);
  const id = await thief.create({ witnessPolicy: { threshold: 1, witnesses: [bob.did] } });
  await thief.witness(id, [bob]);
  await thief.change(id, TO_PAPER);
  await thief.witness(id, [bob]);
  await publishFrom(thief, id);
  // The newest proof covers the first entry, which the wallet takes in alone.
  const witnessUrl = LOG.replace('did.jsonl', 'did-witness.json');
  host.files.set(witnessUrl, JSON.stringify(JSON.parse(host.files.get(witnessUrl)).slice(-1)));

  const wallet = await restoredOn(host, (await thief.get(id)).did);
  await expect(wallet.call('draft.discard', { id })).rejects.toMatchObject({
    code: 'history_conflict',
  });
  expect((await wallet.get(id)).next).toBe('answer');
});
