import { beforeAll, describe, expect, test } from 'vitest';
import { ALL_TABLES } from '../../../../lib/wallet/custody/all-tables';
import { judge } from '../../../support/other-implementations/didwebvh-ts';
import { bob } from '../../../support/forge';
import { fullWallet } from '../../../support/full-wallet';
import { PAPER_PHRASE, PASSWORD, PHRASE, THIRD_PHRASE } from '../../../support/secrets';
import { newWallet, TestWallet } from '../../../support/test-wallet';

let full, file, ids;
const restoreInto = (wallet, backup = file, password = PASSWORD) =>
  wallet.call('backup.restore', { file: backup, password });
// A backup leaves out other people's logs, and which lists this browser alone gives places in.
const keysOf = async (wallet) =>
  (await wallet.rows()).map(([key]) => key).filter((key) => !/^(archive|open-list)/.test(key));
const alias = (name) => ({ type: 'addAlias', alias: `did:example:${name}` });

beforeAll(async () => {
  full = await fullWallet();
  ids = full.ids;
  const other = await full.wallet.clone();
  await other.change(ids.paper, alias('unanswered'), { paperPhrase: PAPER_PHRASE });
  await full.wallet.call('import.add', {
    name: 'Paper',
    source: { kind: 'log', log: await other.log(ids.paper) },
  });
  expect((await full.wallet.call('wallet.health')).needsBackup).toBe(true);
  file = await full.wallet.call('backup.create', { password: PASSWORD });
});

test('an empty browser gets back every record, and every DID can go on', async () => {
  const wallet = new TestWallet();
  await restoreInto(wallet);
  expect(await keysOf(wallet)).toEqual(await keysOf(full.wallet));
  expect(new Set((await keysOf(wallet)).map((key) => key.split('/')[0]))).toEqual(
    new Set(['vault', 'backup', 'unindexed', ...ALL_TABLES.map(({ name }) => name)]),
  );
  expect(await wallet.call('wallet.health')).toMatchObject({ unsaved: [], damage: [] });
  expect(await wallet.get(ids.paper)).toMatchObject({ custody: 'paper', next: 'answer' });

  await wallet.witness(ids.drafted, [bob]);
  await wallet.change(ids.imported, { type: 'rotateKeys' });
  await judge(await wallet.log(ids.imported));
  await expect(wallet.call('witness.sign', { log: full.witnessedLog('b') })).rejects.toMatchObject({
    code: 'history_conflict',
  });
  expect(file).not.toMatch(/sausage|Plain|example/);
});

test('a newer witness record counts as unsaved, and survives an older backup', async () => {
  const wallet = await full.wallet.clone();
  await wallet.call('witness.sign', { log: full.witnessedLog('a', 'b') });
  await restoreInto(wallet);
  expect((await wallet.call('wallet.health')).unsaved).toEqual(['1 record of what you witnessed']);
  await expect(
    wallet.call('witness.sign', { log: full.witnessedLog('a', 'x') }),
  ).rejects.toMatchObject({ code: 'history_conflict' });
});

test('the longer history wins in both directions, and a fork is reported', async () => {
  const [longer, shorter] = [await full.wallet.clone(), await full.wallet.clone()];
  await longer.change(ids.plain, alias('a'));
  await longer.change(ids.imported, alias('theirs'));
  await shorter.change(ids.imported, alias('ours'));
  await restoreInto(longer);
  expect((await longer.get(ids.plain)).entries).toBe(2);

  const { conflicts } = await restoreInto(
    shorter,
    await longer.call('backup.create', { password: PASSWORD }),
  );
  expect(await shorter.log(ids.plain)).toBe(await longer.log(ids.plain));
  expect((await shorter.get(ids.imported)).aliases).toEqual(['did:example:ours']);
  expect(conflicts).toEqual([expect.stringContaining('Imported: From entry 2 on')]);
});

test('a wallet with another phrase keeps it as its main one', async () => {
  const wallet = await newWallet(THIRD_PHRASE);
  await restoreInto(wallet);
  expect(await wallet.call('phrase.reveal', { password: PASSWORD })).toEqual([
    { phrase: THIRD_PHRASE, status: 'main' },
    { phrase: PHRASE, status: 'other' },
  ]);
});

test.each([
  ['a wrong password', () => file, 'wrong_password', 'not the password'],
  [
    'a changed byte',
    () => file.replace(/("sealed":".{99})(.)/, (_, head, one) => head + (one === 'A' ? 'B' : 'A')),
    'invalid_backup',
  ],
  ['a cut-off file', () => file.slice(0, 500), 'invalid_json'],
  ['a newer version', () => file.replace('"version":3', '"version":4'), 'newer_data'],
  [
    'a cost that would exhaust the browser',
    () => file.replace('65536', '999999999'),
    'invalid_backup',
  ],
  ['a log', () => full.witnessedLog(), 'wrong_file'],
])('%s is refused, and nothing is written', async (_, make, code, password = PASSWORD) => {
  const wallet = new TestWallet();
  await expect(restoreInto(wallet, make(), password)).rejects.toMatchObject({ code });
  expect(await wallet.rows()).toEqual([]);
});

describe('damage', () => {
  const damaged = async (isHit) => {
    const wallet = await full.wallet.clone();
    const hit = (await wallet.rows()).filter(([key]) => isHit(key));
    await wallet.write(
      ...hit.map(([put, value]) => ({ put, value: value.with(20, value[20] ^ 1) })),
    );
    return wallet;
  };

  test('to every record at once is reported, and a backup mends it', async () => {
    const wallet = await damaged((key) => key !== 'vault');
    expect((await wallet.call('wallet.health')).damagedIdentities).toHaveLength(
      Object.keys(ids).length,
    );
    await restoreInto(wallet);
    expect((await wallet.call('wallet.health')).damage).toEqual([]);
    expect(await wallet.log(ids.plain)).toBe(await full.wallet.log(ids.plain));
  });

  test.each(['identity', 'entry'])(
    'to an %s record leaves other DIDs working, and the log mends it',
    async (table) => {
      const wallet = await damaged((key) => key.startsWith(`${table}/${ids.plain}`));
      await expect(wallet.log(ids.plain)).rejects.toMatchObject({ code: 'damaged' });
      await wallet.change(ids.imported, alias('a'));
      await wallet.call('import.add', {
        name: 'Again',
        source: { kind: 'did', did: (await full.wallet.get(ids.plain)).did },
      });
      await wallet.change(ids.plain, alias('a'));
      await judge(await wallet.log(ids.plain));
    },
  );

  test.each([
    ['lost', () => ({ delete: 'vault' })],
    [
      'changed',
      (header) => ({ put: 'vault', value: { ...header, box: { ...header.box, sealed: 'AAAA' } } }),
    ],
  ])('to a %s vault key is not taken for a new wallet or a wrong password', async (_, harm) => {
    const wallet = await full.wallet.clone();
    await wallet.write(harm(new Map(await wallet.rows()).get('vault')));
    for (const operation of ['wallet.state', 'wallet.unlock', 'wallet.create']) {
      await expect(
        wallet.call(operation, { password: PASSWORD, phrase: PHRASE }),
      ).rejects.toMatchObject({ code: 'damaged' });
    }
    await wallet.call('wallet.reset');
    expect(await wallet.call('wallet.state')).toEqual({ phase: 'new' });
  });
});

describe('data from a newer version is refused untouched', () => {
  test.each(['wallet.state', 'wallet.unlock', 'wallet.create', 'wallet.reset'])(
    'by %s',
    async (operation) => {
      const wallet = await full.wallet.clone();
      await wallet.write({ put: 'vault', value: { version: 4 } });
      const before = await wallet.rows();
      await expect(
        wallet.call(operation, { password: PASSWORD, phrase: PHRASE }),
      ).rejects.toMatchObject({ code: 'newer_data' });
      expect(await wallet.rows()).toEqual(before);
    },
  );

  test("in the database's own version", async () => {
    const wallet = new TestWallet();
    await new Promise((opened) => (wallet.factory.open('logbook', 2).onsuccess = opened));
    await expect(wallet.call('wallet.state')).rejects.toMatchObject({ code: 'newer_data' });
  });
});
