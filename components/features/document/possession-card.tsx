import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import type { Choice } from '@/lib/protocol/api/signing';
import { callWallet } from '@/lib/protocol/wallet-client';
import type { ChangeProps } from '../../pieces/changes/change-form';
import { Button } from '../../primitives/button';
import { CopyButton } from '../../primitives/copyable';
import { DialogButton } from '../../primitives/dialog';
import { TextField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Card } from '../../primitives/layout';
import { CodeBlock } from '../../primitives/raw-text';
import { saveFile } from '../../primitives/save-file';
import { VisibleText } from '../../primitives/visible-text';
import { ChoiceNotices } from '../../pieces/signing/choice-notices';
import { ChoicePicker } from '../../pieces/signing/choice-picker';

export function PossessionCard({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <Card
      title="Proof of possession"
      about="Answers a registry's nonce, to show that this DID is yours."
      actions={
        <DialogButton label="Make a proof" title="Proof of possession">
          {(close) => <PossessionForm identity={identity} onClose={close} />}
        </DialogButton>
      }
    />
  );
}

function PossessionForm({ identity, onClose }: ChangeProps): ReactNode {
  const [nonce, setNonce] = useState('');
  const [choice, setChoice] = useState<Choice>();
  const [token, setToken] = useState<string>();
  const asked = { file: nonce, form: 'possession' } as const;

  async function review(): Promise<void> {
    const { choices } = await callWallet('sign.preview', asked);
    setChoice(choices.find((each) => each.identity.id === identity.id));
  }

  async function sign(keyId: string): Promise<void> {
    setToken(
      await callWallet('sign.make', {
        ...asked,
        identityId: identity.id,
        keyId,
        danger: choice?.danger,
      }),
    );
  }

  if (token !== undefined) return <SignedProof token={token} onClose={onClose} />;
  if (!choice) {
    return (
      <Form key="nonce" submitLabel="Review" onSubmit={review} onCancel={onClose}>
        <TextField
          label="Nonce"
          hint="The text that you were asked to sign."
          value={nonce}
          onChange={setNonce}
          required
        />
      </Form>
    );
  }
  const { key } = choice;
  return (
    <Form
      key="review"
      submitLabel="Sign"
      canSubmit={key !== null}
      onSubmit={() => key && sign(key.id)}
      cancelLabel="Back"
      onCancel={() => setChoice(undefined)}
    >
      <ChoiceNotices choice={choice} />
      <p>For 24 hours, whoever has this proof can answer this nonce as you:</p>
      <p>
        <code>
          <VisibleText text={nonce.trim()} />
        </code>
      </p>
      <ChoicePicker label="Sign as" choices={[choice]} choice={choice} onChoose={() => undefined} />
    </Form>
  );
}

function SignedProof({ token, onClose }: { token: string; onClose: () => void }): ReactNode {
  return (
    <Form submitLabel="Done" onSubmit={onClose}>
      <CodeBlock text={token} label="The proof of possession" />
      <div className="row">
        <Button icon={Download} onClick={() => saveFile('proof-of-possession.jwt', token)}>
          Download the proof
        </Button>
        <CopyButton text={token} what="the proof" />
      </div>
    </Form>
  );
}
