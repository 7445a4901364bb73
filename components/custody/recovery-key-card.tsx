import { LifeBuoy, NotebookPen } from 'lucide-react';
import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ChangeButton } from '../changes/change-button';
import { ChangeForm } from '../changes/change-form';
import { Card } from '../primitives/layout';
import { ExportKeyButton } from './export-key-button';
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
          label="Recover"
          icon={LifeBuoy}
          form={(props) => (
            <ChangeForm {...props} edits={[{ type: 'recover' }, { type: 'rotateKeys' }]} />
          )}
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
