import { callWallet } from '@/lib/protocol/wallet-client';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { Sentences } from '../../pieces/history/sentences';
import { ActionButton } from '../../primitives/action-button';
import { Button } from '../../primitives/button';
import { Copyable } from '../../primitives/copyable';
import { Card } from '../../primitives/layout';
import { IS_POPUP, navigate, openInTab } from '../../store/route';
import { useQuery } from '../../store/use-query';
import { downloadEach } from './downloads';
import { Faults } from './faults';
import { CheckAccessOffer, CheckButton, PublishButton } from './host-actions';
import type { PublishingProps } from '../../pieces/publishing/publishing-props';
import { useHostWatch } from './use-host-watch';

/** For a DID whose operations go to a node. */
export function NodeCard({ identity, view }: PublishingProps): ReactNode {
  const { id, hasDraft, shortDid } = identity;
  const [operation] = view.files;
  const draft = useQuery('drafts.get', { id }).data?.draft;
  useHostWatch(id, view);
  return (
    <Card
      title={titleOf(identity, operation !== undefined)}
      about={
        operation
          ? 'It counts once the node shows it, which can take an hour. Submitting again is safe: the very same operation is sent.'
          : "The node's answer is trusted, not verified."
      }
    >
      {draft && (
        <div className="panel">
          <Sentences sentences={draft.sentences} />
        </div>
      )}
      {operation && !hasDraft && (
        <p>The DID above is its long form, and works already. Only changing it needs a node.</p>
      )}
      {!operation && shortDid && (
        <div>
          Its short form is <Copyable text={shortDid} what="the short form" />
        </div>
      )}
      <Faults view={view} />
      <div className="row">
        <PublishButton
          identity={identity}
          view={view}
          kind={identity.next === 'publish' ? 'primary' : 'plain'}
        />
        <CheckButton identity={identity} kind="plain" />
        {!view.uploads && <Button onClick={() => openSettings()}>Set a node</Button>}
        {operation && (
          <ActionButton icon={Download} action={() => downloadEach(id)}>
            {view.files.length > 1 ? 'Download the operations' : 'Download the operation'}
          </ActionButton>
        )}
        {draft && !draft.isShared && (
          <ActionButton kind="quiet" action={() => callWallet('draft.discard', { id })}>
            Discard
          </ActionButton>
        )}
        <CheckAccessOffer identity={identity} view={view} />
      </div>
    </Card>
  );
}

function titleOf({ hasDraft, status }: PublishingProps['identity'], hasOperation: boolean): string {
  if (hasOperation) return hasDraft ? 'An operation is waiting' : 'Anchor the DID';
  return status === 'live' || status === 'deactivated'
    ? 'The node shows the newest state'
    : 'Check the DID against its node';
}

function openSettings(): void {
  (IS_POPUP ? openInTab : navigate)('settings');
}
