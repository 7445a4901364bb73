import type { ReactNode } from 'react';
import type { DidExposure } from '@/lib/protocol/api/custody';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Repairs } from './repairs';
import { NewPhraseButtons } from './retire-phrase-forms';
import { ActionButton } from '../../primitives/action-button';
import { Button } from '../../primitives/button';
import { DialogButton } from '../../primitives/dialog';
import { Card } from '../../primitives/layout';
import { UploadsForm } from '../../pieces/publishing/uploads-card';
import { IS_POPUP, openInTab } from '../../store/route';
import { useQuery } from '../../store/use-query';

/** The way from a theft or an exposure to "Clear". Publishing has its own card, below this one. */
export function RecoveryCard({ identity }: { identity: IdentityDetail }): ReactNode {
  const { data: exposure } = useQuery('exposure.ofDid', { id: identity.id });
  // With nothing but an upload left, a mere exposure needs no more than the publishing card.
  if (!exposure || (!exposure.theft && exposure.state === 'unpublished')) return null;
  const title = exposure.theft ? 'Take the DID back' : 'This DID has keys that may be exposed';
  if (IS_POPUP)
    return (
      <Card title={title}>
        <div className="row">
          <Button kind="primary" onClick={() => openInTab('did', identity.id)}>
            See what is left to do
          </Button>
        </div>
      </Card>
    );
  return (
    <Card title={title} about={exposure.theft && 'Do this on a computer that you trust.'}>
      {exposure.theft ? (
        <Steps identity={identity} exposure={exposure} theft={exposure.theft} />
      ) : (
        <Repairs identity={identity} exposure={exposure} />
      )}
    </Card>
  );
}

function Steps({
  identity,
  exposure,
  theft: { isHostSecured, needsNewPhrase },
}: {
  identity: IdentityDetail;
  exposure: DidExposure;
  theft: NonNullable<DidExposure['theft']>;
}): ReactNode {
  const { hosted } = identity.capabilities;
  const isRepaired = exposure.state === 'unpublished' && exposure.edits.length === 0;
  return (
    <ol className="recovery">
      {hosted && (
        <Step title="Lock the thief out of the host" isDone={isHostSecured} isDue>
          <SecureHost identity={identity} />
        </Step>
      )}
      <Step
        title="Move to a recovery phrase that the thief does not have"
        isDone={!needsNewPhrase}
        isDue={isHostSecured}
      >
        <p>
          Whoever signed that entry may have your phrase, and so every key that it gives, for all
          your DIDs.
        </p>
        <NewPhraseButtons />
      </Step>
      <Step
        title="Replace the keys, and undo what was changed"
        isDone={isRepaired}
        isDue={isHostSecured && !needsNewPhrase}
      >
        <Repairs identity={identity} exposure={exposure} />
      </Step>
      <Step
        title={hosted ? 'Publish, and confirm at the host' : 'Submit, and confirm at the node'}
        isDone={false}
        isDue={isRepaired}
      >
        <p>
          The DID is clear once Logbook has seen it served with nothing of the thief's. Go on below.
          Its overview then says what else to do.
        </p>
      </Step>
    </ol>
  );
}

function Step({
  title,
  isDone,
  isDue,
  children,
}: {
  title: string;
  isDone: boolean;
  /** The steps before it are done. */
  isDue: boolean;
  children: ReactNode;
}): ReactNode {
  const isCurrent = isDue && !isDone;
  return (
    <li aria-current={isCurrent ? 'step' : undefined}>
      <div className="stack snug">
        <div className="row">
          <h3>{title}</h3>
          {isDone && <span className="badge neutral">Done</span>}
        </div>
        {isCurrent && children}
      </div>
    </li>
  );
}

function SecureHost({ identity }: { identity: IdentityDetail }): ReactNode {
  const { id } = identity;
  const { data: view } = useQuery('publishing.get', { id });
  return (
    <>
      <p>
        At your host, change the password or revoke the token, and look for accounts and keys that
        you did not add. Until then, the thief can publish over whatever you do. Logbook cannot
        check this.
      </p>
      <div className="row">
        <ActionButton kind="primary" action={() => callWallet('exposure.hostSecured', { id })}>
          I have changed it
        </ActionButton>
        {view?.uploads && !view.uploads.isDemo && (
          <DialogButton label="Enter the new one" title="Change uploads">
            {(close) => <UploadsForm identity={identity} view={view} onClose={close} />}
          </DialogButton>
        )}
      </div>
    </>
  );
}
