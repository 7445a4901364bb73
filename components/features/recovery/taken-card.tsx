import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ImportForm } from '../../pieces/custody/import-form';
import { NewPhraseButtons } from './retire-phrase-forms';
import { SuccessorButton } from '../../pieces/changes/successor-button';
import { Button } from '../../primitives/button';
import { DialogButton } from '../../primitives/dialog';
import { Card } from '../../primitives/layout';
import { Notice } from '../../primitives/notice';
import { IS_POPUP, openInTab } from '../../store/route';
import { useQuery } from '../../store/use-query';

/** For a DID that its owner can no longer change. */
export function TakenCard({ identity }: { identity: IdentityDetail }): ReactNode {
  const { id, deactivated, capabilities } = identity;
  const needsNewPhrase = useQuery('exposure.ofDid', { id }).data?.theft?.needsNewPhrase ?? true;
  const notice = (
    <Notice tone="danger">
      {deactivated
        ? 'Someone else has deactivated this DID, and that cannot be undone.'
        : 'Someone else can now change this DID, and you cannot. They can sign as it, too.'}
    </Notice>
  );
  if (IS_POPUP)
    return (
      <Card title="This DID is lost">
        {notice}
        <div className="row">
          <Button kind="primary" onClick={() => openInTab('did', id)}>
            See what is still possible
          </Button>
        </div>
      </Card>
    );
  return (
    <Card title="This DID is lost">
      {notice}
      <h3>What is still possible</h3>
      <ol className="recovery">
        {capabilities.hosted && (
          <li>
            <h3>Take the log off the host</h3>
            <p>
              Change the host's password or token, then delete the log, and any did.json beside it.
              The DID then stops resolving there. Resolvers may trust their cached copy for a while,
              and watchers keep theirs.
            </p>
          </li>
        )}
        <li>
          <h3>Tell those who rely on it</h3>
          <p>
            Reach sites and holders by a way that they already trust. Ask them to accept nothing new
            from this DID.
          </p>
        </li>
        <li>
          <div className="stack snug">
            <h3>Start a successor</h3>
            <p>
              It keeps your services, and has none of the old keys and none of the thief's changes.
              {needsNewPhrase && ' First move to a recovery phrase that the thief does not have.'}
            </p>
            {needsNewPhrase ? (
              <NewPhraseButtons />
            ) : (
              <div className="row">
                <SuccessorButton identity={identity} kind="primary" />
              </div>
            )}
          </div>
        </li>
      </ol>
      {!deactivated && (
        <div className="row">
          <DialogButton
            kind="quiet"
            label="I have its key on paper or elsewhere"
            title="Import keys"
          >
            {(close) => <ImportForm id={id} onDone={close} onCancel={close} />}
          </DialogButton>
        </div>
      )}
    </Card>
  );
}
