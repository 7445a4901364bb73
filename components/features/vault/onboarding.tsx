import { useState, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { RestoreBackupForm } from '../../pieces/custody/restore-backup-form';
import { showRestoreReport } from '../../pieces/custody/restore-report';
import { Button } from '../../primitives/button';
import { TextArea } from '../../primitives/fields';
import { Notice } from '../../primitives/notice';
import { navigate } from '../../store/route';
import { EntryPanel } from './entry-panel';
import { NewPasswordForm } from '../../pieces/secrets/new-password';
import { WriteDownPhrase } from '../../pieces/secrets/write-down-phrase';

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
    <EntryPanel title="An identity that you keep">
      <p className="muted">
        Logbook makes a DID that lives at your own web address. Its keys stay encrypted in this
        browser, and anyone can check its whole history.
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
          Write these words on paper, in order. If you lose this computer, they bring back your
          DIDs.
        </p>
        <Notice tone="warning">Anyone who has these words can take over your DIDs.</Notice>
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
