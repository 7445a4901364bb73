import type { ReactNode } from 'react';
import { ResetButton } from '../custody/reset-button';
import { ActionButton } from '../primitives/action-button';
import { FailureNotice } from '../primitives/notice';
import type { Failure } from '../store/failure';
import { refreshWallet } from '../store/wallet-store';
import { EntryPanel } from './entry-panel';

export function StorageFailure({ failure }: { failure: Failure }): ReactNode {
  return (
    <EntryPanel title="The wallet cannot be opened">
      <FailureNotice failure={failure} />
      <ActionButton action={refreshWallet}>Try again</ActionButton>
      {failure.code === 'damaged' && <ResetButton kind="danger" label="Erase it, and restore" />}
    </EntryPanel>
  );
}
