// The fixtures have an exposed phrase, the one that took over, and a third from a backup.
import { expect, test, vi } from 'vitest';
import { watchRound } from '../../../../lib/wallet/watch/rounds';
import { readFixture, walletOfDatabase } from '../../../support/fixtures';
import { checked, LOG, MINUTE, ROTATE } from '../../../support/hosted-did';
import { memoryHost } from '../../../support/memory-host';
import { PAPER_PHRASE, PASSWORD, PHRASE, THIRD_PHRASE } from '../../../support/secrets';
import { TestWallet } from '../../../support/test-wallet';

const password = PASSWORD;
const PHRASES = [
  { phrase: THIRD_PHRASE, standing: 'main' },
  { phrase: PHRASE, standing: 'exposed' },
  { phrase: PAPER_PHRASE, standing: 'other' },
];

test('a version 1 database keeps its main phrase, and gets a vault key of its own', async () => {
  const wallet = await walletOfDatabase('v1/phrases-database.json');
  const header = new Map(await wallet.rows()).get('vault');
  await wallet.call('wallet.unlock', { password });
  expect(await wallet.call('phrase.reveal', { password })).toEqual(PHRASES);
  expect(await wallet.call('wallet.health')).toMatchObject({ damage: [], exposedDids: 1 });
  expect(new Map(await wallet.rows()).get('vault').version).toBe(3);

  await wallet.write({ put: 'vault', value: header });
  await wallet.call('wallet.unlock', { password });
  await expect(wallet.call('phrase.reveal', { password })).rejects.toMatchObject({
    code: 'damaged',
  });
});

test('a version 1 backup keeps its main phrase', async () => {
  const wallet = new TestWallet();
  await wallet.call('backup.restore', { file: readFixture('v1/phrases-backup.json'), password });
  expect(await wallet.call('phrase.reveal', { password })).toEqual(PHRASES);
});

test('a migration that cannot be written changes nothing, and is made at the next unlock', async () => {
  const wallet = await walletOfDatabase('v1/phrases-database.json');
  const before = await wallet.rows();
  vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementationOnce(() => {
    throw new DOMException('Full', 'QuotaExceededError');
  });
  await expect(wallet.call('wallet.unlock', { password })).rejects.toThrow('The disk is full');
  expect([await wallet.rows(), await wallet.call('wallet.state')]).toEqual([
    before,
    { phase: 'locked' },
  ]);
  await wallet.call('wallet.unlock', { password });
  expect(await wallet.call('phrase.reveal', { password })).toEqual(PHRASES);
});

test.each([
  ['wallet.changePassword', { password, newPassword: password }],
  ['passkey.remove', { password }],
])('%s cannot skip the migration', async (operation, params) => {
  const wallet = await walletOfDatabase('v1/phrases-database.json');
  await expect(wallet.call(operation, params)).rejects.toMatchObject({ code: 'locked' });
  await wallet.call('wallet.unlock', { password });
  expect(await wallet.call('phrase.reveal', { password })).toEqual(PHRASES);
});

test.each(['before', 'after'])(
  'the watch of version 2 raises an alarm %s the first unlock',
  async (when) => {
    const [wallet, thief] = [
      await walletOfDatabase('v2/database.json'),
      await walletOfDatabase('v2/database.json'),
    ];
    await thief.call('wallet.unlock', { password });
    const { id } = (await thief.list()).find(({ name }) => name === 'Plain');
    const host = memoryHost({ [LOG]: await thief.log(id) });
    wallet.fetch = host.fetch;
    if (when === 'after') await wallet.call('wallet.unlock', { password });
    await watchRound(wallet.wallet);
    expect([host.requests.length, wallet.badge]).toEqual([1, 0]);

    await thief.change(id, ROTATE);
    host.files.set(LOG, await thief.log(id));
    wallet.time += 120 * MINUTE;
    await watchRound(wallet.wallet);
    expect(wallet.badge).toBe(1);
    await wallet.call('wallet.unlock', { password });
    expect(await wallet.get(id)).toMatchObject({ next: 'answer' });
    expect((await wallet.rows()).filter(([key]) => /^watch-(look|alarm)/.test(key))).toEqual([]);
  },
);

test.each(['v1', 'v2'])(
  'what %s knew of a host is kept, and is not called live unchecked',
  async (version) => {
    const wallet = await walletOfDatabase(`${version}/database.json`);
    await wallet.call('wallet.unlock', { password });
    const { id, status } = (await wallet.list()).find(({ name }) => name === 'Plain');
    expect(status).toBe('unchecked');
    wallet.fetch = memoryHost().fetch;
    expect(await checked(wallet, id)).toEqual(['host-behind', 'not_found']);
  },
);
