import { useState, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { RecoverySheetButton } from '../../pieces/custody/recovery-sheet';
import { RestoreBackupForm } from '../../pieces/custody/restore-backup-form';
import { showRestoreReport } from '../../pieces/custody/restore-report';
import { NewPasswordForm } from '../../pieces/secrets/new-password';
import { WriteDownPhrase } from '../../pieces/secrets/write-down-phrase';
import { Button } from '../../primitives/button';
import { TextArea } from '../../primitives/fields';
import { Notice } from '../../primitives/notice';
import { navigate } from '../../store/route';
import { EntryPanel } from './entry-panel';

export function Onboarding(): ReactNode {
  const [path, setPath] = useState<'new' | 'phrase' | 'backup'>();
  const goBack = (): void => setPath(undefined);
  if (path === 'new') return <NewWallet onCancel={goBack} />;
  if (path === 'phrase') return <RestoreFromPhrase onCancel={goBack} />;
  if (path === 'backup') {
    return (
      <EntryPanel title="Restore from a backup">
        <RestoreBackupForm onRestored={showRestoreReport} onCancel={goBack} />
      </EntryPanel>
    );
  }
  return (
    <EntryPanel title="A name that you keep">
      <p className="muted">
        A DID is a name that only you control, with which you sign in to websites, and sign
        documents and badges that anyone can check. You need a web address to which you can upload a
        file, and paper for a recovery phrase.
      </p>
      <Button kind="primary" onClick={() => setPath('new')}>
        Create a new wallet
      </Button>
      <Button onClick={() => setPath('phrase')}>Restore from a recovery phrase</Button>
      <Button onClick={() => setPath('backup')}>Restore from a backup</Button>
    </EntryPanel>
  );
}

function NewWallet({ onCancel }: { onCancel: () => void }): ReactNode {
  // Going back must not replace a phrase that is already on paper.
  const [phrase, setPhrase] = useState<string>();
  const [password, setPassword] = useState<string>();

  async function choosePassword(chosen: string): Promise<void> {
    setPhrase(phrase ?? (await callWallet('phrase.generate', {})));
    setPassword(chosen);
  }

  if (phrase === undefined || password === undefined) {
    return (
      <EntryPanel title="Choose a password">
        <p className="muted">It unlocks the wallet in this browser. Nobody can reset it for you.</p>
        <NewPasswordForm
          submitLabel="Continue"
          onSubmit={choosePassword}
          cancelLabel="Back"
          onCancel={onCancel}
        />
      </EntryPanel>
    );
  }
  return (
    <EntryPanel title="Your recovery phrase">
      <WriteDownPhrase
        phrase={phrase}
        submitLabel="Create the wallet"
        onConfirmed={() => callWallet('wallet.create', { password, phrase })}
        onCancel={() => setPassword(undefined)}
      >
        <p className="muted">
          Write these words on paper, in order. If you lose this computer, they and each DID's web
          address bring your DIDs back.
        </p>
        <Notice tone="warning">Anyone who has these words can take over your DIDs.</Notice>
        <div className="row">
          <RecoverySheetButton label="Print a sheet to write on" />
        </div>
      </WriteDownPhrase>
    </EntryPanel>
  );
}

function RestoreFromPhrase({ onCancel }: { onCancel: () => void }): ReactNode {
  const [phrase, setPhrase] = useState('');

  async function restore(password: string): Promise<void> {
    await callWallet('wallet.create', { password, phrase });
    navigate('import');
  }

  return (
    <EntryPanel title="Restore from your phrase">
      <NewPasswordForm
        submitLabel="Restore"
        onSubmit={restore}
        cancelLabel="Back"
        onCancel={onCancel}
      >
        <TextArea
          label="Recovery phrase"
          hint="Next, you give the web address of each DID to bring back."
          value={phrase}
          onChange={setPhrase}
          autoFocus
          required
        />
      </NewPasswordForm>
    </EntryPanel>
  );
}
