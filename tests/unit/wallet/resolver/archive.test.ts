// What the Resolver screen remembers, and what a locked profile shows of that.
import { expect, test } from 'vitest';
import { memoryOf } from '../../../../lib/wallet/resolver/seen-versions';
import { walletOfDatabase } from '../../../support/fixtures';
import { did, forkOf, LOG, logOf } from '../../../support/rotated-did';
import { PASSWORD } from '../../../support/secrets';
import { memoryHost } from '../../../support/servers/memory-host';
import { newWallet } from '../../../support/test-wallet';

const keysOf = async (wallet) => (await wallet.rows()).map(([key]) => key);

test('no record key names a DID that was looked up, and the history is still remembered', async () => {
  const wallet = await newWallet();
  wallet.fetch = memoryHost({ [LOG]: logOf(3) }).fetch;
  await wallet.call('resolver.resolve', { didUrl: did });
  expect((await keysOf(wallet)).join()).not.toMatch(new RegExp(`${did.split(':')[2]}|example`));

  await wallet.call('wallet.changePassword', {
    password: PASSWORD,
    newPassword: 'violin harbour mossy tram',
  });
  const restarted = await wallet.clone();
  restarted.fetch = memoryHost({ [LOG]: forkOf(4) }).fetch;
  expect((await restarted.call('resolver.resolve', { didUrl: did })).error.code).toBe(
    'history_conflict',
  );
});

test('what version 2 remembered is kept, under keys that hide it', async () => {
  const wallet = await walletOfDatabase('v2/database.json');
  const before = await keysOf(wallet);
  const [stored] = before.filter((key) => key.startsWith('archive/'));
  const looked = stored.split('/')[3];
  await wallet.call('wallet.unlock', { password: PASSWORD });
  expect((await keysOf(wallet)).filter((key) => /^(seen|archive\/logbook)\//.test(key))).toEqual(
    [],
  );
  expect((await wallet.wallet.histories.archived(looked, Date.now())).versions).toHaveLength(1);
  expect(await memoryOf(wallet.wallet).recall(looked.split(':')[2])).toMatchObject({ number: 1 });
});
