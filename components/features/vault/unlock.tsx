import { callWallet } from '@/lib/protocol/wallet-client';
import { useState, type ReactNode } from 'react';
import { ResetButton } from '../../pieces/custody/reset-button';
import { PasskeyUnlock } from './passkey-unlock';
import { PasswordField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { LockedAlarmNotice } from '../../pieces/did/alarm-notice';
import { EntryPanel } from './entry-panel';

export function Unlock({ reason }: { reason: ReactNode }): ReactNode {
  const [password, setPassword] = useState('');
  return (
    <EntryPanel title="Unlock your wallet">
      <LockedAlarmNotice />
      {reason}
      <Form submitLabel="Unlock" onSubmit={() => callWallet('wallet.unlock', { password })}>
        <PasswordField value={password} onChange={setPassword} autoFocus />
      </Form>
      <PasskeyUnlock />
      <ResetButton kind="quiet" label="Forgot the password?" />
    </EntryPanel>
  );
}
