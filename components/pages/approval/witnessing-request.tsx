import { useState, type ReactNode } from 'react';
import type { WitnessingView } from '@/lib/protocol/api/sites';
import type { PublishedCheck } from '@/lib/protocol/api/witnessing';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Notice } from '../../primitives/notice';
import { WitnessReviewSummary } from '../../features/witnessing/witness-review-summary';
import { RequestFrame } from './request-frame';

export function WitnessingRequest({
  id,
  view: { origin, review },
}: {
  id: string;
  view: WitnessingView;
}): ReactNode {
  // A page must not make the wallet fetch, so the look at the host waits for a click.
  const [published, setPublished] = useState<PublishedCheck>();
  const checkHost = async (): Promise<void> =>
    setPublished(await callWallet('approval.checkHost', { id }));
  return (
    <RequestFrame
      id={id}
      origin={origin}
      wish="wants you to witness a change"
      approveLabel={published ? 'Approve' : 'Check its host'}
      subject={'obstacle' in review ? undefined : `${review.versionId} ${published?.outcome ?? ''}`}
      mustBeRead={published !== undefined}
      onApprove={published ? () => callWallet('approval.witness', { id }) : checkHost}
    >
      {'obstacle' in review ? (
        <Notice tone="danger">{review.obstacle}</Notice>
      ) : (
        <div className="card stack snug">
          <h2>What you approve</h2>
          <WitnessReviewSummary review={{ ...review, published: published ?? review.published }} />
        </div>
      )}
    </RequestFrame>
  );
}
