// A restore, a backup or a mended record must not bring a thief's entries in unasked.
import { expect, test } from 'vitest';
import { identities } from '../../../../lib/wallet/identities/identity';
import { entryId, storedEntries } from '../../../../lib/wallet/identities/stored-entry';
import { anchored, thiefOf } from '../../../support/anchored-did';
import { bob } from '../../../support/forge';
import {
  browserOn,
  LOG,
  publishedDid,
  publishFrom,
  restoredOn,
  ROTATE,
} from '../../../support/hosted-did';
import { PAPER_PHRASE, PASSWORD, THIRD_PHRASE } from '../../../support/secrets';
import { MINE, NOT_MINE } from '../../../support/test-wallet';
import { expose, exposureOf, followSteps, robbed, SERVICE, TO_PAPER } from '../../../support/theft';

const password = PASSWORD;
const paper = { paperPhrase: PAPER_PHRASE };
const TTL = { type: 'setTtl', seconds: 60 };
const OWN_SERVICE = { ...SERVICE, name: 'blog', endpoint: 'https://owner.example' };
const WITNESS = { type: 'setWitnesses', policy: { threshold: 1, witnesses: [bob.did] } };
const damage = (wallet, put) => wallet.write({ put, value: 'damaged' });
const restoreInto = async (wallet, from) =>
  wallet.call('backup.restore', { password, file: await from.call('backup.create', { password }) });

test("mending a damaged entry does not put a thief's fork in its place unasked", async () => {
  const { host, wallet, thief, id, did } = await robbed([]);
  await thief.change(id, SERVICE);
  await wallet.change(id, TTL);
  await publishFrom(wallet, id);
  host.files.set(LOG, await thief.log(id));
  await damage(wallet, storedEntries.keyOf(entryId(id, 2)));
  await expect(
    wallet.call('import.add', { name: 'A', source: { kind: 'did', did } }),
  ).rejects.toMatchObject({ code: 'history_conflict' });
  expect(JSON.stringify((await wallet.get(id)).document)).not.toContain('thief.example');
});

test("mending a damaged DID record does not answer for a thief's entry", async () => {
  const { wallet, id, did } = await robbed([SERVICE]);
  await wallet.call('host.check', { id });
  await damage(wallet, identities.keyOf(id));
  await wallet.call('import.add', { name: 'A', source: { kind: 'did', did } });
  await wallet.call('host.check', { id });
  expect(await wallet.get(id)).toMatchObject({ status: 'host-ahead', next: 'answer' });
});

test('a restore from a newer phrase asks about the entry that took control from it', async () => {
  const { host, wallet, id, did } = await publishedDid();
  await expose(wallet);
  await followSteps(wallet, id);
  const thief = await wallet.clone();
  await expose(thief, PAPER_PHRASE);
  await followSteps(thief, id);
  await thief.change(id, ROTATE);
  await publishFrom(thief, id);
  const restored = await restoredOn(host, did, THIRD_PHRASE);
  await restored.call('host.check', { id });
  expect(await restored.get(id)).toMatchObject({ status: 'host-ahead', next: 'answer' });
});

test('a restore asks about the entry that deactivated the DID', async () => {
  const { host, id, did } = await robbed([{ type: 'deactivate' }]);
  expect((await (await restoredOn(host, did)).get(id)).next).toBe('answer');
});

test('a restore does not show a Sidetree DID that a thief has recovered as "Live"', async () => {
  const { wallet, id, did, apply, restore } = await anchored();
  const thief = await thiefOf(wallet);
  await apply(thief, (await exposureOf(thief, id)).edits);
  const restored = await restore(did);
  await restored.call('host.check', { id });
  expect((await restored.get(id)).status).not.toBe('live');
});

test('disowning the entry that took control says "taken", after a mistaken "That was me"', async () => {
  const { wallet, thief, id } = await robbed([TO_PAPER]);
  const { versionId } = await thief.get(id);
  await thief.change(id, SERVICE, paper);
  await publishFrom(thief, id);
  await wallet.catchUp(id);
  await wallet.call('entry.disown', { id, versionId });
  expect(await wallet.get(id)).toMatchObject({ status: 'taken', next: 'succeed' });
});

test("disowning one entry of a restored paper-key DID leaves the owner's later entries theirs", async () => {
  const { host, wallet: first, id, did } = await publishedDid(paper);
  await first.change(id, SERVICE, paper);
  const { versionId } = await first.get(id);
  await first.change(id, OWN_SERVICE, paper);
  await publishFrom(first, id);
  const wallet = await restoredOn(host, did);
  await wallet.call('entry.disown', { id, versionId });
  await wallet.call('import.add', {
    name: 'A',
    source: { kind: 'wallet', id },
    phrase: PAPER_PHRASE,
    keepPhrase: false,
  });
  await followSteps(wallet, id, paper);
  const document = JSON.stringify((await wallet.get(id)).document);
  expect([document.includes('thief.example'), document.includes('owner.example')]).toEqual([
    false,
    true,
  ]);
});

test("a second browser's backup keeps its paper keys known, once its entries are answered for", async () => {
  const { host, wallet, id, did } = await publishedDid();
  const behind = await wallet.clone();
  await wallet.change(id, TTL);
  await publishFrom(wallet, id);
  const second = await restoredOn(host, did);
  await second.change(id, TO_PAPER);
  await publishFrom(second, id);
  await restoreInto(behind, second);
  await behind.answer(id, MINE);
  await restoreInto(behind, second);
  expect((await behind.get(id)).custody).toEqual((await second.get(id)).custody);
});

test("a second browser's backup does not lose its draft unannounced", async () => {
  const { host, wallet, id, did } = await publishedDid();
  const behind = await wallet.clone();
  await wallet.change(id, TTL);
  await publishFrom(wallet, id);
  const second = await restoredOn(host, did);
  await second.change(id, WITNESS);
  expect((await second.get(id)).hasDraft).toBe(true);
  const report = await restoreInto(behind, second);
  expect(report.conflicts).toEqual([expect.stringContaining('restore this backup once more')]);
  await behind.answer(id, MINE);
  await restoreInto(behind, second);
  expect((await behind.get(id)).hasDraft).toBe(true);
});

test('a restore from the file that the host serves says "taken" after "Not mine"', async () => {
  const { host, thief, id } = await robbed([TO_PAPER]);
  const wallet = await browserOn(host);
  await wallet.call('import.add', { name: 'A', source: { kind: 'log', log: await thief.log(id) } });
  await wallet.answer(id, NOT_MINE);
  await wallet.call('host.check', { id });
  expect((await wallet.get(id)).status).toBe('taken');
});

test("a restore asks about the entry that brought in a thief's witness", async () => {
  const { host, thief, id, did } = await robbed([]);
  await thief.change(id, WITNESS);
  await thief.witness(id, [bob]);
  await publishFrom(thief, id);
  const wallet = await restoredOn(host, did);
  await wallet.call('host.check', { id });
  expect(await wallet.get(id)).toMatchObject({ status: 'host-ahead', next: 'answer' });
});
