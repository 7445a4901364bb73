import { LogbookError } from '../../data/error';
import { describeChange } from '../../did/describe-change';
import type { IdentityResults } from '../../protocol/api/identities';
import { Keyring } from '../keys/keyring';
import { checkBeforeChange } from '../publishing/inspect-host';
import type { Change } from '../storage/table';
import type { Handlers } from '../wallet';
import { cautionsFor } from './cautions';
import { createIdentity, previewAddress } from './create-identity';
import {
  amendIdentity,
  changeRecordsOf,
  requireIdentity,
  saveIdentity,
  soundIdentities,
  type Identity,
} from './identity';
import { detailOf, summaryOf } from './identity-views';
import { planChange, stateAsJson, type PlannedChange } from './plan-change';
import { readIdentityWithLog, replay, saveEntry } from './stored-log';
import { timelineOf } from './timeline';

export const identityHandlers: Handlers<keyof IdentityResults> = {
  'address.preview': (_wallet, { address }) => previewAddress(address),

  'identities.list': async (wallet) => (await soundIdentities(wallet)).map(summaryOf),

  'identity.create': (wallet, params) =>
    wallet.exclusive(async () => ({ id: await createIdentity(wallet, params) })),

  'identity.get': async (wallet, { id }) =>
    detailOf(await requireIdentity(wallet, id), await Keyring.open(wallet)),

  'identity.rename': (wallet, { id, name }) => amendIdentity(wallet, id, () => ({ name })),

  async 'identity.timeline'(wallet, { id, limit }) {
    const { log } = await readIdentityWithLog(wallet, id);
    return timelineOf(await replay(log), limit);
  },

  async 'change.review'(wallet, request) {
    const hostCautions = await checkBeforeChange(wallet, request.id);
    return wallet.exclusive(async () => {
      const identity = await requireIdentity(wallet, request.id);
      const before = identity.head.version;
      const after = (await planChange(wallet, identity, request)).standing.version;
      return {
        basedOn: before.versionId,
        sentences: describeChange(before, after),
        cautions: [...hostCautions, ...cautionsFor(before, after)],
        json: JSON.stringify(stateAsJson(after), null, 2),
      };
    });
  },

  'change.sign': (wallet, request) =>
    changeRecordsOf(wallet, request.id, async (identity) => {
      if (identity.head.version.versionId !== request.basedOn) {
        throw new LogbookError(
          'stale_change',
          'The DID has changed since this was reviewed, perhaps in another window. Review it again.',
        );
      }
      return recordsOfChange(identity, await planChange(wallet, identity, request));
    }),
};

function recordsOfChange(
  identity: Identity,
  { text, standing, paperPhrase }: PlannedChange,
): Change[] {
  const { version } = standing;
  const draft = version.approvers && {
    settled: identity.head,
    isShared: false,
    paperPhraseBefore: identity.paperPhrase,
  };
  const hosted = version.document.id === identity.head.version.document.id ? identity.hosted : 0;
  return [
    saveIdentity({ ...identity, head: standing, draft, paperPhrase, hosted }),
    saveEntry(version, text),
  ];
}
