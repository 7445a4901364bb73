import { CloudDownload, CloudUpload, RadioTower } from 'lucide-react';
import type { ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ActionButton } from '../primitives/action-button';
import { ConfirmButton } from '../primitives/confirm-button';
import { askHostAccess } from '../store/host-access';
import type { PublishingProps } from './publish-card';

export function HostActions({ identity: { id, status }, view }: PublishingProps): ReactNode {
  const withAccess = (work: () => Promise<unknown>) => (): Promise<unknown> =>
    askHostAccess(view.contacts).then(work);
  const isInConflict = status === 'host-ahead' || status === 'host-differs';
  const isFork = view.lastCheck?.faults.some(({ code }) => code === 'history_forked');
  return (
    <>
      {view.uploads && !isInConflict && (
        <ActionButton
          kind={status === 'live' ? 'plain' : 'primary'}
          icon={CloudUpload}
          action={withAccess(() => callWallet('host.publish', { id }))}
        >
          Publish
        </ActionButton>
      )}
      {status === 'host-ahead' && (
        <ActionButton
          kind="primary"
          icon={CloudDownload}
          action={() => callWallet('host.catchUp', { id })}
        >
          Catch up
        </ActionButton>
      )}
      {isFork && (
        <ConfirmButton
          kind="primary"
          label="Adopt the host's history"
          confirmLabel="Drop my entries"
          action={() => callWallet('host.catchUp', { id, discardOwn: true })}
        >
          <p>
            The entries that only this wallet has are dropped. Download the log first if you want a
            copy of them.
          </p>
        </ConfirmButton>
      )}
      {view.uploads && status === 'host-differs' && (
        <ConfirmButton
          label="Overwrite the host"
          confirmLabel="Overwrite"
          action={withAccess(() => callWallet('host.publish', { id, overwrite: true }))}
        >
          <p>
            The log on the host is replaced, and Logbook keeps no copy of it. Anyone who has seen it
            will notice a fork.
          </p>
        </ConfirmButton>
      )}
      <ActionButton
        icon={RadioTower}
        action={withAccess(() => callWallet('host.check', { id, notifyWatchers: true }))}
      >
        Check the host
      </ActionButton>
    </>
  );
}
