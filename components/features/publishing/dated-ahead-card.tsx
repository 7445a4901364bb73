import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { callWallet } from '@/lib/protocol/wallet-client';
import { CalendarClock } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ChangeProps } from '../../pieces/changes/change-form';
import { ReviewedForm } from '../../pieces/changes/reviewed-form';
import { SuccessorButton } from '../../pieces/changes/successor-button';
import { ConfirmButton } from '../../primitives/confirm-button';
import { DialogButton } from '../../primitives/dialog';
import { TextArea } from '../../primitives/fields';
import { Card } from '../../primitives/layout';
import { usePublishableId } from '../../pieces/publishing/use-publishable-id';

export function DatedAheadCard({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <Card
      title="Entries are dated in the future"
      about="Either a clock was fast when they were signed, or this computer's is slow now. Check it first."
    >
      <div className="row">
        <DialogButton
          kind="primary"
          icon={CalendarClock}
          label="Sign them again"
          title="Sign again with the present time"
        >
          {(close) => <RedateForm identity={identity} onClose={close} />}
        </DialogButton>
        {!identity.hasDraft && (
          <ConfirmButton
            label="Drop them"
            title="Drop the entries that are dated in the future"
            confirmLabel="Drop the entries"
            action={() =>
              callWallet('dates.discard', { id: identity.id, versionId: identity.versionId })
            }
          >
            <p>
              What they changed is undone, and their keys are gone. This works only for entries that
              the host has never had.
            </p>
          </ConfirmButton>
        )}
        <SuccessorButton identity={identity} kind="quiet" />
      </div>
    </Card>
  );
}

function RedateForm({ identity, onClose }: ChangeProps): ReactNode {
  const { id } = identity;
  const [paperPhrase, setPaperPhrase] = useState('');
  return (
    <ReviewedForm
      publishes={usePublishableId(identity, [])}
      isOnPaper={false}
      review={({ despite }) => callWallet('dates.review', { id, paperPhrase, despite })}
      sign={({ despite }, { digest }) =>
        callWallet('dates.sign', { id, paperPhrase, despite, digest })
      }
      onClose={onClose}
    >
      <TextArea
        label="Paper phrase, if one signed any of these entries"
        hint="Leave an empty line between several. None is stored."
        value={paperPhrase}
        onChange={setPaperPhrase}
      />
    </ReviewedForm>
  );
}
