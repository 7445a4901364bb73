import type { IssuingResults } from '../../protocol/api/issuing';
import { changeRecordsOf, requireIdentity, saveIdentity } from '../identities/identity';
import { registerOf, withRevocations } from '../issuing/issued-state';
import { approveBatch, clockCautions, planBatch } from '../issuing/plan-batch';
import { PAGE_SIZE, requireBatch, requirePage } from '../issuing/register';
import { readListOfBatch } from '../issuing/reissue';
import { readOwnCopy, revokeCopy } from '../issuing/revoke-copy';
import { dropUnsigned, signPage } from '../issuing/sign-batch';
import { hostTimeOfDid } from '../publishing/check-before-change';
import { checkBeforeSigning } from '../publishing/check-before-signing';
import type { Handlers } from './handlers';

export const issuingHandlers: Handlers<keyof IssuingResults> = {
  async 'batch.review'(wallet, draft) {
    await checkBeforeSigning(wallet, draft.id);
    const { id, source } = draft;
    const unread = source.kind === 'batch' ? await readListOfBatch(wallet, id, source.batchId) : [];
    const { review } = await planBatch(wallet, await requireIdentity(wallet, id), draft);
    const clock = clockCautions(wallet.platform.now(), await hostTimeOfDid(wallet, id));
    return { ...review, cautions: [...clock, ...unread, ...review.cautions] };
  },

  'batch.approve': (wallet, request) =>
    changeRecordsOf(wallet, request.id, (identity) => approveBatch(wallet, identity, request)),

  'batch.sign': (wallet, request) => wallet.exclusive(() => signPage(wallet, request)),

  'batch.dropUnsigned': (wallet, { id, batchId }) =>
    changeRecordsOf(wallet, id, () => dropUnsigned(wallet, id, batchId)),

  'register.get': registerOf,

  'issued.revoke': (wallet, { id, batchId, position }) =>
    changeRecordsOf(wallet, id, async (identity) => {
      const batch = await requireBatch(wallet, id, batchId);
      const page = await requirePage(wallet, id, batch, position);
      const indexes = page
        .slice(position % PAGE_SIZE)
        .slice(0, 1)
        .map(({ index }) => index);
      return saveIdentity(withRevocations(identity, batch.list, indexes));
    }),

  'copy.review': async (wallet, { file }) => (await readOwnCopy(wallet, file)).credential,

  'copy.revoke': (wallet, { file }) =>
    wallet.exclusive(async () => {
      const copy = await readOwnCopy(wallet, file);
      await wallet.records.commit(await revokeCopy(wallet, copy));
      return { id: copy.identity.id };
    }),
};
