import { useEffect, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Button } from '../../primitives/button';
import { Loaded } from '../../primitives/loaded';
import { useQuery } from '../../store/use-query';
import { EntryPanel } from '../../features/vault/entry-panel';
import { SetUpPrompt } from '../../features/vault/set-up-prompt';
import { WalletGate } from '../../features/vault/wallet-gate';
import { SigningRequest } from './signing-request';
import { WitnessingRequest } from './witnessing-request';

/** A tab that is closed or has crashed tells nobody, so the window keeps asking. */
const POLL_MS = 2000;

export function ApprovalWindow(): ReactNode {
  const id = location.hash.slice(1);
  useEffect(() => {
    // Asking is what ends an orphaned request. Reading a long one again each time would be slow.
    const ask = (): void => void callWallet('approval.origin', { id }).catch(() => undefined);
    const timer = setInterval(ask, POLL_MS);
    return () => clearInterval(timer);
  }, [id]);
  return (
    <Loaded query={useQuery('approval.origin', { id })}>
      {(origin) => (origin === null ? <RequestGone /> : <WaitingRequest id={id} origin={origin} />)}
    </Loaded>
  );
}

function WaitingRequest({ id, origin }: { id: string; origin: string }): ReactNode {
  const reason = (
    <p>
      <strong className="origin">{origin}</strong> is waiting for your answer. Closing this window
      declines.
    </p>
  );
  return (
    <WalletGate whenNew={<SetUpPrompt>{reason}</SetUpPrompt>} unlockReason={reason}>
      <UnlockedRequest id={id} />
    </WalletGate>
  );
}

function UnlockedRequest({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useQuery('approval.get', { id })}>
      {(view) =>
        view.kind === 'signing' ? (
          <SigningRequest id={id} view={view} />
        ) : (
          <WitnessingRequest id={id} view={view} />
        )
      }
    </Loaded>
  );
}

function RequestGone(): ReactNode {
  return (
    <EntryPanel title="Nothing is waiting">
      <p className="muted">The request was answered, or its page has gone.</p>
      <Button onClick={() => window.close()}>Close</Button>
    </EntryPanel>
  );
}
