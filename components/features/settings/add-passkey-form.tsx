import { useState, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { PasswordField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Notice } from '../../primitives/notice';
import { askRelyingPartyAccess } from '../../pieces/passkey/relying-party';
import { usePromptSignal } from '../../pieces/passkey/use-prompt-signal';
import { confirmPasskey, createPasskey } from '../../pieces/passkey/webauthn';

export function AddPasskeyForm({ onClose }: { onClose: () => void }): ReactNode {
  const [password, setPassword] = useState('');
  const promptSignal = usePromptSignal();

  async function add(): Promise<void> {
    await askRelyingPartyAccess();
    await callWallet('passkey.preview', { password });
    const { handle, secret } = await createPasskey(promptSignal());
    const repeatedSecret = await confirmPasskey(handle, promptSignal());
    await callWallet('passkey.add', { password, handle, secret, repeatedSecret });
    onClose();
  }

  return (
    <Form submitLabel="Add" onSubmit={add} onCancel={onClose}>
      <p>
        The browser asks two or three times: to make the passkey, and to prove that it opens the
        wallet.
      </p>
      <Notice tone="warning">
        Keep the password. You still need it to make a backup, and to see your phrase or a key.
      </Notice>
      <PasswordField value={password} onChange={setPassword} />
    </Form>
  );
}
