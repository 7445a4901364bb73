import { Eye, ShieldAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ResetButton } from '../custody/reset-button';
import { RevealForm } from '../custody/reveal-form';
import { Button } from '../primitives/button';
import { DialogButton } from '../primitives/dialog';
import { TextField } from '../primitives/fields';
import { Card, Item } from '../primitives/layout';
import { Notice } from '../primitives/notice';
import { navigate } from '../store/route';
import { NewPasswordForm } from '../vault/new-password';
import { PhraseWords } from '../vault/phrase-words';

export function SecretsCard(): ReactNode {
  return (
    <Card title="Password and phrase">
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
        <Item
          title="Recovery phrase"
          about="Brings back every key that Logbook has made, except those on paper."
          actions={
            <DialogButton label="Show the phrase" icon={Eye}>
              {(close) => <PhraseReveal onClose={close} />}
            </DialogButton>
          }
        />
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
      <TextField
        label="Current password"
        type="password"
        value={password}
        onChange={setPassword}
        required
      />
    </NewPasswordForm>
  );
}

const STANDINGS = {
  main: 'Your recovery phrase',
  other: 'A phrase from another wallet',
  exposed: 'An exposed phrase, which gives no new keys',
};

function PhraseReveal({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <RevealForm
      submitLabel="Show"
      reveal={(password) => callWallet('phrase.reveal', { password })}
      show={(found) =>
        found.map(({ phrase, standing }) => (
          <div key={phrase} className="stack snug">
            <h3>{STANDINGS[standing]}</h3>
            <PhraseWords phrase={phrase} />
          </div>
        ))
      }
      onClose={onClose}
    >
      <Notice tone="warning">Make sure that nobody can see your screen.</Notice>
    </RevealForm>
  );
}
