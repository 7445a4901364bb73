import type { ReactNode } from 'react';
import type { WitnessingView } from '@/lib/protocol/api/sites';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Notice } from '../primitives/notice';
import { WitnessReviewSummary } from '../witnessing/witness-review-summary';
import { RequestFrame } from './request-frame';

export function WitnessingRequest({
  id,
  view: { origin, review },
}: {
  id: string;
  view: WitnessingView;
}): ReactNode {
  return (
    <RequestFrame
      id={id}
      origin={origin}
      wish="wants you to witness a change"
      approveLabel="Approve"
      subject={'obstacle' in review ? undefined : review.versionId}
      mustBeRead
      onApprove={() => callWallet('approval.witness', { id })}
    >
      {'obstacle' in review ? (
        <Notice tone="danger">{review.obstacle}</Notice>
      ) : (
        <div className="card stack snug">
          <h2>What you approve</h2>
          <WitnessReviewSummary review={review} />
        </div>
      )}
    </RequestFrame>
  );
}
