import { ShieldAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ResetButton } from '../../pieces/custody/reset-button';
import { PasskeyEnding } from '../../pieces/passkey/passkey-ending';
import { PasskeyItem } from './passkey-item';
import { Button } from '../../primitives/button';
import { DialogButton } from '../../primitives/dialog';
import { PasswordField } from '../../primitives/fields';
import { Card, Item } from '../../primitives/layout';
import { navigate } from '../../store/route';
import { NewPasswordForm } from '../../pieces/secrets/new-password';

export function SecretsCard(): ReactNode {
  return (
    <Card title="Security">
      <ul className="items">
        <Item
          title="Password"
          about="Unlocks the wallet in this browser."
          actions={
            <DialogButton label="Change the password">
              {(close) => <PasswordForm onClose={close} />}
            </DialogButton>
          }
        />
        <PasskeyItem />
        <Item
          title="Stolen or seen?"
          about="Move every DID onto a new phrase, step by step."
          actions={
            <Button icon={ShieldAlert} onClick={() => navigate('exposed')}>
              My keys were exposed
            </Button>
          }
        />
        <Item
          title="Start again"
          about="Delete everything that Logbook keeps in this browser."
          actions={<ResetButton kind="danger" label="Reset the wallet" />}
        />
      </ul>
    </Card>
  );
}

function PasswordForm({ onClose }: { onClose: () => void }): ReactNode {
  const [password, setPassword] = useState('');
  return (
    <NewPasswordForm
      submitLabel="Change"
      onSubmit={(newPassword) =>
        callWallet('wallet.changePassword', { password, newPassword }).then(onClose)
      }
      onCancel={onClose}
    >
      <PasskeyEnding />
      <PasswordField label="Current password" value={password} onChange={setPassword} />
    </NewPasswordForm>
  );
}
