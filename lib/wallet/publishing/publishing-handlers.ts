import { LogbookError } from '../../data/error';
import { didFileUrl, originOf } from '../../did/web-location';
import { methodOf } from '../../methods/registry';
import type { PublishingResults, PublishingView } from '../../protocol/api/publishing';
import {
  changeRecordsOf,
  requireIdentity,
  saveIdentity,
  settledOf,
  type Identity,
} from '../identities/identity';
import { currentHostReport } from '../identities/identity-views';
import { readIdentityWithLog } from '../identities/stored-log';
import { Wallet, type Handlers } from '../wallet';
import { addCredential, credentials, credentialViews, whoisOf } from './credentials';
import { catchUp, inspectHost, locationOf } from './inspect-host';
import { markReleased, publish } from './publish';
import { formerLocations, plannedFiles } from './site-files';
import { readUploadTarget, targetIdOf, uploadTargets } from './upload-targets';
import { notifyWatchers } from './watchers';

export const publishingHandlers: Handlers<keyof PublishingResults> = {
  async 'identity.export'(wallet, { id }) {
    const { identity, log } = await readIdentityWithLog(wallet, id);
    const files = await plannedFiles(wallet, identity);
    await markReleased(wallet, identity);
    return files.map(({ path, url, write }) => ({ path, url, content: write(log) }));
  },

  'publishing.get': async (wallet, { id }) =>
    publishingViewOf(wallet, await requireIdentity(wallet, id)),

  async 'host.check'(wallet, params) {
    const { finding } = await inspectHost(wallet, params.id);
    if (finding === 'current' && params.notifyWatchers) await notifyWatchers(wallet, params.id);
  },

  'host.catchUp': (wallet, { id, discardOwn }) => catchUp(wallet, id, discardOwn),

  'host.publish': (wallet, { id, overwrite }) => publish(wallet, id, overwrite),

  'uploads.set': (wallet, { id, ...typed }) =>
    changeRecordsOf(wallet, id, (identity) => [
      uploadTargets.put(targetIdOf(identity, locationOf(identity)), readUploadTarget(typed)),
    ]),

  'uploads.remove': (wallet, { id }) =>
    changeRecordsOf(wallet, id, () => [uploadTargets.deleteUnder(id)]),

  async 'credentials.list'(wallet, { id }) {
    const identity = await requireIdentity(wallet, id);
    const { obstacle = null } = await whoisOf(wallet, identity);
    return { credentials: await credentialViews(wallet, identity), obstacle };
  },

  'credential.add': (wallet, { id, file }) =>
    wallet.exclusive(async () => addCredential(wallet, await requireIdentity(wallet, id), file)),

  'credential.setPublished': (wallet, { id, credentialId, isPublished }) =>
    changeRecordsOf(wallet, id, async (identity) => {
      const record = await wallet.records.get(credentials, `${id}/${credentialId}`);
      if (!record)
        throw new LogbookError('not_found', 'This credential is no longer in the wallet.');
      return [
        credentials.put(`${id}/${credentialId}`, { ...record, isPublished }),
        saveIdentity({ ...identity, hostReport: null }),
      ];
    }),

  'credential.remove': (wallet, { id, credentialId }) =>
    changeRecordsOf(wallet, id, (identity) => [
      credentials.delete(`${id}/${credentialId}`),
      saveIdentity({ ...identity, hostReport: null }),
    ]),
};

async function publishingViewOf(wallet: Wallet, identity: Identity): Promise<PublishingView> {
  const settled = settledOf(identity);
  const { version } = settled ?? identity.head;
  const location = locationOf(identity);
  const files = settled ? await plannedFiles(wallet, identity) : [];
  const target = await wallet.records.get(uploadTargets, targetIdOf(identity, location));
  const targets = await wallet.records.list(uploadTargets, identity.id);
  const formerLogUrls = formerLocations(version).map((former) =>
    didFileUrl(former, methodOf(version).logFileName),
  );
  const report = currentHostReport(identity);
  return {
    files: files.map(({ path, url }) => ({ path, url })),
    formerLogUrls,
    hasLeftWallet: identity.released > 0,
    lastCheck: report && { at: report.checkedAt, faults: report.faults },
    uploads: target ? { url: target.url, username: target.username } : null,
    defaultUploadUrl: `${originOf(location)}/`,
    contacts: [
      originOf(location),
      ...version.control.watchers,
      ...targets.map(({ url }) => url),
      ...(target ? formerLogUrls : []),
    ],
  };
}
