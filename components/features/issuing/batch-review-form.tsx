import { useState, type ReactNode } from 'react';
import { DATE_ORDERS, type DateOrder } from '@/lib/credentials/issuing/typed-date';
import { count, quote } from '@/lib/data/printable';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { PROOF_FORMS, type BatchReview, type ProofForm } from '@/lib/protocol/api/issuing';
import type { Input } from '@/lib/protocol/wallet-api';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ChangeButton } from '../../pieces/changes/change-button';
import { Button } from '../../primitives/button';
import { Checkbox, Select } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Card } from '../../primitives/layout';
import { Waiting } from '../../primitives/loaded';
import { FailureNotice, Notice, Warnings } from '../../primitives/notice';
import { CodeBlock, RawText } from '../../primitives/raw-text';
import { useQuery } from '../../store/use-query';
import { Certificate } from './certificate';

const FORM_NAMES: Record<ProofForm, string> = {
  rdf: 'JSON-LD with an RDF proof (eddsa-rdfc-2022)',
  proof: 'JSON with a plain proof (eddsa-jcs-2022)',
  jwt: 'A JWT',
};
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'long', timeZone: 'UTC' });

interface BatchReviewProps {
  identity: IdentityDetail;
  source: Input<'batch.review'>['source'];
  onApproved: (batchId: string) => void;
  onBack: () => void;
}

/** All that is wrong with a batch, or else its first credential, and the one approval for all of it. */
export function BatchReviewForm({
  identity,
  source,
  onApproved,
  onBack,
}: BatchReviewProps): ReactNode {
  const [form, setForm] = useState<ProofForm>('rdf');
  const [asTwin, setAsTwin] = useState(identity.capabilities.twin);
  const [dateOrder, setDateOrder] = useState<DateOrder>();
  const [includesDoubtful, setIncludesDoubtful] = useState(false);
  // Sending the approval again, after the worker has stopped, must not make a second batch.
  const [batchId] = useState(() => crypto.randomUUID());
  const draft = {
    id: identity.id,
    form,
    asTwin,
    source: source.kind === 'rows' ? { ...source, dateOrder } : { ...source, includesDoubtful },
  };
  const lacksTwin = asTwin && identity.twinDid === null;
  const { data: review, failure } = useQuery('batch.review', lacksTwin ? null : draft);

  async function approve(digest: string): Promise<void> {
    await callWallet('batch.approve', { ...draft, batchId, digest });
    onApproved(batchId);
  }

  return (
    <Form
      submitLabel={review?.first ? `Issue ${count(review.count, 'credential')}` : 'Issue'}
      canSubmit={Boolean(review?.first)}
      onSubmit={() => review && approve(review.digest)}
      cancelLabel="Back"
      onCancel={onBack}
    >
      <FailureNotice failure={failure} />
      {lacksTwin && (
        <Card
          title="Most verifiers need a did:web twin"
          about="It is the same keys in an older form, as one more file beside the log. Add it once and publish, and this batch goes on. Or choose below to sign without one."
          actions={
            <ChangeButton
              identity={identity}
              kind="primary"
              label="Add the twin"
              edit={{ type: 'setTwin', on: true }}
            />
          }
        />
      )}
      {!review && !failure && !lacksTwin && <Waiting label="Checking every row…" />}
      {review?.doubtful && (
        <Card
          title="Revoked, but not in this browser"
          about={`The host has shown the credentials of ${review.doubtful} as revoked. That was another browser of yours, or else the thief.`}
        >
          <Checkbox
            label="I did not revoke them, so issue them again too"
            value={includesDoubtful}
            onChange={setIncludesDoubtful}
          />
        </Card>
      )}
      {review && <Findings review={review} onDateOrder={setDateOrder} />}
      <Card
        title="How it is signed"
        about={
          asTwin
            ? "Signed as the did:web twin, which most verifiers take. That gives up the history: whoever controls the host can swap its keys unnoticed, so guard the host's password."
            : 'Signed as the DID itself, with its history. Many verifiers, such as that of the Digital Credentials Consortium, do not take that yet.'
        }
      >
        <details open={lacksTwin}>
          <summary>Other ways to sign</summary>
          <div className="stack">
            {identity.capabilities.twin && (
              <Checkbox label="Sign as the did:web twin" value={asTwin} onChange={setAsTwin} />
            )}
            <Select
              label="Form"
              hint="Verifiers of badges take only the first."
              options={PROOF_FORMS}
              nameOf={(each) => FORM_NAMES[each]}
              value={form}
              onChange={setForm}
            />
          </div>
        </details>
      </Card>
    </Form>
  );
}

function Findings({
  review,
  onDateOrder,
}: {
  review: BatchReview;
  onDateOrder: (order: DateOrder) => void;
}): ReactNode {
  const { badRows, dateInDoubt, first, cautions, danger } = review;
  return (
    <>
      {danger && <Notice tone="danger">{danger}</Notice>}
      {dateInDoubt && (
        <Card
          title={`Which day is ${quote(dateInDoubt.typed)}?`}
          about="Every date is then read in that way."
        >
          <div className="row">
            {DATE_ORDERS.map((order) => (
              <Button key={order} onClick={() => onDateOrder(order)}>
                {DAY.format(Date.parse(dateInDoubt.days[order]))}
              </Button>
            ))}
          </div>
        </Card>
      )}
      {badRows.length > 0 && (
        <Card
          title={`${count(badRows.length, 'row needs', 'rows need')} mending`}
          about="Nothing is signed until every row is sound."
        >
          <CodeBlock
            label="The rows to mend"
            text={badRows
              .map(({ number, faults }) => `Row ${number}: ${faults.join(' ')}`)
              .join('\n')}
          />
        </Card>
      )}
      {first && (
        <Card
          title={
            review.count > 1
              ? `The first of ${review.count.toLocaleString('en')}`
              : 'What you issue'
          }
          about="As its holder's wallet will show it. Nothing about a holder is published."
        >
          <Certificate credential={first} />
          <Warnings messages={cautions} />
          <RawText label="Show as JSON" text={JSON.stringify(first, null, 2)} />
        </Card>
      )}
    </>
  );
}
