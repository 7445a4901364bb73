import { seedOf } from '../crypto/derivation';
import { randomBytes } from '../crypto/encoding';
import { generatePhrase, readPhrase } from '../crypto/phrase';
import { LogbookError } from '../data/error';
import type { VaultResults } from '../protocol/api/vault';
import { phrases } from './keys/keyring';
import { changeSettings, DEFAULT_SETTINGS, readSettings } from './settings';
import { sealChanges } from './storage/records';
import type { Change } from './storage/table';
import { headerFor, openHeader, readHeader } from './storage/vault-header';
import type { Handlers, Wallet } from './wallet';

export const vaultHandlers: Handlers<keyof VaultResults> = {
  async 'wallet.state'(wallet) {
    if (!(await readHeader(wallet.database))) return { phase: 'new' };
    const unlocked = await wallet.session.current();
    if (!unlocked) return { phase: 'locked' };
    const { lockMinutes } = await readSettings(wallet);
    return { phase: 'unlocked', locksAt: unlocked.locksAt, lockMinutes };
  },

  async 'wallet.create'(wallet, params) {
    const phrase = readPhrase(params.phrase);
    const { fingerprint } = await seedOf(phrase);
    const record = { fingerprint, phrase, addedAt: wallet.platform.now(), isExposed: false };
    await createVault(wallet, params.password, [phrases.put(fingerprint, record)]);
  },

  'wallet.unlock': (wallet, { password }) =>
    wallet.exclusive(async () => {
      const vaultKey = await openHeader(wallet.database, password);
      // The lock time is itself encrypted, so the shortest one holds until it has been read.
      await wallet.session.start(vaultKey, 1);
      await wallet.session.start(vaultKey, (await readSettings(wallet)).lockMinutes);
    }),

  'wallet.lock': (wallet) =>
    wallet.exclusive(async () => {
      await wallet.session.end();
    }),

  'wallet.setLockTime': (wallet, { minutes }) =>
    wallet.exclusive(async () => {
      await wallet.records.commit([await changeSettings(wallet, { lockMinutes: minutes })]);
      await wallet.session.start(await wallet.session.vaultKey(), minutes);
    }),

  'phrase.generate': generatePhrase,
};

/** The vault and its first records appear in one transaction, and the wallet is left unlocked. */
export function createVault(wallet: Wallet, password: string, contents: Change[]): Promise<void> {
  return wallet.exclusive(async () => {
    if (await readHeader(wallet.database)) {
      throw new LogbookError('already_set_up', 'This browser already has a wallet.');
    }
    const vaultKey = randomBytes(32);
    const header = await headerFor(vaultKey, password);
    await wallet.database.commit([header, ...(await sealChanges(vaultKey, contents))]);
    await wallet.session.start(vaultKey, DEFAULT_SETTINGS.lockMinutes);
  });
}
