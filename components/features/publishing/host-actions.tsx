import { callWallet } from '@/lib/protocol/wallet-client';
import { CloudUpload, RadioTower } from 'lucide-react';
import type { ReactNode } from 'react';
import { useOverrides } from '../../pieces/overrides/overrides';
import { AccessOffer } from '../../primitives/access-offer';
import { ActionButton } from '../../primitives/action-button';
import { FailureNotice } from '../../primitives/notice';
import { useAction } from '../../store/use-action';
import { forgetAttempt } from '../../pieces/publishing/publish-attempts';
import type { PublishingProps } from '../../pieces/publishing/publishing-props';

type ButtonProps = PublishingProps & { kind: 'primary' | 'plain' | 'quiet' };

export function PublishButton({ identity, view, kind }: ButtonProps): ReactNode {
  const { id, capabilities } = identity;
  const { despite, attempt, questions } = useOverrides();

  function publish(): Promise<unknown> {
    forgetAttempt(id);
    return attempt(callWallet('host.publish', { id, former: view.former, despite }));
  }

  if (!view.uploads || view.files.length === 0) return null;
  return (
    <>
      {questions}
      <ActionButton kind={kind} icon={CloudUpload} action={publish}>
        {capabilities.hosted ? 'Publish' : 'Submit'}
      </ActionButton>
    </>
  );
}

export function CheckButton({ identity, kind }: Omit<ButtonProps, 'view'>): ReactNode {
  return (
    <ActionButton kind={kind} icon={RadioTower} action={() => check(identity.id)}>
      Check the {identity.capabilities.hosted ? 'host' : 'node'}
    </ActionButton>
  );
}

/** For what the last check could not reach. */
export function CheckAccessOffer({ identity, view }: PublishingProps): ReactNode {
  const { run, failure } = useAction();
  const words = view.lastCheck?.faults.flatMap(({ cause, fix }) => [cause, fix]).join(' ');
  return (
    <>
      <AccessOffer failure={words} retry={() => run(() => check(identity.id))} />
      <FailureNotice failure={failure} />
    </>
  );
}

function check(id: string): Promise<unknown> {
  return callWallet('host.check', { id, notifyWatchers: true });
}
