import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import type { ReviewInWords } from '@/lib/protocol/api/changes';
import type { OverridableCode } from '@/lib/protocol/overrides';
import { useOverrides } from '../overrides/overrides';
import { AccessOffer } from '../../primitives/access-offer';
import { TextArea } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Waiting } from '../../primitives/loaded';
import { FailureNotice } from '../../primitives/notice';
import { publishSigned } from '../publishing/publish-attempts';
import type { Failure } from '../../store/failure';
import { useAction } from '../../store/use-action';
import { ReviewSummary } from './review-summary';

/** What the user adds to a request: a paper phrase, and the refusals that they overrule. */
export interface Consent {
  paperPhrase?: string;
  despite: OverridableCode[];
}

interface ReviewedFormProps<Reviewed> {
  review: (consent: Consent) => Promise<Reviewed>;
  sign: (consent: Consent, reviewed: Reviewed) => Promise<unknown>;
  /** The DID to publish after signing, where that can be done at once. */
  publishes?: string;
  isOnPaper: boolean;
  isDangerous?: boolean;
  onClose: () => void;

  /** The fields. With none, the review comes at once. */
  children?: ReactNode;
}

/** The one way to sign an entry: fill in, review in words, sign. */
export function ReviewedForm<Reviewed extends ReviewInWords>({
  review,
  sign,
  publishes,
  isOnPaper,
  isDangerous,
  onClose,
  children,
}: ReviewedFormProps<Reviewed>): ReactNode {
  const [paperPhrase, setPaperPhrase] = useState('');
  const [reviewed, setReviewed] = useState<Reviewed>();
  const [unpublished, setUnpublished] = useState<Failure>();
  const { despite, attempt, questions } = useOverrides();
  const hasFields = isOnPaper || children !== undefined || questions !== null;
  const consent = { despite, ...(isOnPaper && { paperPhrase }) };
  const prepare = async (): Promise<void> => setReviewed(await attempt(review(consent)));

  async function publish(id: string): Promise<void> {
    const failure = await publishSigned(id, despite);
    if (failure) setUnpublished(failure);
    else onClose();
  }

  if (unpublished && publishes !== undefined) {
    return (
      <Form
        key="unpublished"
        submitLabel="Publish again"
        onSubmit={() => publish(publishes)}
        cancelLabel="Later"
        onCancel={onClose}
      >
        <FailureNotice failure={unpublished} />
        <AccessOffer failure={unpublished.message} retry={() => void publish(publishes)} />
      </Form>
    );
  }
  if (reviewed) {
    const signOnly = (): Promise<void> => sign(consent, reviewed).then(onClose);
    const submission =
      publishes === undefined
        ? { submitLabel: 'Sign', onSubmit: signOnly }
        : {
            submitLabel: 'Sign and publish',
            onSubmit: () => sign(consent, reviewed).then(() => publish(publishes)),
            alternative: { label: 'Sign', onSubmit: signOnly },
          };
    return (
      <Form
        key="review"
        {...submission}
        isDangerous={isDangerous}
        cancelLabel={hasFields ? 'Back' : 'Cancel'}
        onCancel={hasFields ? () => setReviewed(undefined) : onClose}
      >
        <ReviewSummary review={reviewed} />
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
      {questions}
    </Form>
  );
}

function Preparing({ prepare }: { prepare: () => Promise<void> }): ReactNode {
  const { run, failure } = useAction();
  const start = useEffectEvent(() => run(prepare));
  useEffect(() => start(), []);
  return failure ? <FailureNotice failure={failure} /> : <Waiting label="Preparing the change…" />;
}
