import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ChangeButton } from '../changes/change-button';
import { RemoveDidButton } from '../custody/remove-did-button';
import { Card, Item } from '../primitives/layout';

export function EndingCard({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <Card title="Ending">
      <ul className="items">
        {identity.capabilities.deactivation && (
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
        <Item
          title="Remove it from this wallet"
          about="The DID itself is not affected."
          actions={<RemoveDidButton id={identity.id} label="Remove" />}
        />
      </ul>
    </Card>
  );
}
