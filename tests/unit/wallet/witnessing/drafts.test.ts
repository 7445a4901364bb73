// What was decided with an entry takes effect when it counts, and goes with it if it is discarded.
import { decodeProtectedHeader } from 'jose';
import { expect, test } from 'vitest';
import { judge } from '../../../support/other-implementations/didwebvh-ts';
import { bob } from '../../../support/forge';
import {
  browserOn,
  checked,
  hostWithClock,
  LOG,
  MINUTE,
  publishedDid,
  publishFrom,
  restoredOn,
  ROTATE,
  setClock,
} from '../../../support/hosted-did';
import { signAs } from '../../../support/signing';
import { MINE } from '../../../support/test-wallet';
import { disown, expose, followSteps, SERVICE, shownOf } from '../../../support/theft';

const TWIN = LOG.replace('jsonl', 'json');
const WITNESSES = LOG.replace('did.jsonl', 'did-witness.json');
const alias = (name) => ({ type: 'addAlias', alias: `did:example:${name}` });

async function witnessedDid(options = {}, host = hostWithClock()) {
  const wallet = await browserOn(host);
  const id = await wallet.create({
    witnessPolicy: { threshold: 1, witnesses: [bob.did] },
    ...options,
  });
  await wallet.witness(id, [bob]);
  await publishFrom(wallet, id);
  return { host, wallet, ...(await wallet.get(id)) };
}

test('a twin that a draft drops is deleted, though the host was checked while it waited', async () => {
  const { host, wallet, id } = await witnessedDid({ twin: true });
  await wallet.change(id, { type: 'setTwin', on: false });
  await publishFrom(wallet, id);
  expect(host.files.has(TWIN)).toBe(true);
  await wallet.witness(id, [bob]);
  await publishFrom(wallet, id);
  expect([host.files.has(TWIN), await checked(wallet, id)]).toEqual([false, ['live']]);
});

test('a discarded rotation is as if it had never been', async () => {
  const { wallet, id, keys } = await witnessedDid();
  await wallet.change(id, alias('first'));
  await wallet.call('draft.request', { id });
  await wallet.call('draft.discard', { id });
  await wallet.change(id, ROTATE);
  await wallet.call('draft.discard', { id });
  await wallet.call('draft.bringBack', {
    id,
    ...(await wallet.call('drafts.get', { id })).discarded[0],
  });
  await wallet.witness(id, [bob]);
  expect((await wallet.get(id)).keys).toEqual(keys);

  await wallet.change(id, ROTATE);
  await wallet.witness(id, [bob]);
  await publishFrom(wallet, id);
  expect(decodeProtectedHeader(await signAs(wallet, id)).kid).toContain('#sign-');
});

test.each([true, false])(
  'a draft that another browser has published is news (discarded here: %s)',
  async (isDiscarded) => {
    const { host, wallet, id } = await witnessedDid();
    await wallet.change(id, alias('a'));
    await wallet.call('draft.request', { id });
    const other = await wallet.clone();
    await other.witness(id, [bob]);
    await publishFrom(other, id);
    expect((await checked(wallet, id))[0]).toBe('host-ahead');
    expect(await wallet.call('alarms.list')).toEqual([]);
    if (isDiscarded) {
      await wallet.call('draft.discard', { id });
      await expect(wallet.change(id, ROTATE)).rejects.toMatchObject({ code: 'history_conflict' });
      expect((await wallet.get(id)).status).toBe('host-ahead');
    }

    expect((await wallet.answer(id, MINE)).evidence.join()).toContain(
      'signed the last entry itself',
    );
    expect([await wallet.log(id), await checked(wallet, id)]).toEqual([
      host.files.get(LOG),
      ['live'],
    ]);
  },
);

test('a review is stale once an exposure has changed what it would do', async () => {
  const { wallet, id } = await publishedDid();
  const request = { id, edits: [ROTATE] };
  const review = await wallet.call('change.review', request);
  expect(review.sentences.join()).toContain('stays valid');
  await expose(wallet);
  await expect(wallet.call('change.sign', { ...request, ...review })).rejects.toMatchObject({
    code: 'stale_change',
  });
});

test('a review does not sign other edits than its own', async () => {
  const { wallet, id } = await publishedDid();
  const review = await wallet.call('change.review', { id, edits: [alias('a')] });
  await expect(
    wallet.call('change.sign', { id, edits: [alias('b')], ...review }),
  ).rejects.toMatchObject({ code: 'stale_change' });
});

test('a log whose proofs went with the entries that were signed again does not leave', async () => {
  const { host, wallet: first, id, did } = await witnessedDid({}, hostWithClock(false));
  await setClock(first, host.time + 600 * MINUTE);
  for (const name of 'ab') {
    await first.change(id, alias(name));
    await first.witness(id, [bob]);
  }
  await publishFrom(first, id);
  host.files.set(WITNESSES, JSON.stringify(JSON.parse(host.files.get(WITNESSES)).slice(-1)));
  const before = new Map(host.files);
  const wallet = await restoredOn(host, did);
  await wallet.call('dates.sign', { id, ...(await wallet.call('dates.review', { id })) });

  for (const send of [() => publishFrom(wallet, id), () => wallet.call('identity.export', { id })])
    await expect(send()).rejects.toMatchObject({ code: 'witness_threshold_not_met' });
  expect(host.files).toEqual(before);
  await wallet.witness(id, [bob]);
  await publishFrom(wallet, id);
  await judge(host.files.get(LOG), host.files.get(WITNESSES));
});

test("a thief's entry that no witness has approved is asked about, and is published over", async () => {
  const { host, wallet, id } = await witnessedDid();
  const thief = await wallet.clone();
  await thief.change(id, SERVICE);
  host.files.set(LOG, await thief.call('draft.request', { id }));
  expect((await disown(wallet, id)).ifNotMine).toContain("keeps this wallet's history");
  await followSteps(wallet, id, {
    actions: { 'gather-approvals': () => wallet.witness(id, [bob]) },
  });
  await wallet.call('host.check', { id });
  expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
  expect(host.files.get(LOG)).not.toContain('thief.example');
});
