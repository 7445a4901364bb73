import { useState, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { PasskeyEnding } from '../passkey/passkey-ending';
import { DialogButton, type Opener } from '../../primitives/dialog';
import { TextField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Notice } from '../../primitives/notice';
import { useQuery } from '../../store/use-query';
import { Losses } from './remove-did-button';

const CONFIRMATION = 'erase';

/** Works while locked too, for someone who has forgotten the password. */
export function ResetButton(opener: Opener): ReactNode {
  return (
    <DialogButton {...opener} title="Erase this wallet">
      {(close) => <ResetForm onClose={close} />}
    </DialogButton>
  );
}

function ResetForm({ onClose }: { onClose: () => void }): ReactNode {
  const [typed, setTyped] = useState('');
  const { data: health } = useQuery('wallet.health', {});
  return (
    <Form
      submitLabel="Erase the wallet"
      isDangerous
      canSubmit={typed.trim().toLowerCase() === CONFIRMATION}
      onSubmit={() => callWallet('wallet.reset', {})}
      onCancel={onClose}
    >
      <p>
        Everything that Logbook keeps in this browser is deleted. You can then restore from your
        recovery phrase or from a backup. With neither, you lose control of your DIDs for good.
      </p>
      {health ? (
        <Losses losses={health.unsaved} />
      ) : (
        <Notice tone="warning">
          The phrase does not bring back imported keys, drafts, credentials, witness records or
          entries that were never downloaded.
        </Notice>
      )}
      <PasskeyEnding>
        Your passkey unlocks this wallet even without the password, but brings nothing back once the
        wallet is erased. Use it first to download your logs.
      </PasskeyEnding>
      <TextField label={`Type "${CONFIRMATION}" to confirm`} value={typed} onChange={setTyped} />
    </Form>
  );
}
