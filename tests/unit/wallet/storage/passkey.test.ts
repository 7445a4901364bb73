import { createDecipheriv, hkdfSync } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { phrases } from '../../../../lib/wallet/keys/phrase-records';
import { walletOfDatabase } from '../../../support/fixtures';
import { MINUTE } from '../../../support/hosted-did';
import { filledWith, PASSKEY } from '../../../support/passkey';
import { PASSWORD, PHRASE, THIRD_PHRASE } from '../../../support/secrets';
import { newWallet, TestWallet } from '../../../support/test-wallet';

const KEY = 'passkey/wallet';
const password = PASSWORD;
const newPassword = 'quite another password';
const { secret } = PASSKEY;

const status = async (wallet) => (await wallet.call('passkey.get')).status;
const row = async (wallet, key = KEY) => new Map(await wallet.rows()).get(key);
const refusal = (call) =>
  call.then(
    () => 'none',
    ({ code }) => code,
  );

async function withPasskey() {
  const wallet = await newWallet();
  await wallet.create();
  await wallet.call('passkey.add', PASSKEY);
  return wallet;
}

/** Locks, and unlocks by `operation`. */
async function expectToOpen(wallet, operation, params) {
  await wallet.call('wallet.lock');
  wallet.restartWorker();
  await wallet.call(operation, params);
  expect(await wallet.list()).toMatchObject([{ name: 'Alice' }]);
  expect((await wallet.call('wallet.health')).damage).toEqual([]);
}

async function expectPasskeyRefused(wallet, code, given = secret) {
  await wallet.call('wallet.lock');
  expect(await refusal(wallet.call('passkey.unlock', { secret: given }))).toBe(code);
  expect(await wallet.call('wallet.state')).toEqual({ phase: 'locked' });
}

test('the passkey unlocks for the chosen time, and so does the password', async () => {
  const wallet = await withPasskey();
  await wallet.call('wallet.setLockTime', { minutes: 60 });
  await expectToOpen(wallet, 'passkey.unlock', { secret });
  expect(await wallet.call('wallet.state')).toMatchObject({ locksAt: wallet.time + 60 * MINUTE });
  await expectToOpen(wallet, 'wallet.unlock', { password });
  await expectPasskeyRefused(wallet, 'passkey_mismatch', filledWith(4));
});

test('the record is as docs/stored-formats.md says, and holds no secret', async () => {
  const wallet = await withPasskey();
  const { box, ...rest } = await row(wallet);
  expect(rest).toEqual({ standing: 'ready', handle: PASSKEY.handle, addedAt: wallet.time });
  const sealed = Buffer.from(box, 'base64url');
  const key = hkdfSync('sha256', Buffer.from(secret, 'base64url'), '', 'logbook/passkey/v1', 32);
  const cipher = createDecipheriv('aes-256-gcm', Buffer.from(key), sealed.subarray(0, 12))
    .setAAD(Buffer.from((await row(wallet, 'vault')).checksum))
    .setAuthTag(sealed.subarray(-16));
  const opened = Buffer.concat([cipher.update(sealed.subarray(12, -16)), cipher.final()]);
  expect(opened.toString('base64url')).toBe(wallet.session.get('unlocked').vaultKey);
});

test.each([
  ['a wrong password', { password: newPassword }, 'wrong_password'],
  ['a second answer that differs', { repeatedSecret: filledWith(4) }, 'passkey_unsuitable'],
  ['an empty secret', { secret: '', repeatedSecret: '' }, 'invalid_request'],
  ['a short secret', { secret: 'AAAA', repeatedSecret: 'AAAA' }, 'invalid_request'],
  ['no id', { handle: { ...PASSKEY.handle, credentialId: '' } }, 'invalid_request'],
])('no passkey is added with %s', async (_, changes, code) => {
  const wallet = await newWallet();
  expect(await refusal(wallet.call('passkey.add', { ...PASSKEY, ...changes }))).toBe(code);
  expect(await status(wallet)).toBe('none');
});

test('a working passkey goes only by removal, with the password', async () => {
  const wallet = await withPasskey();
  expect(await refusal(wallet.call('passkey.add', PASSKEY))).toBe('passkey_exists');
  expect(await refusal(wallet.call('passkey.dismiss'))).toBe('passkey_exists');
  expect(await refusal(wallet.call('passkey.remove', { password: secret }))).toBe('wrong_password');
  await expectToOpen(wallet, 'passkey.unlock', { secret });
});

test('a removed passkey and an old copy of the profile open nothing that is there now', async () => {
  const wallet = await withPasskey();
  const old = [KEY, 'vault'].map(async (put) => ({ put, value: await row(wallet, put) }));
  const copy = await Promise.all(old);
  await wallet.call('passkey.remove', { password });
  expect(await status(wallet)).toBe('none');
  await expectPasskeyRefused(wallet, 'no_passkey');
  await expectToOpen(wallet, 'wallet.unlock', { password });

  await wallet.write(...copy);
  await wallet.call('passkey.unlock', { secret });
  expect((await wallet.wallet.records.survey(phrases)).values).toEqual([]);
});

describe.each([
  ['wallet.changePassword', { password, newPassword }],
  ['exposure.begin', { password, newPassword, phrase: THIRD_PHRASE }],
])('%s', (operation, params) => {
  test('ends the passkey and says so, and another can be added', async () => {
    const wallet = await withPasskey();
    await wallet.call(operation, params);
    expect(await row(wallet)).toEqual({ standing: 'outdated' });
    await expectPasskeyRefused(wallet, 'no_passkey');
    expect(await status(wallet)).toBe('outdated');
    await expectToOpen(wallet, 'wallet.unlock', { password: newPassword });
    await wallet.call('passkey.add', { ...PASSKEY, password: newPassword });
    await expectToOpen(wallet, 'passkey.unlock', { secret });
  });

  test('leaves no way to start a session with the old key', async () => {
    const wallet = await withPasskey();
    const value = await row(wallet);
    await wallet.call(operation, params);
    await wallet.write({ put: KEY, value });
    await expectPasskeyRefused(wallet, 'passkey_mismatch');
  });

  test('says nothing of a passkey to someone who has none', async () => {
    const wallet = await newWallet();
    await wallet.call(operation, params);
    expect(await status(wallet)).toBe('none');
  });
});

test('a restore and a further phrase keep the passkey, and no backup carries it', async () => {
  const wallet = await withPasskey();
  const file = await wallet.call('backup.create', { password });
  await wallet.call('backup.restore', { file, password });
  await wallet.call('phrase.add', { password, phrase: THIRD_PHRASE });
  await expectToOpen(wallet, 'passkey.unlock', { secret });

  const other = new TestWallet();
  await other.call('backup.restore', { file, password });
  expect(await status(other)).toBe('none');
});

test('a reset leaves no passkey for the next wallet', async () => {
  const wallet = await withPasskey();
  await wallet.call('wallet.reset');
  expect(await refusal(wallet.call('passkey.unlock', { secret }))).toBe('not_set_up');
  await wallet.call('wallet.create', { password, phrase: PHRASE });
  await expectPasskeyRefused(wallet, 'no_passkey');
});

test('a damaged record is reported, and the password is untouched', async () => {
  const wallet = await withPasskey();
  const value = await row(wallet);
  await wallet.write({ put: KEY, value: { ...value, box: '!' } });
  await expectPasskeyRefused(wallet, 'passkey_mismatch');
  await wallet.write({ put: KEY, value: { ...value, handle: { ...value.handle, salt: '!' } } });
  expect(await status(wallet)).toBe('damaged');
  await expectToOpen(wallet, 'wallet.unlock', { password });
  await wallet.call('passkey.dismiss');
  expect(await status(wallet)).toBe('none');
});

test('a version 1 database gets no passkey before it has been migrated', async () => {
  const wallet = await walletOfDatabase('v1/database.json');
  expect(await refusal(wallet.call('passkey.add', PASSKEY))).toBe('locked');
});
