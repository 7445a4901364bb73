import { Table2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { IdentityDetail, IdentitySummary } from '@/lib/protocol/api/identities';
import { BatchReviewForm } from '../../features/issuing/batch-review-form';
import { IssueForm } from '../../features/issuing/issue-form';
import { RegisterCards } from '../../features/issuing/register-cards';
import { RevokeCopyButton } from '../../features/issuing/revoke-copy-button';
import { SigningCard } from '../../features/issuing/signing-card';
import { Button } from '../../primitives/button';
import { Select } from '../../primitives/fields';
import { Page } from '../../primitives/layout';
import { Loaded } from '../../primitives/loaded';
import { Notice } from '../../primitives/notice';
import { navigate } from '../../store/route';
import { useQuery } from '../../store/use-query';
import { NextStep } from '../identity/next-step';

type Task = { kind: 'one' | 'many' } | { kind: 'sign' | 'reissue'; batchId: string };

const ABOUT = 'Issue badges and other credentials as one of your DIDs, and revoke them.';

export function CredentialsPage({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useQuery('identities.list', { limit: 1000 })}>
      {({ identities }) => {
        const chosen = identities.find((each) => each.id === id) ?? identities[0];
        if (chosen) return <IssuerPage key={chosen.id} id={chosen.id} identities={identities} />;
        return (
          <Page title="Credentials" about={ABOUT}>
            <Notice tone="info">You have no DID yet. Create one first.</Notice>
          </Page>
        );
      }}
    </Loaded>
  );
}

function IssuerPage({ id, identities }: { id: string; identities: IdentitySummary[] }): ReactNode {
  const [task, setTask] = useState<Task>();
  const names = new Map(identities.map((each) => [each.id, `${each.name} (${each.address})`]));
  const choose = (chosen: string): void => navigate('credentials', chosen);
  const actions = (
    <>
      <RevokeCopyButton onRevoked={choose} />
      <Button onClick={() => setTask({ kind: 'one' })}>Issue one</Button>
      <Button kind="primary" icon={Table2} onClick={() => setTask({ kind: 'many' })}>
        Issue from a table
      </Button>
    </>
  );
  return (
    <Page title="Credentials" about={ABOUT} actions={!task && actions}>
      {identities.length > 1 && !task && (
        <Select
          label="Issuer"
          options={[...names.keys()]}
          nameOf={(each) => names.get(each) ?? each}
          value={id}
          onChange={choose}
        />
      )}
      <Loaded query={useQuery('identity.get', { id })}>
        {(identity) => (
          <>
            {identity.next !== 'none' && <NextStep identity={identity} />}
            <CurrentTask identity={identity} task={task} onTask={setTask} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function CurrentTask({
  identity,
  task,
  onTask,
}: {
  identity: IdentityDetail;
  task: Task | undefined;
  onTask: (task?: Task) => void;
}): ReactNode {
  const sign = (batchId: string): void => onTask({ kind: 'sign', batchId });
  const close = (): void => onTask();
  switch (task?.kind) {
    case 'one':
    case 'many':
      return (
        <IssueForm
          identity={identity}
          isMany={task.kind === 'many'}
          onApproved={sign}
          onCancel={close}
        />
      );
    case 'reissue':
      return (
        <BatchReviewForm
          identity={identity}
          source={{ kind: 'batch', batchId: task.batchId }}
          onApproved={sign}
          onBack={close}
        />
      );
    case 'sign':
      return <SigningCard id={identity.id} batchId={task.batchId} onClose={close} />;
    default:
      return (
        <RegisterCards
          id={identity.id}
          onSign={sign}
          onReissue={(batchId) => onTask({ kind: 'reissue', batchId })}
        />
      );
  }
}
