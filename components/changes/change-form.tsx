import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import type { IdentityDetail, Review } from '@/lib/protocol/api/identities';
import type { EditInput } from '@/lib/protocol/edits';
import { takesRecoveryKey } from '@/lib/protocol/options';
import { callWallet } from '@/lib/protocol/wallet-client';
import { TextArea } from '../primitives/fields';
import { Form } from '../primitives/form';
import { Waiting } from '../primitives/loaded';
import { FailureNotice } from '../primitives/notice';
import { useAction } from '../store/use-action';
import { ReviewSummary } from './review-summary';

/** What every form of a change is given. */
export interface ChangeProps {
  identity: IdentityDetail;
  onClose: () => void;
}

interface ChangeFormProps extends ChangeProps {
  edits: EditInput[];
  isDangerous?: boolean;
  /** The fields from which `edits` are made. With none, the review comes at once. */
  children?: ReactNode;
}

/** The one way to change a DID: fill in, review in words, sign. */
export function ChangeForm({
  identity,
  edits,
  isDangerous,
  onClose,
  children,
}: ChangeFormProps): ReactNode {
  const [paperPhrase, setPaperPhrase] = useState('');
  const [review, setReview] = useState<Review>();
  // Locking the wallet hides this form, and must not leave a paper phrase in it.
  useEffect(
    () => () => {
      setPaperPhrase('');
      setReview(undefined);
    },
    [],
  );
  const isOnPaper =
    ((takesRecoveryKey(edits) ? identity.recoveryCustody : null) ?? identity.custody) === 'paper';
  const hasFields = isOnPaper || children !== undefined;
  const change = { id: identity.id, edits, ...(isOnPaper && { paperPhrase }) };
  const prepare = async (): Promise<void> => setReview(await callWallet('change.review', change));

  async function sign({ basedOn }: Review): Promise<void> {
    await callWallet('change.sign', { ...change, basedOn });
    onClose();
  }

  if (review) {
    return (
      <Form
        key="review"
        submitLabel="Sign"
        isDangerous={isDangerous}
        onSubmit={() => sign(review)}
        cancelLabel={hasFields ? 'Back' : 'Cancel'}
        onCancel={hasFields ? () => setReview(undefined) : onClose}
      >
        <ReviewSummary review={review} />
      </Form>
    );
  }
  if (!hasFields) return <Preparing prepare={prepare} />;
  return (
    <Form key="fields" submitLabel="Review" onSubmit={prepare} onCancel={onClose}>
      {children}
      {isOnPaper && (
        <TextArea
          label="Current paper phrase"
          hint="It signs this one change, and is not stored."
          rows={3}
          value={paperPhrase}
          onChange={setPaperPhrase}
          required
        />
      )}
    </Form>
  );
}

function Preparing({ prepare }: { prepare: () => Promise<void> }): ReactNode {
  const { run, failure } = useAction();
  const start = useEffectEvent(() => run(prepare));
  useEffect(() => start(), []);
  return failure ? <FailureNotice failure={failure} /> : <Waiting label="Preparing the change…" />;
}
