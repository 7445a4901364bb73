import { joinEntries } from '../../did/log/log-file';
import type { WitnessingResults } from '../../protocol/api/witnessing';
import { ownWitnessCautions } from '../changes/cautions';
import { removalOf } from '../custody/remove-identity';
import {
  changeRecordsOf,
  requireAnswered,
  requireIdentity,
  settledOf,
} from '../identities/identity';
import { Keyring } from '../keys/keyring';
import { checkAgainstHost, reviewAsWitness, signAsWitness } from '../witnessing/act-as-witness';
import { draftsViewOf } from '../witnessing/draft-views';
import { addProofs, bringBackDraft, discardDraft, shareDraft } from '../witnessing/drafts';
import { withdrawApproval } from '../witnessing/withdraw';
import {
  nextWitness,
  saveWitness,
  witnessIdentities,
  witnessViewOf,
} from '../witnessing/witness-keys';
import { keptLogs, witnessedDids } from '../witnessing/witness-records';
import type { Handlers } from './handlers';

export const witnessingHandlers: Handlers<keyof WitnessingResults> = {
  'drafts.get': (wallet, { id }) =>
    wallet.exclusive(async () => {
      const identity = await requireIdentity(wallet, id);
      const cautions = ownWitnessCautions(identity.head, await Keyring.open(wallet));
      return { ...(await draftsViewOf(wallet, identity)), cautions };
    }),

  'draft.request': (wallet, { id }) =>
    wallet.exclusive(async () => shareDraft(wallet, await requireIdentity(wallet, id))),

  'draft.addProofs': (wallet, { id, file }) =>
    changeRecordsOf(wallet, id, (identity) => addProofs(wallet, identity, file)),

  'draft.discard': (wallet, { id }) =>
    changeRecordsOf(wallet, id, (identity) => {
      if (settledOf(identity)) return discardDraft(wallet, identity);
      // Nothing is left of a DID whose first entry is discarded, not even a question about a theft.
      requireAnswered(identity);
      return removalOf(id);
    }),

  'draft.bringBack': (wallet, { id, versionId }) =>
    changeRecordsOf(wallet, id, (identity) => bringBackDraft(wallet, identity, versionId)),

  'witnesses.list': async ({ records }) => ({
    witnesses: (await records.survey(witnessIdentities)).values
      .map(witnessViewOf)
      .sort((left, right) => left.name.localeCompare(right.name)),
    witnessed: (await records.survey(witnessedDids)).values.sort(
      (left, right) => right.signedAt - left.signedAt,
    ),
  }),

  'witness.create': (wallet, { name }) =>
    wallet.exclusive(async () => {
      const witness = await nextWitness(wallet, name);
      await wallet.records.commit([saveWitness(witness)]);
      return witnessViewOf(witness);
    }),

  'witness.review': async (wallet, { log }) => ({
    ...(await reviewAsWitness(wallet, log)),
    published: await checkAgainstHost(wallet, log),
  }),

  async 'witness.sign'(wallet, { log }) {
    // A rival may have been published since the review.
    await checkAgainstHost(wallet, log);
    return wallet.exclusive(async () => {
      const { record, changes } = await signAsWitness(wallet, log);
      await wallet.records.commit(changes);
      return record;
    });
  },

  'witness.withdraw': withdrawApproval,

  'witness.keptLog': async ({ records }, { scid }) =>
    joinEntries((await records.get(keptLogs, scid)) ?? []),
};
