import { codedError, LogbookError } from '../../data/error';
import type { CustodyResults } from '../../protocol/api/custody';
import { createBackup } from '../custody/create-backup';
import { exportKey } from '../custody/export-key';
import { exposureOf, exposureOfDid, keep } from '../custody/exposure';
import { findDidWeb } from '../custody/find-did-web';
import { healthOf } from '../custody/health';
import { planImport, readSource } from '../custody/import-did';
import { inWords, unsavedItems } from '../custody/irreplaceables';
import {
  addPhrase,
  beginExposure,
  markPhraseExposed,
  phraseViews,
  setMainPhrase,
} from '../custody/phrase-changes';
import { removalOf } from '../custody/remove-identity';
import { restoreBackup } from '../custody/restore-backup';
import { amendIdentity, changeRecordsOf, requireIdentity } from '../identities/identity';
import { Keyring } from '../keys/keyring';
import type { Change } from '../storage/table';
import { replaceVaultKey } from '../storage/vault';
import { openHeader } from '../storage/vault-header';
import type { Wallet } from '../wallet';
import { recordWaitingLooks } from '../watch/waiting-looks';
import type { Handlers } from './handlers';

export const custodyHandlers: Handlers<keyof CustodyResults> = {
  async 'import.preview'(wallet, request) {
    const imported = await readSource(wallet, request);
    return wallet.exclusive(async () => (await planImport(wallet, imported, request, '')).preview);
  },

  async 'import.add'(wallet, request) {
    const imported = await readSource(wallet, request);
    return wallet.exclusive(async () => {
      const { id, changes } = await planImport(wallet, imported, request, request.name);
      await wallet.records.commit(changes);
      return { id };
    });
  },

  'didWeb.find': findDidWeb,

  'key.export': exportKey,

  'identity.losses': async (wallet, { id }) =>
    inWords((await unsavedItems(wallet)).filter(({ identityId }) => identityId === id)),

  'identity.remove': (wallet, { id }) => wallet.commitUnlocked(removalOf(id)),

  async 'backup.create'(wallet, { password }) {
    // A backup is most needed where the disk is failing, so it is made even if this cannot be.
    await recordWaitingLooks(wallet).catch(codedError);
    return wallet.exclusive(() => createBackup(wallet, password));
  },

  'backup.restore': restoreBackup,

  'wallet.health': healthOf,

  'exposure.get': exposureOf,

  'exposure.begin': (wallet, request) =>
    wallet.exclusive(async () => {
      const { password, newPassword = password } = request;
      const vaultKey = await openHeader(wallet.database, password);
      if (request.newPassword === password)
        throw new LogbookError(
          'weak_password',
          'The new password must differ from the old one, which may be exposed too.',
        );
      await replaceVaultKey(wallet, vaultKey, newPassword, await beginExposure(wallet, request));
    }),

  'exposure.ofDid': async (wallet, { id }) =>
    exposureOfDid(
      await requireIdentity(wallet, id),
      await Keyring.open(wallet),
      wallet.platform.now(),
    ),

  'exposure.hostSecured': (wallet, { id }) =>
    amendIdentity(wallet, id, ({ theft }) => ({
      theft: theft && { ...theft, isHostSecured: true },
    })),

  'exposure.keep': (wallet, { id, mark }) =>
    changeRecordsOf(wallet, id, async (identity) =>
      keep(identity, mark, await Keyring.open(wallet)),
    ),

  'phrases.list': phraseViews,

  'phrase.add': (wallet, request) =>
    commitWithPassword(wallet, request.password, () => addPhrase(wallet, request)),

  'phrase.setMain': (wallet, { password, fingerprint }) =>
    commitWithPassword(wallet, password, () => setMainPhrase(wallet, fingerprint)),

  'phrase.markExposed': (wallet, { password, fingerprint }) =>
    commitWithPassword(wallet, password, () => markPhraseExposed(wallet, fingerprint)),
};

/** Someone at an unlocked wallet must not be able to slip in a phrase of their own. */
function commitWithPassword(
  wallet: Wallet,
  password: string,
  plan: () => Promise<Change[]>,
): Promise<void> {
  return wallet.exclusive(async () => {
    await openHeader(wallet.database, password);
    await wallet.records.commit(await plan());
  });
}
