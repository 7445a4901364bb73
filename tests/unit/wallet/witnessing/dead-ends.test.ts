import { expect, test } from 'vitest';
import { judge } from '../../../support/other-implementations/didwebvh-ts';
import { bob } from '../../../support/forge';
import {
  browserOn,
  hostWithClock,
  LOG,
  MINUTE,
  publishedDid,
  publishFrom,
  setClock,
} from '../../../support/hosted-did';
import { PAPER_PHRASE, PHRASE, THIRD_PHRASE } from '../../../support/secrets';

const alias = (name) => ({ type: 'addAlias', alias: `did:example:${name}` });

/** A published DID whose two witnesses each have a wallet of their own. */
async function witnessedBy(threshold) {
  const host = hostWithClock();
  const [wallet, ann, ben] = await Promise.all(
    [PHRASE, PAPER_PHRASE, THIRD_PHRASE].map((phrase) => browserOn(host, phrase)),
  );
  const witnesses = [];
  for (const each of [ann, ben])
    witnesses.push((await each.call('witness.create', { name: 'W' })).did);
  const id = await wallet.create({ witnessPolicy: { threshold, witnesses } });
  async function approve(witness, from = wallet) {
    const log = await from.call('draft.request', { id });
    await from.call('draft.addProofs', {
      id,
      file: JSON.stringify(await witness.call('witness.sign', { log })),
    });
  }
  for (const each of [ann, ben].slice(0, threshold)) await approve(each);
  await publishFrom(wallet, id);
  return { host, wallet, ann, ben, id, approve };
}

test('two witnesses who approved rival drafts are warned of, and one can withdraw', async () => {
  const { wallet, ann, ben, id, approve } = await witnessedBy(2);
  await wallet.change(id, alias('first'));
  await approve(ann);
  expect((await wallet.call('drafts.get', { id })).draft.discardCaution).toContain(
    'cannot be approved',
  );
  await wallet.call('draft.discard', { id });
  expect((await wallet.change(id, alias('second'))).cautions.join()).toContain('withdraw');
  await approve(ben);
  await expect(approve(ann)).rejects.toThrow('withdraw');

  await ann.call('witness.withdraw', { scid: id });
  const log = await wallet.call('draft.request', { id });
  expect((await ann.call('witness.review', { log })).cautions.join()).toContain('You withdrew');
  await approve(ann);
  await publishFrom(wallet, id);
  const files = await wallet.files(id);
  expect((await judge(files['did.jsonl'], files['did-witness.json'])).doc.alsoKnownAs).toEqual([
    'did:example:second',
  ]);
});

test('nobody withdraws from an entry that is published, or was seen to be, or was built upon', async () => {
  const { host, wallet, ann, id, approve } = await witnessedBy(1);
  const withdraw = (extra = {}) => ann.call('witness.withdraw', { scid: id, ...extra });
  const before = host.files.get(LOG);
  await wallet.change(id, alias('a'));
  await approve(ann);
  await publishFrom(wallet, id);
  await expect(withdraw()).rejects.toMatchObject({ code: 'history_conflict' });
  host.files.set(LOG, before);
  await expect(withdraw()).rejects.toMatchObject({ code: 'history_conflict' });

  for (const name of 'bc') {
    await wallet.change(id, alias(name));
    await approve(ann);
  }
  host.files.set(LOG, () => Promise.reject(new TypeError('offline')));
  await expect(withdraw()).rejects.toMatchObject({ code: 'host_unchecked' });
  await withdraw({ despite: ['host_unchecked'] });
  await expect(withdraw({ despite: ['host_unchecked'] })).rejects.toMatchObject({
    code: 'history_conflict',
  });
});

test.each([alias('fork'), { type: 'move', address: 'elsewhere.example' }])(
  'a witness does not approve a fork of a live entry: $type',
  async (edit) => {
    const { host, wallet, ann, ben, id, approve } = await witnessedBy(1);
    const thief = await wallet.clone();
    await thief.change(id, edit);
    // The second witness's clock is left behind, and takes the live entry for one in the future.
    for (const each of [wallet, ann]) await setClock(each, host.time + 10 * MINUTE);
    host.time += 10 * MINUTE;
    await wallet.change(id, alias('live'));
    await approve(ann);
    await publishFrom(wallet, id);
    const log = await thief.call('draft.request', { id });
    for (const operation of ['witness.review', 'witness.sign'])
      await expect(ben.call(operation, { log })).rejects.toThrow(
        'published log has a different entry 2',
      );
  },
);

test('a witness is told whether the published log was seen', async () => {
  const { host, wallet, ben, id } = await witnessedBy(1);
  await wallet.change(id, alias('a'));
  const log = await wallet.call('draft.request', { id });
  expect((await ben.call('witness.review', { log })).published).toMatchObject({
    outcome: 'agrees',
  });
  for (const status of [404, 503]) {
    host.files.set(LOG, () => new Response('', { status }));
    expect((await ben.call('witness.review', { log })).published).toMatchObject({
      outcome: 'unknown',
    });
  }
});

test('a controller is cautioned when witnesses from their own phrase are enough', async () => {
  const { wallet, id } = await publishedDid();
  const { did } = await wallet.call('witness.create', { name: 'Me' });
  const cautionsFor = async (threshold) => {
    const edits = [{ type: 'setWitnesses', policy: { threshold, witnesses: [did, bob.did] } }];
    return (await wallet.call('change.review', { id, edits })).cautions.join();
  };
  expect(await cautionsFor(1)).toContain('your own recovery phrase');
  expect(await cautionsFor(2)).not.toContain('your own recovery phrase');
  const born = await wallet.create({ witnessPolicy: { threshold: 1, witnesses: [did] } });
  expect((await wallet.call('drafts.get', { id: born })).cautions.join()).toContain(
    'your own recovery phrase',
  );
});
