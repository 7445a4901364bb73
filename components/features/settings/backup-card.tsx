import { Download, Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { listed } from '@/lib/data/printable';
import { callWallet } from '@/lib/protocol/wallet-client';
import { RecoverySheetButton } from '../../pieces/custody/recovery-sheet';
import { RestoreBackupForm } from '../../pieces/custody/restore-backup-form';
import { showRestoreReport } from '../../pieces/custody/restore-report';
import { DialogButton } from '../../primitives/dialog';
import { PasswordField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Card } from '../../primitives/layout';
import { Moment } from '../../primitives/moment';
import { Notice } from '../../primitives/notice';
import { saveFile } from '../../primitives/save-file';
import { useQuery } from '../../store/use-query';

export function BackupCard(): ReactNode {
  const { data: health } = useQuery('wallet.health', {});
  const unsaved = health?.unsaved ?? [];
  return (
    <Card
      title="Backup"
      about={
        <>
          One encrypted file with everything in this wallet.{' '}
          {health?.lastBackupAt ? (
            <>
              The last is from <Moment at={health.lastBackupAt} />.
            </>
          ) : (
            'You have not made one yet.'
          )}
        </>
      }
    >
      {unsaved.length > 0 && (
        <Notice tone={health?.needsBackup ? 'warning' : 'info'}>
          {health?.needsBackup
            ? `If you lost this browser, your recovery phrase could not bring back ${listed(unsaved)}. A backup could.`
            : 'Changes that were never downloaded or published exist only in this browser. Publish them, or make a backup.'}
        </Notice>
      )}
      <div className="row">
        <DialogButton
          label="Make a backup"
          icon={Download}
          kind={unsaved.length > 0 ? 'primary' : 'plain'}
        >
          {(close) => <BackupForm onClose={close} />}
        </DialogButton>
        <DialogButton label="Restore a backup" icon={Upload}>
          {(close) => (
            <RestoreBackupForm
              onRestored={(report) => {
                close();
                showRestoreReport(report);
              }}
              onCancel={close}
            />
          )}
        </DialogButton>
        <RecoverySheetButton label="Print a recovery sheet" listsDids />
      </div>
    </Card>
  );
}

function BackupForm({ onClose }: { onClose: () => void }): ReactNode {
  const [password, setPassword] = useState('');
  async function save(): Promise<void> {
    saveFile(
      `logbook-backup-${new Date().toISOString().slice(0, 10)}.json`,
      await callWallet('backup.create', { password }),
    );
    onClose();
  }
  return (
    <Form submitLabel="Download the backup" onSubmit={save} onCancel={onClose}>
      <PasswordField
        hint="The backup opens with this password, even after you change it."
        value={password}
        onChange={setPassword}
      />
    </Form>
  );
}
