import type { ReactNode } from 'react';
import type { Choice } from '@/lib/protocol/api/signing';
import { Notice, Warnings } from '../../primitives/notice';

export function ChoiceNotices({ choice }: { choice: Choice }): ReactNode {
  return (
    <>
      {choice.danger && <Notice tone="danger">{choice.danger}</Notice>}
      {choice.obstacle && <Notice tone="danger">{choice.obstacle}</Notice>}
      <Warnings messages={choice.cautions} />
      {choice.isUnpublished && (
        <Notice tone="warning">
          This key is not published yet. Until it is, nobody can check the signature.
        </Notice>
      )}
    </>
  );
}
