import type { RestoreReport } from '@/lib/protocol/api/custody';
import { callWallet } from '@/lib/protocol/wallet-client';
import { useState, type ReactNode } from 'react';
import { PasswordField, TextField } from '../../primitives/fields';
import { FileField, NOTHING } from '../../primitives/file-field';
import { Form } from '../../primitives/form';
import { useWalletStore } from '../../store/wallet-store';

interface RestoreBackupFormProps {
  onRestored: (report: RestoreReport) => void;
  onCancel: () => void;
}

export function RestoreBackupForm({ onRestored, onCancel }: RestoreBackupFormProps): ReactNode {
  const [file, setFile] = useState(NOTHING);
  const [password, setPassword] = useState('');
  const [walletPassword, setWalletPassword] = useState('');
  const hasWallet = useWalletStore(({ state }) => state?.phase === 'unlocked');
  return (
    <Form
      submitLabel="Restore"
      onSubmit={async () =>
        onRestored(
          await callWallet('backup.restore', {
            file: file.text,
            password,
            walletPassword: walletPassword || undefined,
          }),
        )
      }
      onCancel={onCancel}
    >
      <FileField label="Backup file" value={file} onChange={setFile} />
      <PasswordField
        label="The backup's password"
        hint="The wallet's password on the day that the backup was made."
        value={password}
        onChange={setPassword}
      />
      {hasWallet && (
        <TextField
          label="This wallet's password"
          type="password"
          hint="Leave it empty if it is the same."
          value={walletPassword}
          onChange={setWalletPassword}
        />
      )}
    </Form>
  );
}
