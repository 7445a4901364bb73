import type { ReactNode } from 'react';
import { Waiting } from '../../primitives/loaded';
import { useWalletStore } from '../../store/wallet-store';
import { StorageFailure } from './storage-failure';
import { Unlock } from './unlock';

interface WalletGateProps {
  /** Shown until a wallet has been set up. */
  whenNew: ReactNode;
  /** Shown above the password field. */
  unlockReason?: ReactNode;
  children: ReactNode;
}

export function WalletGate({ whenNew, unlockReason, children }: WalletGateProps): ReactNode {
  const phase = useWalletStore((store) => store.state?.phase);
  const failure = useWalletStore((store) => store.failure);
  if (failure && (phase === undefined || failure.code !== 'interrupted'))
    return <StorageFailure failure={failure} />;
  if (phase === undefined) return <Waiting />;
  if (phase === 'new') return whenNew;
  // Removed, not hidden, so that no form has to remember to wipe its secrets. See kept-state.ts.
  if (phase === 'locked') return <Unlock reason={unlockReason} />;
  return children;
}
