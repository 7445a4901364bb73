import type { ReactNode } from 'react';
import { usesPreRotation } from '@/lib/did/log/version';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ChangeButton } from '../../pieces/changes/change-button';
import { RemoveDidButton } from '../../pieces/custody/remove-did-button';
import { Card, Item } from '../../primitives/layout';

export function EndingCard({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <Card title="Ending">
      <ul className="items">
        {identity.capabilities.deactivation && !identity.isRetired && (
          <Item
            title="Deactivate the DID"
            about={
              identity.deactivated
                ? 'This DID is deactivated.'
                : 'A last entry tells everyone that the DID is no longer in use.'
            }
            actions={
              <ChangeButton
                identity={identity}
                kind="danger"
                label="Deactivate"
                edit={{ type: 'deactivate' }}
              />
            }
          />
        )}
        {identity.capabilities.retirement && !identity.deactivated && (
          <RetireItem identity={identity} />
        )}
        <Item
          title="Remove it from this wallet"
          about="The DID itself is not affected."
          actions={<RemoveDidButton id={identity.id} label="Remove" />}
        />
      </ul>
    </Card>
  );
}

function RetireItem({ identity }: { identity: IdentityDetail }): ReactNode {
  const takesTwo = usesPreRotation(identity.control);
  return (
    <Item
      title="Retire the DID"
      about={
        identity.isRetired
          ? 'This DID is retired. It resolves, and can never change.'
          : `It goes on resolving, and can never change again.${takesTwo ? ' With pre-rotation on, this takes two changes.' : ''}`
      }
      actions={
        <ChangeButton
          identity={identity}
          kind={takesTwo ? 'plain' : 'danger'}
          label={takesTwo ? 'Prepare to retire' : 'Retire'}
          edit={{ type: 'retire' }}
        />
      }
    />
  );
}
