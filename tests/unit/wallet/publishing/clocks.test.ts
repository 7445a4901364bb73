import { describe, expect, test } from 'vitest';
import { verifyHistory } from '../../../../lib/resolver/verify-history';
import { judge } from '../../../support/other-implementations/didwebvh-ts';
import { WRITABLE_FORMATS } from '../../../support/every-format';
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
import { PAPER_PHRASE, THIRD_PHRASE } from '../../../support/secrets';

const YEAR = 365 * 24 * 60 * MINUTE;
const despite = ['clock_ahead'];
const alias = (name) => ({ type: 'addAlias', alias: `did:example:${name}` });

async function redate(wallet, id, extra = {}) {
  const review = await wallet.call('dates.review', { id, ...extra });
  await wallet.call('dates.sign', { id, digest: review.digest, ...extra });
  return review;
}

describe.each([true, false])('with a slow clock (the Date can be read: %s)', (showsTime) => {
  test.each([0, 2])(
    "another browser's entries are not overwritten by %i of our own",
    async (own) => {
      const { host, wallet, id } = await publishedDid({}, hostWithClock(showsTime));
      const other = await wallet.clone();
      for (let n = 0; n < own; n++) await wallet.change(id, alias(n));
      await setClock(other, (host.time += 10 * MINUTE));
      await other.change(id, ROTATE);
      await publishFrom(other, id);

      await expect(publishFrom(wallet, id)).rejects.toMatchObject({ code: 'history_conflict' });
      expect(host.files.get(LOG)).toBe(await other.log(id));
      expect((await wallet.get(id)).status).toBe(own ? 'host-differs' : 'host-ahead');
      await wallet.catchUp(id);
      expect(await wallet.log(id)).toBe(host.files.get(LOG));
      expect(await checked(wallet, id)).toEqual(
        showsTime ? ['live', 'clock_behind'] : ['dated-ahead', 'time_in_future'],
      );
    },
  );
});

test('entries that the host finds rightly dated are not signed again', async () => {
  const { host, wallet, id } = await publishedDid();
  await setClock(wallet, (host.time += 60 * MINUTE));
  await wallet.change(id, ROTATE);
  await publishFrom(wallet, id);
  await setClock(wallet, host.time - 30 * MINUTE);
  await expect(redate(wallet, id)).rejects.toMatchObject({ code: 'clock_behind' });
});

test.each([
  ['of a later version', (log) => log + log.replace('did:webvh:1.0', 'did:webvh:2.0')],
  ['behind a broken line', (log) => `${log}oops\n${log}`],
  ['behind a web page', () => '<p>Back soon</p>'],
])('what cannot be verified, such as entries %s, is not overwritten unasked', async (_, spoil) => {
  const { host, wallet, id } = await publishedDid();
  for (const name of 'ab') await wallet.change(id, alias(name));
  host.files.set(LOG, spoil(host.files.get(LOG)));
  await expect(publishFrom(wallet, id)).rejects.toMatchObject({ code: 'history_conflict' });
  expect(await wallet.allowOverwrite(id)).toMatchObject([{ url: LOG }]);
  await publishFrom(wallet, id);
});

test('a web page is not overwritten where a restored DID may have a newer log', async () => {
  const { host, wallet: first, id } = await publishedDid();
  const wallet = await browserOn(host);
  await wallet.call('import.add', { name: 'A', source: { kind: 'log', log: await first.log(id) } });
  host.files.set(LOG, '<p>Back soon</p>');
  await expect(publishFrom(wallet, id)).rejects.toMatchObject({ code: 'history_conflict' });
});

test('an upload of our own that was cut off is replaced', async () => {
  const { host, wallet, id } = await publishedDid();
  await wallet.change(id, ROTATE);
  host.files.set(LOG, (await wallet.log(id)).slice(0, -50));
  await publishFrom(wallet, id);
  expect(await checked(wallet, id)).toEqual(['live']);
});

describe('with a fast clock', () => {
  test("the host's Date stops a change, a new DID and an upload, until the user insists", async () => {
    const { host, wallet, id } = await publishedDid();
    const unpublished = await wallet.create({ address: 'other.example' });
    await setClock(wallet, host.time + YEAR);
    for (const attempt of [
      () => wallet.change(id, ROTATE),
      () => wallet.change(unpublished, ROTATE),
      () => wallet.create(),
    ])
      await expect(attempt()).rejects.toMatchObject({ code: 'clock_ahead' });

    await wallet.change(id, ROTATE, { despite });
    await expect(publishFrom(wallet, id)).rejects.toMatchObject({ code: 'clock_ahead' });
    await publishFrom(wallet, id, { despite });
    expect(await checked(wallet, id)).toEqual(['dated-ahead', 'time_in_future']);
  });

  async function publishedAYearAhead(options = {}, paper = {}) {
    const published = await publishedDid(options, hostWithClock(false));
    const { host, wallet, id } = published;
    await setClock(wallet, host.time + YEAR);
    await wallet.change(id, ROTATE, paper);
    await wallet.change(id, ROTATE, paper);
    await publishFrom(wallet, id);
    await setClock(wallet, (host.time += MINUTE));
    return { ...published, keys: (await wallet.get(id)).keys };
  }

  describe.each(WRITABLE_FORMATS.filter((format) => format !== 'sidetree'))('%s', (format) => {
    test.each(['the same wallet', 'the phrase alone'])('is signed again from %s', async (from) => {
      const { host, wallet: first, id, did, keys } = await publishedAYearAhead({ format });
      const wallet = from === 'the same wallet' ? first : await restoredOn(host, did);
      expect(await checked(wallet, id)).toEqual(['dated-ahead', 'time_in_future']);
      await redate(wallet, id);
      expect(await wallet.get(id)).toMatchObject({
        entries: 3,
        keys: keys.map(({ publicKey, isHeld }) => ({ publicKey, isHeld })),
      });
      await publishFrom(wallet, id);
      await wallet.change(id, ROTATE);
      await publishFrom(wallet, id);
      expect(await checked(wallet, id)).toEqual(['live']);
      expect(await verifyHistory(Object.values(await wallet.files(id))[0])).toMatchObject({
        valid: true,
        versions: 4,
      });
    });
  });

  test('paper keys sign again, and didwebvh-ts accepts the result', async () => {
    const paper = { paperPhrase: PAPER_PHRASE };
    const { wallet, id } = await publishedAYearAhead(paper, paper);
    await expect(redate(wallet, id)).rejects.toMatchObject({ code: 'key_not_held' });
    await redate(wallet, id, paper);
    await judge(await wallet.log(id));
    expect((await wallet.get(id)).custody).toBe('paper');
  });

  test('entries that went from one paper to another are signed again with both', async () => {
    const { host, wallet, id } = await publishedDid(
      { paperPhrase: PAPER_PHRASE },
      hostWithClock(false),
    );
    await setClock(wallet, host.time + YEAR);
    await wallet.change(
      id,
      { type: 'setPaperPhrase', phrase: THIRD_PHRASE },
      { paperPhrase: PAPER_PHRASE },
    );
    await wallet.change(id, ROTATE, { paperPhrase: THIRD_PHRASE });
    await setClock(wallet, host.time + MINUTE);
    await redate(wallet, id, { paperPhrase: `${PAPER_PHRASE}\n\n${THIRD_PHRASE}` });
    await wallet.change(id, ROTATE, { paperPhrase: THIRD_PHRASE });
    await judge(await wallet.log(id));
  });

  test('a witness on the same clock withdraws from each published entry, and approves its twin', async () => {
    const { host, wallet, id } = await publishedDid({}, hostWithClock(false));
    const { did } = await wallet.call('witness.create', { name: 'Me' });
    const approve = async () => {
      const proof = await wallet.call('witness.sign', {
        log: await wallet.call('draft.request', { id }),
      });
      await wallet.call('draft.addProofs', { id, file: JSON.stringify(proof) });
    };
    await setClock(wallet, host.time + YEAR);
    for (const edit of [
      { type: 'setWitnesses', policy: { threshold: 1, witnesses: [did] } },
      alias('a'),
    ]) {
      await wallet.change(id, edit);
      await approve();
    }
    await publishFrom(wallet, id);
    await setClock(wallet, host.time + MINUTE);
    await redate(wallet, id);
    for (let n = 0; n < 2; n++)
      await wallet.call('witness.withdraw', { scid: id, despite: ['host_unchecked'] });
    await approve();
    await publishFrom(wallet, id);
    expect(await checked(wallet, id)).toEqual(['live']);
  });

  test('entries that have come true in the meantime are not overwritten unasked', async () => {
    const { host, wallet, id } = await publishedAYearAhead();
    await redate(wallet, id);
    await setClock(wallet, (host.time += 2 * YEAR));
    await expect(publishFrom(wallet, id)).rejects.toMatchObject({ code: 'history_conflict' });
  });

  test('a witnessed entry waits for its witnesses again', async () => {
    const { host, wallet, id } = await publishedDid({}, hostWithClock(false));
    await setClock(wallet, host.time + YEAR);
    await wallet.change(id, {
      type: 'setWitnesses',
      policy: { threshold: 1, witnesses: [bob.did] },
    });
    await wallet.witness(id, [bob]);
    await wallet.change(id, alias('a'));
    await wallet.witness(id, [bob]);
    await setClock(wallet, host.time + MINUTE);
    expect((await redate(wallet, id)).cautions.join()).toContain('1 later entry is dropped');
    await wallet.witness(id, [bob]);
    const files = await wallet.files(id);
    expect((await judge(files['did.jsonl'], files['did-witness.json'])).meta.versionId).toMatch(
      /^2-/,
    );
  });

  test('a first entry cannot be signed again, and the refusal names the way out', async () => {
    const host = hostWithClock(false);
    const wallet = await browserOn(host);
    await setClock(wallet, host.time + YEAR);
    const id = await wallet.create();
    await setClock(wallet, host.time);
    await expect(redate(wallet, id)).rejects.toThrow('Create a successor');
    await judge(await wallet.log(await wallet.create({ succeeds: id })));
  });
});

test('an entry that was signed again, and then taken back from the host, is live', async () => {
  const { host, wallet, id } = await publishedDid();
  await setClock(wallet, host.time + 60 * MINUTE);
  await wallet.change(id, alias('early'), { despite });
  const early = await wallet.log(id);
  await setClock(wallet, host.time);
  await redate(wallet, id);

  host.files.set(LOG, early);
  await setClock(wallet, (host.time += 120 * MINUTE));
  await wallet.catchUp(id);
  expect(await wallet.log(id)).toBe(early);
  expect(await checked(wallet, id)).toEqual(['live']);
});
