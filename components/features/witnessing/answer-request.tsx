import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { requireLogWithinLimits } from '@/lib/did/log/split-log';
import type { WitnessReview } from '@/lib/protocol/api/witnessing';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Button } from '../../primitives/button';
import { CopyButton } from '../../primitives/copyable';
import { FileField, NOTHING } from '../../primitives/file-field';
import { Form } from '../../primitives/form';
import { Card } from '../../primitives/layout';
import { CodeBlock } from '../../primitives/raw-text';
import { saveFile } from '../../primitives/save-file';
import { WitnessReviewSummary } from './witness-review-summary';

export function AnswerRequest(): ReactNode {
  const [request, setRequest] = useState(NOTHING);
  const [review, setReview] = useState<WitnessReview>();
  const [proof, setProof] = useState<string>();
  const log = request.text;

  function startOver(): void {
    setRequest(NOTHING);
    setReview(undefined);
    setProof(undefined);
  }

  if (proof !== undefined) {
    return (
      <Card title="Approved" about="Send this proof back to whoever asked for it.">
        <CodeBlock text={proof} label="The proof" />
        <div className="row">
          <Button
            kind="primary"
            icon={Download}
            onClick={() => saveFile('witness-proof.json', proof)}
          >
            Download the proof
          </Button>
          <CopyButton text={proof} what="the proof" />
          <span className="grow" />
          <Button onClick={startOver}>Done</Button>
        </div>
      </Card>
    );
  }
  return (
    <Card title="Answer a request">
      {review ? (
        <Form
          key="review"
          submitLabel="Approve"
          onSubmit={async () =>
            setProof(JSON.stringify(await callWallet('witness.sign', { log }), null, 2))
          }
          onCancel={startOver}
        >
          <WitnessReviewSummary review={review} />
        </Form>
      ) : (
        <Form
          key="request"
          submitLabel="Review"
          onSubmit={async () => setReview(await callWallet('witness.review', { log }))}
        >
          <FileField
            label="Request"
            check={requireLogWithinLimits}
            value={request}
            onChange={setRequest}
          />
        </Form>
      )}
    </Card>
  );
}
