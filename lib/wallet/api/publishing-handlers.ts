import { readCredentialFile } from '../../credentials/forms';
import { LogbookError } from '../../data/error';
import { originOf, type WebLocation } from '../../did/address/web-location';
import { methodOf } from '../../methods/registry';
import type { PublishingResults } from '../../protocol/api/publishing';
import {
  adoptCredentials,
  credentials,
  credentialViews,
  saveCredential,
  withWhoisChoice,
} from '../credentials/credentials';
import { hasLeftWallet } from '../identities/backup-note';
import {
  changeRecordsOf,
  keptDidsOf,
  movesOf,
  requireIdentity,
  requireKeptDid,
  saveIdentity,
  type Identity,
} from '../identities/identity';
import { siteOf } from '../identities/published';
import { readIdentityWithLog, replay } from '../identities/stored-log';
import { channelOf } from '../publishing/choose-channel';
import { allowOverwrite } from '../publishing/web/losses';
import { locationOf } from '../publishing/web/site-files';
import { requireConsent } from '../publishing/web/uploaders/consent';
import { testedTarget } from '../publishing/web/uploaders/github/set-up';
import {
  findTarget,
  readUploadTarget,
  removeTarget,
  targetIdOf,
  uploadTargets,
} from '../publishing/web/uploaders/upload-targets';
import { fetchWhoisCredentials, whoisOf } from '../publishing/web/whois';
import { awaitsNewAddress } from '../status/host-state';
import { readAssessment } from '../status/identity-views';
import { undefinedIfDamaged } from '../storage/records';
import type { Handlers } from './handlers';

export const publishingHandlers: Handlers<keyof PublishingResults> = {
  async 'identity.export'(wallet, { id, former }) {
    const channel = await channelOf(wallet, id);
    await channel.guardDownload?.(wallet, id, former);
    return channel.export(wallet, id, former);
  },

  async 'publishing.get'(wallet, { id, former }) {
    const identity = await requireIdentity(wallet, id);
    const did = requireKeptDid(identity, former);
    const { hostAt, isDatedAhead } = await readAssessment(wallet, identity);
    const { status, next, check, losses, finding, lacksList } = hostAt(did);
    const { overwritable } = identity.hosts;
    return {
      ...(await (await channelOf(wallet, id)).view(wallet, identity, did)),
      former,
      address: methodOf(identity.head.version).whereaboutsOf(did).address,
      status,
      next,
      lacksOnlyLists: lacksList && finding === 'current',
      awaitsNewAddress: awaitsNewAddress(identity, did),
      hasLeftWallet: await hasLeftWallet(wallet, identity),
      isDatedAhead,
      lastCheck: check ? { at: check.at, faults: check.faults } : null,
      losses: losses.map((loss) => ({ ...loss, isAgreed: overwritable.includes(loss.mark) })),
      twinChanges: siteOf(identity, did).twinChanges,
    };
  },

  'formerAddress.setKept': (wallet, { id, former, isKept }) =>
    changeRecordsOf(wallet, id, (identity) => {
      const move = movesOf(identity).find(({ from }) => from === former);
      if (!move) throw new LogbookError('stale_change', 'The DID has not moved from that address.');
      const others = identity.givenUp.filter((versionId) => versionId !== move.versionId);
      if (isKept) return saveIdentity({ ...identity, givenUp: others });
      const location = locationOf(identity, former);
      const isShared = keptDidsOf(identity).some(
        (did) => did !== former && originOf(locationOf(identity, did)) === originOf(location),
      );
      return [
        // The domain's next owner must never be sent its password.
        ...(isShared ? [] : removeTarget(identity, location)),
        ...saveIdentity({ ...identity, givenUp: [...others, move.versionId] }),
      ];
    }),

  async 'host.check'(wallet, { id, notifyWatchers }) {
    const channel = await channelOf(wallet, id);
    const found = await channel.inspect(wallet, id);
    if (notifyWatchers) await channel.announce?.(wallet, id, found);
  },

  'host.allowOverwrite': (wallet, { id, marks }) =>
    changeRecordsOf(wallet, id, (identity) => allowOverwrite(identity, marks)),

  'host.publish': (wallet, request) =>
    wallet.uploads.run(async () => (await channelOf(wallet, request.id)).publish(wallet, request)),

  'uploads.set': (wallet, { id, former, ...typed }) =>
    changeRecordsOf(wallet, id, (identity) => [
      uploadTargets.put(
        targetIdOf(identity, keptLocationOf(identity, former)),
        readUploadTarget(typed),
      ),
    ]),

  async 'uploads.setGitHub'(wallet, { id, former, ...typed }) {
    const identity = await requireIdentity(wallet, id);
    const location = keptLocationOf(identity, former);
    const stored = await findTarget(wallet, identity, location).catch(undefinedIfDamaged);
    // A password for another server must never be sent to GitHub.
    const token = typed.token || (stored?.protocol === 'github' ? stored.password : '');
    await requireConsent(wallet, { username: '', password: token });
    const target = await testedTarget({ ...typed, token }, location, () => wallet.exchange());
    await changeRecordsOf(wallet, id, () => [
      uploadTargets.put(targetIdOf(identity, location), target),
    ]);
  },

  'uploads.remove': (wallet, { id, former }) =>
    changeRecordsOf(wallet, id, (identity) =>
      removeTarget(identity, keptLocationOf(identity, former)),
    ),

  async 'credentials.list'(wallet, { id }) {
    const identity = await requireIdentity(wallet, id);
    const { obstacle = null } = await whoisOf(wallet, identity);
    return { credentials: await credentialViews(wallet, identity), obstacle };
  },

  'credential.add': (wallet, { id, file }) =>
    changeRecordsOf(wallet, id, () => [saveCredential(id, readCredentialFile(file))]),

  'credential.setPublished': (wallet, { id, credentialId, isPublished }) =>
    changeRecordsOf(wallet, id, async (identity) => {
      if (!(await wallet.records.has(credentials, `${id}/${credentialId}`)))
        throw new LogbookError('not_found', 'This credential is no longer in the wallet.');
      return saveIdentity(withWhoisChoice(identity, [credentialId], isPublished));
    }),

  'credential.remove': (wallet, { id, credentialId }) =>
    changeRecordsOf(wallet, id, (identity) => {
      // Once it is gone, only its id lets the wallet recognise it on the host.
      const isOnHost = siteOf(identity).report?.faults.some(
        ({ code }) => code === 'private_credential',
      );
      const isShown = identity.whois[credentialId] === true || isOnHost === true;
      return [
        credentials.delete(`${id}/${credentialId}`),
        ...(isShown ? saveIdentity(withWhoisChoice(identity, [credentialId], false)) : []),
      ];
    }),

  'whois.withdraw': (wallet, { id }) =>
    changeRecordsOf(wallet, id, async (identity) => {
      const held = (await credentialViews(wallet, identity)).map(
        ({ credentialId }) => credentialId,
      );
      return saveIdentity(withWhoisChoice(identity, held, false));
    }),

  async 'whois.adopt'(wallet, { id }) {
    const { versions } = await replay(wallet, (await readIdentityWithLog(wallet, id)).log);
    const shown = await fetchWhoisCredentials(wallet, versions);
    if (shown.length === 0)
      throw new LogbookError(
        'invalid_proof',
        'The host shows no credentials that a key of this DID has signed for.',
      );
    await changeRecordsOf(wallet, id, (before) => {
      const { identity, changes } = adoptCredentials(before, shown);
      return [...changes, ...saveIdentity(identity)];
    });
    await (await channelOf(wallet, id)).inspect(wallet, id);
  },
};

function keptLocationOf(identity: Identity, former: string | undefined): WebLocation {
  return locationOf(identity, requireKeptDid(identity, former));
}
