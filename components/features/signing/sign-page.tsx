import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Input } from '@/lib/protocol/wallet-api';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Button } from '../../primitives/button';
import { CopyButton } from '../../primitives/copyable';
import { Select } from '../../primitives/fields';
import { FileField, NOTHING } from '../../primitives/file-field';
import { Form } from '../../primitives/form';
import { Card, Page } from '../../primitives/layout';
import { CodeBlock } from '../../primitives/raw-text';
import { saveFile } from '../../primitives/save-file';
import { SignReview } from './sign-review';

type SignedForm = Exclude<Input<'sign.preview'>['form'], 'possession'>;

const FORM_NAMES: Record<SignedForm, string> = {
  proof: 'JSON with a Data Integrity proof',
  rdf: 'JSON-LD with an RDF proof',
  jwt: 'A JWT',
};

export function SignPage(): ReactNode {
  const [given, setGiven] = useState(NOTHING);
  const [form, setForm] = useState<SignedForm>('proof');
  const [isReviewing, setReviewing] = useState(false);
  const [signed, setSigned] = useState<string>();

  async function review(): Promise<void> {
    await callWallet('sign.preview', { file: given.text, form });
    setReviewing(true);
  }

  function startOver(): void {
    setGiven(NOTHING);
    setReviewing(false);
    setSigned(undefined);
  }

  return (
    <Page title="Sign" about="Sign a JSON document, or issue a credential, as one of your DIDs.">
      {signed !== undefined ? (
        <SignedCard
          text={signed}
          fileName={form === 'jwt' ? 'signed.jwt' : 'signed.json'}
          onDone={startOver}
        />
      ) : isReviewing ? (
        <SignReview
          file={given.text}
          form={form}
          onSigned={setSigned}
          onBack={() => setReviewing(false)}
        />
      ) : (
        <div className="card">
          <Form submitLabel="Review" onSubmit={review}>
            <FileField
              label="Document or credential"
              hint="In a credential, Logbook fills in the issuer."
              value={given}
              onChange={setGiven}
            />
            <Select
              label="Give it back as"
              options={['proof', 'rdf', 'jwt']}
              nameOf={(each) => FORM_NAMES[each]}
              value={form}
              onChange={setForm}
            />
          </Form>
        </div>
      )}
    </Page>
  );
}

function SignedCard({
  text,
  fileName,
  onDone,
}: {
  text: string;
  fileName: string;
  onDone: () => void;
}): ReactNode {
  return (
    <Card
      title="Signed"
      about="Logbook keeps no copy. It stays valid when you rotate your keys, until you revoke the one that signed."
    >
      <CodeBlock text={text} label="The signed document" />
      <div className="row">
        <Button kind="primary" icon={Download} onClick={() => saveFile(fileName, text)}>
          Download {fileName}
        </Button>
        <CopyButton text={text} what="the signed document" />
        <span className="grow" />
        <Button onClick={onDone}>Done</Button>
      </div>
    </Card>
  );
}
