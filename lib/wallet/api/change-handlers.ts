import { multihashOf } from '../../crypto/hash';
import { canonicalJson } from '../../data/canonical-json';
import { codedError, LogbookError } from '../../data/error';
import type { ChangeResults, Review } from '../../protocol/api/changes';
import type { ChangeRequest } from '../changes/authorize';
import { newSalt } from '../changes/key-supply';
import { stateAsJson } from '../changes/next-state';
import { planChange, type PlannedChange } from '../changes/plan-change';
import { baseOfChange, replacedDraftCautions } from '../changes/recovery';
import { discardDatedAhead, planRedating } from '../changes/redate';
import { reviewOf } from '../changes/review-change';
import { recordsOfChange } from '../changes/store-change';
import { changeRecordsOf, requireIdentity, type Identity } from '../identities/identity';
import { checkBeforeChange, hostTimeOfDid } from '../publishing/check-before-change';
import { channelOf } from '../publishing/choose-channel';
import type { Wallet } from '../wallet';
import { rivalDraftCautions } from '../witnessing/draft-views';
import type { Handlers } from './handlers';

export const changeHandlers: Handlers<keyof ChangeResults> = {
  async 'change.review'(wallet, params) {
    const hostCautions = await checkBeforeChange(wallet, params);
    return wallet.exclusive(async () => {
      const stored = await requireIdentity(wallet, params.id);
      const { review, planned } = await prepare(wallet, stored, { ...params, salt: newSalt() });
      return {
        ...review,
        cautions: [...hostCautions, ...review.cautions, ...planned.timeCautions],
      };
    });
  },

  'change.sign': (wallet, { digest, ...request }) =>
    changeRecordsOf(wallet, request.id, async (stored) => {
      const { review, planned, identity } = await prepare(wallet, stored, request).catch(
        (error: unknown) => {
          // It could be made when it was reviewed, so what stands in its way has come since.
          throw codedError(error).code === 'invalid_change' ? stale() : error;
        },
      );
      if (review.digest !== digest) throw stale();
      // Discarding must not erase all trace of a sent update that this takes the place of.
      return recordsOfChange(identity, request.edits, planned, stored.draft?.isShared ?? false);
    }),

  async 'dates.review'(wallet, params) {
    const hostTime = await hostTimeOfDid(wallet, params.id);
    return wallet.exclusive(async () => {
      const identity = await requireIdentity(wallet, params.id);
      return (await planRedating(wallet, identity, params, hostTime)).review;
    });
  },

  async 'dates.sign'(wallet, params) {
    const hostTime = await hostTimeOfDid(wallet, params.id);
    await changeRecordsOf(wallet, params.id, async (identity) => {
      const { review, changes } = await planRedating(wallet, identity, params, hostTime);
      if (review.digest !== params.digest) throw stale();
      return changes;
    });
  },

  async 'dates.discard'(wallet, { id, versionId }) {
    const { hostTime } = await (await channelOf(wallet, id)).inspect(wallet, id);
    await changeRecordsOf(wallet, id, (identity) =>
      discardDatedAhead(wallet, identity, versionId, hostTime),
    );
  },
};

/** Reviewing and signing both run this, so the digests agree only if all that was shown still holds. */
async function prepare(
  wallet: Wallet,
  stored: Identity,
  request: ChangeRequest,
): Promise<{ identity: Identity; planned: PlannedChange; review: Review }> {
  const identity = baseOfChange(stored, request.edits);
  const planned = await planChange(wallet, identity, request);
  const review = reviewOf(identity, request, planned);
  const cautions = [
    ...replacedDraftCautions(stored, identity),
    ...(await rivalDraftCautions(wallet, identity)),
    ...review.cautions,
  ];
  const shown = [
    stored.head.version.versionId,
    review.sentences,
    cautions,
    stateAsJson(planned.state),
  ];
  const digest = multihashOf(canonicalJson(shown));
  return { identity, planned, review: { ...review, cautions, digest } };
}

function stale(): LogbookError {
  return new LogbookError(
    'stale_change',
    'The DID or the wallet has changed since this was reviewed, perhaps in another window. Review it again.',
  );
}
