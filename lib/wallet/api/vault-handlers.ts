import { generatePhrase } from '../../crypto/phrase';
import type { VaultResults } from '../../protocol/api/vault';
import { migrateDatabase } from '../custody/migration';
import { Keyring } from '../keys/keyring';
import { mainFirst, phraseRecordOf, savePhrase, statusOfPhrase } from '../keys/phrase-records';
import { dropPrivateSites } from '../sites/private-sites';
import { undefinedIfDamaged } from '../storage/records';
import { changeSettings, readSettings } from '../storage/settings';
import { createVault, openUnlockedHeader, openVault, replaceVaultKey } from '../storage/vault';
import { openHeader, readHeader } from '../storage/vault-header';
import type { Handlers } from './handlers';

export const vaultHandlers: Handlers<keyof VaultResults> = {
  async 'wallet.state'(wallet) {
    if (!(await readHeader(wallet.database))) return { phase: 'new' };
    const unlocked = await wallet.session.current();
    if (!unlocked) return { phase: 'locked' };
    const { lockMinutes } = await readSettings(wallet);
    return { phase: 'unlocked', locksAt: unlocked.locksAt, lockMinutes };
  },

  'wallet.create': (wallet, { password, phrase }) =>
    wallet.exclusive(async () =>
      createVault(wallet, password, [
        savePhrase({ ...(await phraseRecordOf(phrase, wallet.platform.now())), isMain: true }),
      ]),
    ),

  'wallet.unlock': (wallet, { password }) =>
    wallet.exclusive(async () => {
      const vaultKey = await openHeader(wallet.database, password);
      await openVault(wallet, await migrateDatabase(wallet, vaultKey, password));
    }),

  'wallet.lock': (wallet) =>
    wallet.exclusive(async () => {
      await wallet.session.end();
    }),

  // Outside the queue, where it could wait behind long work until the wallet had locked.
  'wallet.noteUserAction': (wallet) => wallet.session.noteUserAction(),

  'wallet.setLockTime': (wallet, { minutes }) =>
    wallet.exclusive(async () => {
      await wallet.records.commit([await changeSettings(wallet, { lockMinutes: minutes })]);
      await wallet.session.setLockMinutes(minutes);
    }),

  'wallet.changePassword': (wallet, { password, newPassword }) =>
    wallet.exclusive(async () => {
      await replaceVaultKey(wallet, await openUnlockedHeader(wallet, password), newPassword);
    }),

  'wallet.reset': (wallet) =>
    wallet.exclusive(async () => {
      // Refuses data from a newer version, which an update would still open.
      await readHeader(wallet.database).catch(undefinedIfDamaged);
      await wallet.session.end();
      await wallet.records.commit([{ deletePrefix: '' }]);
      await dropPrivateSites(wallet);
    }),

  'phrase.generate': generatePhrase,

  async 'phrase.reveal'(wallet, { password }) {
    await openHeader(wallet.database, password);
    return mainFirst((await Keyring.open(wallet)).stored).map((stored) => ({
      phrase: stored.phrase,
      status: statusOfPhrase(stored),
    }));
  },
};
