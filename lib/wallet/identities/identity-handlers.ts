import { LogbookError } from '../../data/error';
import { describeChange } from '../../did/describe-change';
import type { IdentityResults } from '../../protocol/api/identities';
import { Keyring } from '../keys/keyring';
import type { Handlers } from '../wallet';
import { cautionsFor } from './cautions';
import { createIdentity, previewAddress } from './create-identity';
import { requireIdentity, requireSettled, saveIdentity, soundIdentities } from './identity';
import { detailOf, summaryOf } from './identity-views';
import { planChange, stateAsJson } from './plan-change';
import { siteFilesOf } from './site-files';
import { readEntries, readIdentityWithLog, replay, saveEntry } from './stored-log';
import { timelineOf } from './timeline';

export const identityHandlers: Handlers<keyof IdentityResults> = {
  'address.preview': (_wallet, { address }) => previewAddress(address),

  'identities.list': async (wallet) => (await soundIdentities(wallet)).map(summaryOf),

  'identity.create': (wallet, params) =>
    wallet.exclusive(async () => ({ id: await createIdentity(wallet, params) })),

  'identity.get': async (wallet, { id }) =>
    detailOf(await requireIdentity(wallet, id), await Keyring.open(wallet)),

  'identity.rename': (wallet, { id, name }) =>
    wallet.exclusive(async () => {
      await wallet.records.commit([saveIdentity({ ...(await requireIdentity(wallet, id)), name })]);
      return null;
    }),

  async 'identity.timeline'(wallet, { id, limit }) {
    const { log } = await readIdentityWithLog(wallet, id);
    return timelineOf(await replay(log), limit);
  },

  'identity.export': (wallet, { id }) =>
    wallet.exclusive(async () => {
      const identity = await requireIdentity(wallet, id);
      const files = siteFilesOf(identity, await readEntries(wallet, identity));
      const released = requireSettled(identity).version.number;
      if (released > identity.released)
        await wallet.records.commit([saveIdentity({ ...identity, released })]);
      return files;
    }),

  'change.review': (wallet, request) =>
    wallet.exclusive(async () => {
      const identity = await requireIdentity(wallet, request.id);
      const before = identity.head.version;
      const after = (await planChange(wallet, identity, request)).standing.version;
      return {
        basedOn: before.versionId,
        sentences: describeChange(before, after),
        cautions: [...cautionsFor(before, after)],
        json: JSON.stringify(stateAsJson(after), null, 2),
      };
    }),

  'change.sign': (wallet, request) =>
    wallet.exclusive(async () => {
      const identity = await requireIdentity(wallet, request.id);
      if (identity.head.version.versionId !== request.basedOn) {
        throw new LogbookError(
          'stale_change',
          'The DID has changed since this was reviewed, perhaps in another window. Review it again.',
        );
      }
      const { text, standing, paperPhrase } = await planChange(wallet, identity, request);
      const draft = standing.version.approvers && { settled: identity.head, isShared: false };
      await wallet.records.commit([
        saveIdentity({ ...identity, head: standing, draft, paperPhrase }),
        saveEntry(standing.version, text),
      ]);
      return null;
    }),
};
