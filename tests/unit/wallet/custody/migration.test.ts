// The fixtures have an exposed phrase, the one that took over, and a third from a backup.
import { describe, expect, test, vi } from 'vitest';
import { verifySignIn } from '../../../../lib/verifier/verify-sign-in';
import { watchRound } from '../../../../lib/wallet/watch/rounds';
import { readFixture, walletOfDatabase } from '../../../support/fixtures';
import { signInWith } from '../../../support/full-wallet';
import { checked, LOG, MINUTE, ROTATE } from '../../../support/hosted-did';
import { memoryHost } from '../../../support/servers/memory-host';
import { PAPER_PHRASE, PASSWORD, PHRASE, THIRD_PHRASE } from '../../../support/secrets';
import { NOT_MINE, TestWallet } from '../../../support/test-wallet';

const password = PASSWORD;
const PHRASES = [
  { phrase: THIRD_PHRASE, status: 'main' },
  { phrase: PHRASE, status: 'exposed' },
  { phrase: PAPER_PHRASE, status: 'other' },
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

async function openedFrom(kind, name) {
  const host = memoryHost(JSON.parse(readFixture('v2/hosts-files.json')));
  const wallet =
    kind === 'database' ? await walletOfDatabase('v2/hosts-database.json') : new TestWallet();
  wallet.fetch = host.fetch;
  if (kind === 'database') await wallet.call('wallet.unlock', { password });
  else await wallet.call('backup.restore', { file: readFixture('v2/hosts-backup.json'), password });
  return { host, wallet, ...(await wallet.list()).find((each) => each.name === name) };
}

describe.each(['database', 'backup'])('a version 2 %s, in the middle of things,', (kind) => {
  const opened = (name) => openedFrom(kind, name);

  test('keeps a retired key retired, and signs in while its rotation is unpublished', async () => {
    const { host, wallet, id, did } = await opened('Rotated');
    expect((await wallet.get(id)).keys.map(({ isRetired }) => isRetired)).toEqual([
      false,
      false,
      true,
    ]);
    const { signIn, expected } = await signInWith(wallet, id);
    expect(await verifySignIn(signIn, { ...expected, fetch: host.fetch })).toMatchObject({ did });
  });

  test('still deletes a twin that was dropped', async () => {
    const { host, wallet, id } = await opened('Twin');
    await wallet.call('host.publish', { id });
    expect(host.files.has('https://twin.example/.well-known/did.json')).toBe(false);
  });

  test.each(['Alarmed', 'Contested'])('asks about the entry of %s', async (name) => {
    const { wallet, id, status } = await opened(name);
    expect(status).not.toBe('live');
    await wallet.call('host.check', { id });
    const { entries } = await wallet.answer(id, NOT_MINE);
    expect(entries[0].sentences).toContain('Adds the alias https://thief.example');
    expect((await wallet.get(id)).next).toBe('secure-host');
  });
});

test('a version 2 database goes on showing a credential, and taking back another', async () => {
  const { host, wallet, id } = await openedFrom('database', 'Withdrawn');
  expect(await checked(wallet, id)).toEqual(['host-behind', 'unwanted_file']);
  await wallet.allowOverwrite(id);
  await wallet.call('host.publish', { id });
  const shown = { id: (await wallet.list()).find(({ name }) => name === 'Shown').id };
  expect((await wallet.call('credentials.list', shown)).credentials).toMatchObject([
    { isPublished: true },
  ]);
  expect([...host.files.keys()].filter((url) => url.endsWith('whois.vp'))).toEqual([
    'https://shown.example/whois.vp',
  ]);
});
