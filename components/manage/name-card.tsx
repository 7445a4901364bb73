import { Pencil } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { callWallet } from '@/lib/protocol/wallet-client';
import type { ChangeProps } from '../changes/change-form';
import { DialogButton } from '../primitives/dialog';
import { TextField } from '../primitives/fields';
import { Form } from '../primitives/form';
import { Card } from '../primitives/layout';

export function NameCard({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <Card
      title="Name"
      about="What this wallet calls the DID. It is never published."
      actions={
        <DialogButton label="Rename" icon={Pencil}>
          {(close) => <RenameForm identity={identity} onClose={close} />}
        </DialogButton>
      }
    />
  );
}

function RenameForm({ identity, onClose }: ChangeProps): ReactNode {
  const [name, setName] = useState(identity.name);
  return (
    <Form
      submitLabel="Save"
      onSubmit={() => callWallet('identity.rename', { id: identity.id, name }).then(onClose)}
      onCancel={onClose}
    >
      <TextField label="Name" value={name} onChange={setName} required />
    </Form>
  );
}
