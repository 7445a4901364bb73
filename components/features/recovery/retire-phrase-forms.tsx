import { callWallet } from '@/lib/protocol/wallet-client';
import { useState, type ReactNode } from 'react';
import { useOverrides } from '../../pieces/overrides/overrides';
import { PasskeyEnding } from '../../pieces/passkey/passkey-ending';
import { DialogButton } from '../../primitives/dialog';
import { PasswordField, TextArea } from '../../primitives/fields';
import { NewPasswordForm } from '../../pieces/secrets/new-password';
import { WriteDownPhrase } from '../../pieces/secrets/write-down-phrase';
import { FreshPhrase } from '../../pieces/secrets/fresh-phrase';

interface Closable {
  onClose: () => void;
}

export function NewPhraseForm({ onClose }: Closable): ReactNode {
  const [isWritten, setWritten] = useState(false);
  return (
    <FreshPhrase>
      {(phrase) =>
        isWritten ? (
          <RetireForm phrase={phrase} onClose={onClose} />
        ) : (
          <WriteDownPhrase
            phrase={phrase}
            submitLabel="Continue"
            onConfirmed={() => setWritten(true)}
            onCancel={onClose}
          >
            <p className="muted">
              Write these words on paper. From now on, they are your recovery phrase.
            </p>
          </WriteDownPhrase>
        )
      }
    </FreshPhrase>
  );
}

function KnownPhraseForm({ onClose }: Closable): ReactNode {
  const [phrase, setPhrase] = useState('');
  return (
    <RetireForm phrase={phrase} onClose={onClose}>
      <TextArea
        label="The new recovery phrase"
        rows={3}
        value={phrase}
        onChange={setPhrase}
        required
      />
    </RetireForm>
  );
}

function RetireForm({
  phrase,
  onClose,
  children,
}: Closable & { phrase: string; children?: ReactNode }): ReactNode {
  const [password, setPassword] = useState('');
  const { despite, attempt, questions } = useOverrides();
  return (
    <NewPasswordForm
      submitLabel="Switch to the new phrase"
      onSubmit={(newPassword) =>
        attempt(
          callWallet('exposure.begin', { password, newPassword, phrase, despite }).then(onClose),
        )
      }
      onCancel={onClose}
    >
      {children}
      {questions}
      <PasskeyEnding />
      <PasswordField
        label="Current password"
        hint="A thief may know it, so it changes too."
        value={password}
        onChange={setPassword}
      />
    </NewPasswordForm>
  );
}

export function NewPhraseButtons(): ReactNode {
  return (
    <div className="row">
      <DialogButton kind="primary" label="Make a new phrase" title="Your new recovery phrase">
        {(close) => <NewPhraseForm onClose={close} />}
      </DialogButton>
      <DialogButton label="I made one in another browser" title="Your new recovery phrase">
        {(close) => <KnownPhraseForm onClose={close} />}
      </DialogButton>
    </div>
  );
}
