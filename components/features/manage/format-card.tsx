import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ChangeButton } from '../../pieces/changes/change-button';
import { formatName } from '../../pieces/did/format-name';
import { Card } from '../../primitives/layout';
import { SuccessorButton } from '../../pieces/changes/successor-button';

export function FormatCard({ identity }: { identity: IdentityDetail }): ReactNode {
  const { format, profile, upgradesTo, capabilities } = identity;
  return (
    <Card
      title="Format"
      about={`This DID is in ${formatName(format)}${capabilities.writable ? '' : ', which Logbook reads but does not write'}.`}
    >
      {profile && (
        <p>
          Logbook keeps it within {profile.name}, which is {profile.about} A successor has none of
          these limits, and is not for that registry.
        </p>
      )}
      <div className="row">
        {upgradesTo && (
          <ChangeButton
            identity={identity}
            label={`Upgrade to ${formatName(upgradesTo)}`}
            edit={{ type: 'upgrade' }}
          />
        )}
        <SuccessorButton identity={identity} />
      </div>
    </Card>
  );
}
