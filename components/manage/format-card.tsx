import { useState, type ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ChangeButton } from '../changes/change-button';
import type { ChangeProps } from '../changes/change-form';
import { AddressField } from '../identities/address-field';
import { formatName } from '../identities/format-name';
import { DialogButton } from '../primitives/dialog';
import { TextField } from '../primitives/fields';
import { Form } from '../primitives/form';
import { Card } from '../primitives/layout';
import { navigate } from '../store/route';

export function FormatCard({ identity }: { identity: IdentityDetail }): ReactNode {
  const { format, upgradesTo, capabilities } = identity;
  return (
    <Card
      title="Format"
      about={`This DID is in ${formatName(format)}${capabilities.writable ? '' : ', which Logbook reads but does not write'}.`}
    >
      <div className="row">
        {upgradesTo && (
          <ChangeButton
            identity={identity}
            label={`Upgrade to ${formatName(upgradesTo)}`}
            edit={{ type: 'upgrade' }}
          />
        )}
        <DialogButton label="Create a successor">
          {(close) => <SuccessorForm identity={identity} onClose={close} />}
        </DialogButton>
      </div>
    </Card>
  );
}

function SuccessorForm({ identity, onClose }: ChangeProps): ReactNode {
  const [name, setName] = useState(identity.name);
  const [address, setAddress] = useState('');
  const create = async (): Promise<void> =>
    navigate(
      'did',
      (await callWallet('identity.create', { name, address, succeeds: identity.id })).id,
    );
  return (
    <Form submitLabel="Create" onSubmit={create} onCancel={onClose}>
      <p>
        A new did:webvh 1.0 DID takes over this document, adds keys of its own, and names this DID
        as an alias. This DID stays as it is.
      </p>
      <TextField label="Name" value={name} onChange={setName} required />
      <AddressField label="Web address" value={address} onChange={setAddress} />
    </Form>
  );
}
