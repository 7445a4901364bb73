import { useState, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Checkbox, TextField } from '../primitives/fields';
import { Form } from '../primitives/form';
import { AddressField } from './address-field';

interface CreateIdentityProps {
  onCreated: (id: string) => void;
  onCancel: () => void;
}

export function CreateIdentity({ onCreated, onCancel }: CreateIdentityProps): ReactNode {
  const [name, setName] = useState('');
  const [address, setAddress] = useState('');
  const [preRotation, setPreRotation] = useState(true);
  const [portable, setPortable] = useState(true);

  async function create(): Promise<void> {
    const { id } = await callWallet('identity.create', { name, address, preRotation, portable });
    onCreated(id);
  }

  return (
    <Form submitLabel="Create" onSubmit={create} onCancel={onCancel}>
      <TextField
        label="Name"
        hint="For you alone. It is never published."
        value={name}
        onChange={setName}
        autoFocus
        required
      />
      <AddressField label="Web address" value={address} onChange={setAddress} />
      <details>
        <summary>Advanced</summary>
        <div className="stack">
          <Checkbox
            label="Pre-rotation"
            hint="Each entry commits to the only key that can sign the next."
            value={preRotation}
            onChange={setPreRotation}
          />
          <Checkbox
            label="Portable"
            hint="The DID can move to another address. This cannot be turned on later."
            value={portable}
            onChange={setPortable}
          />
        </div>
      </details>
    </Form>
  );
}
