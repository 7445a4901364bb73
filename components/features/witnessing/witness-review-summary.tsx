import type { ReactNode } from 'react';
import type { WitnessReview } from '@/lib/protocol/api/witnessing';
import { Timeline } from '../../pieces/history/timeline';
import { Copyable } from '../../primitives/copyable';
import { Notice, Warnings } from '../../primitives/notice';

export function WitnessReviewSummary({ review }: { review: WitnessReview }): ReactNode {
  const { did, signers, cautions, timeline, published } = review;
  return (
    <>
      <dl className="facts">
        <dt>DID</dt>
        <dd>
          <Copyable text={did} what="the DID" />
        </dd>
        <dt>You sign as</dt>
        <dd>{signers.map(({ name }) => name).join(' and ')}</dd>
      </dl>
      <Notice tone="success">
        The whole log is valid, and agrees with what you have approved before.
      </Notice>
      <Notice tone={published.outcome === 'agrees' ? 'success' : 'warning'}>
        {published.words}
      </Notice>
      <Warnings messages={[...cautions, ...timeline.warnings.map(({ message }) => message)]} />
      <Timeline entries={timeline.entries} />
    </>
  );
}
