import { browser } from '@wxt-dev/browser';
import { useEffect, useState, type ReactNode } from 'react';
import { ResetButton } from '../../pieces/custody/reset-button';
import { ActionButton } from '../../primitives/action-button';
import { Waiting } from '../../primitives/loaded';
import { FailureNotice, Notice } from '../../primitives/notice';
import type { Failure } from '../../store/failure';
import { refreshWallet } from '../../store/wallet-store';
import { EntryPanel } from './entry-panel';

export function StorageFailure({ failure }: { failure: Failure }): ReactNode {
  const [isAlwaysPrivate, setAlwaysPrivate] = useState<boolean>();
  useEffect(() => {
    isWorkerPrivate().then(setAlwaysPrivate, () => setAlwaysPrivate(false));
  }, []);
  if (isAlwaysPrivate === undefined) return <Waiting />;
  if (isAlwaysPrivate && failure.code === 'storage_failed') return <AlwaysPrivateAdvice />;
  return (
    <EntryPanel title="The wallet cannot be opened">
      <FailureNotice failure={failure} />
      <ActionButton action={refreshWallet}>Try again</ActionButton>
      {failure.code === 'damaged' && <ResetButton kind="danger" label="Erase it, and restore" />}
    </EntryPanel>
  );
}

/** A private window alone leaves the worker an ordinary one, with its database. */
async function isWorkerPrivate(): Promise<boolean> {
  const workers = await browser.runtime.getContexts({ contextTypes: ['BACKGROUND'] });
  return workers.some(({ incognito }) => incognito);
}

function AlwaysPrivateAdvice(): ReactNode {
  return (
    <EntryPanel title="Firefox gives Logbook no storage">
      <Notice tone="warning">
        Firefox is set to "Never remember history", or to always use private browsing. Logbook
        cannot open or keep a wallet in that mode.
      </Notice>
      <p>
        In Firefox's settings, search for "history", choose "Remember history", and restart Firefox.
        Or install Logbook in another Firefox profile.
      </p>
      <p className="muted">
        A wallet that you made before is untouched, so do not remove Logbook. It works in private
        windows that you open yourself.
      </p>
    </EntryPanel>
  );
}
