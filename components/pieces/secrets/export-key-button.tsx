import { Download, KeyRound } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ExportedKey } from '@/lib/protocol/api/custody';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Button } from '../../primitives/button';
import { CopyButton } from '../../primitives/copyable';
import { DialogButton } from '../../primitives/dialog';
import { Select, TextArea } from '../../primitives/fields';
import { Notice } from '../../primitives/notice';
import { CodeBlock } from '../../primitives/raw-text';
import { saveFile } from '../../primitives/save-file';
import { RevealForm } from './reveal-form';

interface ExportKeyProps {
  /** Completes "Export …". */
  name: string;
  request: { id?: string; key: string };
  isOnPaper?: boolean;
}

export function ExportKeyButton(props: ExportKeyProps): ReactNode {
  return (
    <DialogButton kind="icon" icon={KeyRound} label={`Export ${props.name}`}>
      {(close) => <ExportKeyForm {...props} onClose={close} />}
    </DialogButton>
  );
}

function ExportKeyForm({
  request,
  isOnPaper = false,
  onClose,
}: ExportKeyProps & { onClose: () => void }): ReactNode {
  const [paperPhrase, setPaperPhrase] = useState('');
  return (
    <RevealForm
      submitLabel="Show the private key"
      reveal={(password) =>
        callWallet('key.export', { ...request, password, ...(isOnPaper && { paperPhrase }) })
      }
      show={(key) => <ShownKey exported={key} />}
      onClose={onClose}
    >
      <Notice tone="warning">
        Whoever has a private key can sign with it. Export it only to a tool that you trust.
      </Notice>
      {isOnPaper && (
        <TextArea
          label="Paper phrase"
          rows={3}
          value={paperPhrase}
          onChange={setPaperPhrase}
          required
        />
      )}
    </RevealForm>
  );
}

function ShownKey({ exported }: { exported: ExportedKey }): ReactNode {
  const [form, setForm] = useState<'JSON' | 'PEM'>('JSON');
  const { privateKeyPem, ...json } = exported;
  const text = form === 'PEM' ? privateKeyPem : JSON.stringify(json, null, 2);
  return (
    <>
      <Select
        label="Form"
        hint="Servers and OpenSSL mostly take PEM."
        options={['JSON', 'PEM']}
        value={form}
        onChange={setForm}
      />
      <CodeBlock text={text} label="The private key" />
      <div className="row">
        <Button icon={Download} onClick={() => saveFile(`private-key.${form.toLowerCase()}`, text)}>
          Download the key
        </Button>
        <CopyButton text={text} what="the private key" />
      </div>
    </>
  );
}
