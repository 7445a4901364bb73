import type { Bytes } from '../../crypto/encoding';
import { LogbookError } from '../../data/error';
import type { PasskeyResults } from '../../protocol/api/passkey';
import { migrateDatabase } from '../custody/migration';
import { deletePasskey, openPasskey, passkeyState, savePasskey } from '../storage/passkey';
import { openUnlockedHeader, openVault, replaceVaultKey } from '../storage/vault';
import type { Wallet } from '../wallet';
import type { Handlers } from './handlers';

export const passkeyHandlers: Handlers<keyof PasskeyResults> = {
  'passkey.get': passkeyState,

  async 'passkey.preview'(wallet, { password }) {
    await keyForNewPasskey(wallet, password);
  },

  'passkey.add': (wallet, { password, ...passkey }) =>
    wallet.exclusive(async () => {
      const vaultKey = await keyForNewPasskey(wallet, password);
      await wallet.records.commit([await savePasskey(wallet, vaultKey, passkey)]);
    }),

  'passkey.unlock': (wallet, { secret }) =>
    wallet.exclusive(async () =>
      openVault(wallet, await migrateDatabase(wallet, await openPasskey(wallet, secret))),
    ),

  // Deleting alone would leave the passkey and an old copy of the profile able to open later records.
  'passkey.remove': (wallet, { password }) =>
    wallet.exclusive(async () => {
      const vaultKey = await openUnlockedHeader(wallet, password);
      await replaceVaultKey(wallet, vaultKey, password, [deletePasskey()]);
    }),

  'passkey.dismiss': (wallet) =>
    wallet.exclusive(async () => {
      await requireNoWorkingPasskey(wallet);
      await wallet.records.commit([deletePasskey()]);
    }),
};

/** Someone at an unlocked wallet must not be able to slip in a passkey of their own. */
async function keyForNewPasskey(wallet: Wallet, password: string): Promise<Bytes> {
  await requireNoWorkingPasskey(wallet);
  return openUnlockedHeader(wallet, password);
}

async function requireNoWorkingPasskey(wallet: Wallet): Promise<void> {
  if ((await passkeyState(wallet)).status === 'ready')
    throw new LogbookError(
      'passkey_exists',
      'The wallet has a passkey. Remove it in Settings first.',
    );
}
