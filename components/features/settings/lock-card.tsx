import type { ReactNode } from 'react';
import { count } from '@/lib/data/printable';
import { LOCK_MINUTES, MAX_UNLOCKED_HOURS } from '@/lib/protocol/options';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Select } from '../../primitives/fields';
import { Card } from '../../primitives/layout';
import { FailureNotice } from '../../primitives/notice';
import { useAction } from '../../store/use-action';
import { useWalletStore } from '../../store/wallet-store';

export function LockCard(): ReactNode {
  const lockMinutes = useWalletStore(({ state }) =>
    state?.phase === 'unlocked' ? state.lockMinutes : undefined,
  );
  const { run, failure } = useAction();
  return (
    <Card
      title="Locking"
      about={`The wallet also locks ${MAX_UNLOCKED_HOURS} hours after unlocking, and when the browser closes.`}
    >
      <Select
        label="Lock this long after your last action"
        options={LOCK_MINUTES}
        nameOf={(minutes) =>
          minutes < 60 ? count(minutes, 'minute') : count(minutes / 60, 'hour')
        }
        value={LOCK_MINUTES.find((minutes) => minutes === lockMinutes) ?? LOCK_MINUTES[0]}
        onChange={(minutes) => run(() => callWallet('wallet.setLockTime', { minutes }))}
      />
      <FailureNotice failure={failure} />
    </Card>
  );
}
