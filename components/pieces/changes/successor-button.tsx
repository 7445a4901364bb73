import { useState, type ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import type { OverridableCode } from '@/lib/protocol/overrides';
import { callWallet } from '@/lib/protocol/wallet-client';
import type { ChangeProps } from './change-form';
import { OverridableForm } from '../overrides/overrides';
import { AddressField } from '../did/address-field';
import { DialogButton, type Opener } from '../../primitives/dialog';
import { TextField } from '../../primitives/fields';
import { navigate } from '../../store/route';

export function SuccessorButton({
  identity,
  kind,
}: {
  identity: IdentityDetail;
  kind?: Opener['kind'];
}): ReactNode {
  return (
    <DialogButton label="Create a successor" kind={kind}>
      {(close) => <SuccessorForm identity={identity} onClose={close} />}
    </DialogButton>
  );
}

function SuccessorForm({ identity, onClose }: ChangeProps): ReactNode {
  const [name, setName] = useState(identity.name);
  const [address, setAddress] = useState('');
  const create = async (despite: OverridableCode[]): Promise<void> =>
    navigate(
      'did',
      (await callWallet('identity.create', { name, address, succeeds: identity.id, despite })).id,
    );
  return (
    <OverridableForm submitLabel="Create" onSubmit={create} onCancel={onClose}>
      <p>
        {identity.status === 'taken'
          ? 'A new did:webvh 1.0 DID takes over this document as you last had it, with keys of its own. It does not name this DID.'
          : 'A new did:webvh 1.0 DID takes over this document, adds keys of its own, and names this DID as an alias. This DID stays as it is.'}
      </p>
      <TextField label="Name" value={name} onChange={setName} required />
      <AddressField label="Web address" value={address} onChange={setAddress} />
    </OverridableForm>
  );
}
