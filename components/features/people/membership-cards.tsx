import { Copy, Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import type { JoinRequestView } from '@/lib/protocol/api/people';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ChangeButton } from '../../pieces/changes/change-button';
import { ChangeForm } from '../../pieces/changes/change-form';
import { Sentences } from '../../pieces/history/sentences';
import { ActionButton } from '../../primitives/action-button';
import { Button } from '../../primitives/button';
import { Card } from '../../primitives/layout';
import { saveFile } from '../../primitives/save-file';
import { useQuery } from '../../store/use-query';
import { JoinCode } from './join-code';

/** What the user has to know or do as one of several people. */
export function MembershipCards({ identity }: { identity: IdentityDetail }): ReactNode {
  const { id, did, name, membership, overtaken } = identity;
  const { request } = { ...useQuery('people.get', membership === 'asked' ? { id } : null).data };
  return (
    <>
      {request && <RequestCard id={id} request={request} />}
      {request === null && (
        <Card
          title="Your request is no longer safe"
          about="Its keys come from a phrase that was exposed. Tell whoever has it not to use it."
        >
          <ActionButton kind="primary" action={() => callWallet('join.ask', { did, name })}>
            Make a new request
          </ActionButton>
        </Card>
      )}
      {membership === 'removed' && (
        <Card
          title="You no longer have a part in this DID"
          about="You have left it, or were removed. This wallet can neither change it nor sign as it. You can remove it under Manage."
        />
      )}
      {overtaken && (
        <Card
          title="Your change is not in the log"
          about="Another entry was published first. You can make the same change on top of it."
        >
          <div className="panel">
            <Sentences sentences={overtaken.sentences} />
          </div>
          <div className="row">
            <ChangeButton
              identity={identity}
              kind="primary"
              label="Make it again"
              form={(props) => <ChangeForm {...props} edits={overtaken.edits} />}
            />
            <ActionButton kind="quiet" action={() => callWallet('overtaken.drop', { id })}>
              Let it go
            </ActionButton>
          </div>
        </Card>
      )}
    </>
  );
}

function RequestCard({
  id,
  request: { text, code },
}: {
  id: string;
  request: JoinRequestView;
}): ReactNode {
  return (
    <Card
      title="Send your request"
      about='Your colleague opens it with "Add a colleague", under Manage. Once they have published, check the host.'
    >
      <JoinCode code={code} />
      <div className="row">
        <Button
          kind="primary"
          icon={Download}
          onClick={() => saveFile('join-request.txt', `${text}\n`)}
        >
          Download the request
        </Button>
        <ActionButton icon={Copy} action={() => navigator.clipboard.writeText(text)}>
          Copy the request
        </ActionButton>
        <ActionButton kind="quiet" action={() => callWallet('host.check', { id })}>
          Check the host
        </ActionButton>
      </div>
    </Card>
  );
}
