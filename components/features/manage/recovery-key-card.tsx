import { LifeBuoy, NotebookPen } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ChangeButton } from '../../pieces/changes/change-button';
import { ChangeForm, type ChangeProps } from '../../pieces/changes/change-form';
import { Checkbox } from '../../primitives/fields';
import { Card } from '../../primitives/layout';
import { ExportKeyButton } from '../../pieces/secrets/export-key-button';
import { PaperForm } from './paper-keys-card';

export function RecoveryKeyCard({ identity }: { identity: IdentityDetail }): ReactNode {
  const {
    id,
    recoveryCustody,
    control: { recoveryCommitment },
  } = identity;
  if (recoveryCommitment === null) return null;
  const isOnPaper = recoveryCustody === 'paper';
  return (
    <Card
      title="Recovery key"
      about={`It overrides a stolen or lost update key, and it alone can deactivate. It is ${isOnPaper ? 'not in this wallet' : 'in this wallet'}.`}
      actions={
        <ExportKeyButton
          name="the recovery key"
          request={{ id, key: recoveryCommitment }}
          isOnPaper={isOnPaper}
        />
      }
    >
      <div className="row">
        <ChangeButton
          identity={identity}
          recovers
          overridesDraft
          label="Recover"
          icon={LifeBuoy}
          form={(props) => <RecoverForm {...props} />}
        />
        <ChangeButton
          identity={identity}
          recovers
          label="Put only the recovery key on paper"
          icon={NotebookPen}
          form={(props) => <PaperForm {...props} recoveryOnly />}
        />
      </div>
    </Card>
  );
}

function RecoverForm(props: ChangeProps): ReactNode {
  const [afresh, setAfresh] = useState(false);
  return (
    <ChangeForm {...props} edits={[{ type: 'recover', afresh }]}>
      <p className="muted">
        This replaces every key of yours, and overrides any update that is waiting. If the wallet
        itself was stolen, go to "My keys were exposed" in Settings first.
      </p>
      <Checkbox
        label="Start from an empty document"
        hint="Drops every service and other key. Choose it if someone else may have changed the DID."
        value={afresh}
        onChange={setAfresh}
      />
    </ChangeForm>
  );
}
