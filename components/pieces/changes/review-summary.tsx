import type { ReactNode } from 'react';
import type { ReviewInWords } from '@/lib/protocol/api/changes';
import { Sentences } from '../history/sentences';
import { Warnings } from '../../primitives/notice';
import { RawText } from '../../primitives/raw-text';

export function ReviewSummary({ review }: { review: ReviewInWords }): ReactNode {
  return (
    <>
      <div className="panel">
        <h3>This change</h3>
        <Sentences sentences={review.sentences} />
      </div>
      <Warnings messages={review.cautions} />
      <RawText label="Show as JSON" text={review.json} />
    </>
  );
}
