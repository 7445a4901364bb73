import { Pencil } from 'lucide-react';
import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { callWallet } from '@/lib/protocol/wallet-client';
import { DialogButton } from '../../primitives/dialog';
import { Card } from '../../primitives/layout';
import { NameForm } from '../../primitives/name-form';

export function NameCard({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <Card
      title="Name"
      about="What this wallet calls the DID. It is never published."
      actions={
        <DialogButton label="Rename" icon={Pencil}>
          {(close) => (
            <NameForm
              initial={identity.name}
              submitLabel="Save"
              onSubmit={(name) => callWallet('identity.rename', { id: identity.id, name })}
              onClose={close}
            />
          )}
        </DialogButton>
      }
    />
  );
}
