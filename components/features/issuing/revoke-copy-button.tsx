import { useState, type ReactNode } from 'react';
import type { JsonObject } from '@/lib/data/json';
import { callWallet } from '@/lib/protocol/wallet-client';
import { DialogButton } from '../../primitives/dialog';
import { FileField, NOTHING } from '../../primitives/file-field';
import { Form } from '../../primitives/form';
import { Certificate } from './certificate';

export const REVOKING_WORDS =
  'This cannot be undone. Verifiers refuse the credential once you have published the status list.';

/** For a credential that this browser's register lacks, as after a restore from the phrase. */
export function RevokeCopyButton({ onRevoked }: { onRevoked: (id: string) => void }): ReactNode {
  return (
    <DialogButton kind="quiet" label="Revoke from a copy">
      {(close) => <RevokeCopyForm onRevoked={onRevoked} onClose={close} />}
    </DialogButton>
  );
}

function RevokeCopyForm({
  onRevoked,
  onClose,
}: {
  onRevoked: (id: string) => void;
  onClose: () => void;
}): ReactNode {
  const [given, setGiven] = useState(NOTHING);
  const [credential, setCredential] = useState<JsonObject>();
  const file = given.text;

  async function revoke(): Promise<void> {
    onRevoked((await callWallet('copy.revoke', { file })).id);
    onClose();
  }

  return credential ? (
    <Form
      key="review"
      submitLabel="Revoke for good"
      isDangerous
      onSubmit={revoke}
      cancelLabel="Back"
      onCancel={() => setCredential(undefined)}
    >
      <Certificate credential={credential} />
      <p>{REVOKING_WORDS}</p>
    </Form>
  ) : (
    <Form
      submitLabel="Review"
      onSubmit={() => callWallet('copy.review', { file }).then(setCredential)}
      onCancel={onClose}
    >
      <FileField
        label="Credential"
        hint="One that a DID of this wallet has issued, in any browser."
        value={given}
        onChange={setGiven}
      />
    </Form>
  );
}
