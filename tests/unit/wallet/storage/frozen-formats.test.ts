// What an earlier release stored must open, whole. The fixtures are never made again or edited.
import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { FIXTURES, readFixture, walletOfDatabase } from '../../../support/fixtures';
import { alice, bob } from '../../../support/forge';
import { PASSKEY } from '../../../support/passkey';
import { PAPER_PHRASE, PASSWORD, PHRASE } from '../../../support/secrets';
import { newWallet, NOT_MINE, TestWallet } from '../../../support/test-wallet';

const password = PASSWORD;
const sha256 = (text) => createHash('sha256').update(text).digest('hex');

describe.each(readdirSync(FIXTURES))('%s', (version) => {
  const read = (name) => readFixture(`${version}/${name}`);
  const dids = JSON.parse(read('dids.json'));
  const idOf = (name) => dids.find(({ detail }) => detail.name === name).id;

  async function fromDatabase() {
    const wallet = await walletOfDatabase(`${version}/database.json`);
    await wallet.call('wallet.unlock', { password });
    return wallet;
  }

  async function fromBackup() {
    const wallet = new TestWallet();
    await wallet.call('backup.restore', { file: read('backup.json'), password });
    return wallet;
  }

  test.each([
    ['database', fromDatabase],
    ['backup', fromBackup],
  ])('the %s opens with all that it held, and every DID can go on', async (_, open) => {
    const wallet = await open();
    expect((await wallet.call('wallet.health')).damage).toEqual([]);
    expect(await wallet.list()).toHaveLength(dids.length);
    for (const { id, detail, files } of dids) {
      expect(await wallet.get(id)).toMatchObject(detail);
      const exported = await wallet.files(id);
      for (const [name, hash] of Object.entries(files)) expect(sha256(exported[name])).toBe(hash);
    }

    const plain = { id: idOf('Plain') };
    expect(await wallet.call('phrase.reveal', { password })).toMatchObject([{ phrase: PHRASE }]);
    expect((await wallet.call('credentials.list', plain)).credentials).toHaveLength(1);
    expect((await wallet.call('publishing.get', plain)).uploads).toMatchObject({ username: 'u' });
    expect(await wallet.call('network.get')).toMatchObject({
      sidetreeNode: 'https://node.example',
    });
    expect(await wallet.call('sites.list')).toHaveLength(2);
    expect(await wallet.call('site.signatures', { origin: 'https://site.example' })).toHaveLength(
      1,
    );
    expect(await wallet.call('witnesses.list')).toMatchObject({
      witnesses: [{ name: 'Wendy' }],
      witnessed: [{ entries: 2 }],
    });
    expect(
      await wallet.call('key.export', { password, id: idOf('Imported'), key: alice.multikey }),
    ).toMatchObject({ secretKeyMultibase: alice.secretMultikey });
    expect(await wallet.decrypted()).toContain('did:example:discarded');

    await wallet.witness(idOf('Drafted'), [bob]);
    for (const { id, detail } of dids) {
      const paperPhrase = detail.custody === 'paper' ? PAPER_PHRASE : undefined;
      await wallet.change(id, { type: 'rotateKeys' }, { paperPhrase });
    }
  });

  test('the phrase alone still finds the keys of its DIDs', async () => {
    const [stored, empty] = [await fromDatabase(), await newWallet()];
    // A Sidetree DID has no log. This is what the node showed after updates and a recovery.
    empty.fetch = async () => new Response(read('node-answer.json'));
    await empty.call('network.set', await stored.call('network.get'));
    for (const { id, detail } of dids.filter(({ detail }) => detail.name === detail.format)) {
      const [log] = Object.values(await stored.files(id));
      const source = log ? { kind: 'log', log } : { kind: 'did', did: detail.did };
      const { keys } = await empty.call('import.preview', { source });
      expect(new Set(keys.map(({ source }) => source)), detail.name).toEqual(new Set(['phrase']));
    }
  });
});

test('the passkey, the watch, the GitHub site and the Swiss profile of version 2 are kept', async () => {
  const wallet = await walletOfDatabase('v2/database.json');
  await wallet.call('passkey.unlock', { secret: PASSKEY.secret });
  const ids = Object.fromEntries((await wallet.list()).map(({ name, id }) => [name, id]));
  expect(await wallet.call('watch.get', { id: ids.Plain })).toMatchObject({
    isOn: true,
    seenAt: expect.any(Number),
  });
  expect((await wallet.call('publishing.get', { id: ids.Pages })).uploads).toMatchObject({
    site: { repository: 'alice/alice.github.io' },
  });
  expect((await wallet.get(ids.Swiss)).profile.name).toContain('Swiss');
});

test.each(['database', 'backup'])(
  'a theft and an unanswered entry in a %s of version 3 are kept',
  async (kind) => {
    const wallet =
      kind === 'database' ? await walletOfDatabase('v3/theft-database.json') : new TestWallet();
    if (kind === 'database') await wallet.call('wallet.unlock', { password });
    else
      await wallet.call('backup.restore', { file: readFixture('v3/theft-backup.json'), password });
    const [{ id, status }] = await wallet.list();
    expect(status).toBe('host-ahead');
    await wallet.answer(id, NOT_MINE);
    const { leftovers } = await wallet.call('exposure.ofDid', { id });
    expect(leftovers.map(({ words }) => words).join()).toMatch(
      /thief\.example.*did:example:thief|did:example:thief.*thief\.example/,
    );
  },
);
