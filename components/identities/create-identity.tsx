import { useState, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { FreshPhrase, PaperPhraseAdvice } from '../custody/fresh-phrase';
import { Checkbox, TextField } from '../primitives/fields';
import { Form } from '../primitives/form';
import { WriteDownPhrase } from '../vault/write-down-phrase';
import { policyOf, WitnessPolicyFields } from '../witnessing/witness-policy-fields';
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

  const [twin, setTwin] = useState(false);
  const [typedPolicy, setTypedPolicy] = useState({ witnesses: '', threshold: '1' });

  const [isOnPaper, setOnPaper] = useState(false);
  const [needsPhrase, setNeedsPhrase] = useState(false);

  async function create(paperPhrase?: string): Promise<void> {
    const witnessPolicy = policyOf(typedPolicy);
    const { id } = await callWallet('identity.create', {
      name,
      address,
      preRotation,
      portable,
      twin,
      witnessPolicy,
      paperPhrase,
    });
    onCreated(id);
  }

  async function askForPhrase(): Promise<void> {
    await callWallet('address.preview', { address });
    setNeedsPhrase(true);
  }

  if (needsPhrase) {
    return (
      <FreshPhrase>
        {(phrase) => (
          <WriteDownPhrase
            phrase={phrase}
            submitLabel="Create"
            onConfirmed={() => create(phrase)}
            onCancel={() => setNeedsPhrase(false)}
          >
            <PaperPhraseAdvice />
          </WriteDownPhrase>
        )}
      </FreshPhrase>
    );
  }
  return (
    <Form
      submitLabel={isOnPaper ? 'Continue' : 'Create'}
      onSubmit={isOnPaper ? askForPhrase : create}
      onCancel={onCancel}
    >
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
            label="Keep the update keys on paper"
            hint="A second phrase, never stored, is then needed for every change."
            value={isOnPaper}
            onChange={setOnPaper}
          />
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
          <Checkbox
            label="A did:web twin"
            hint="Also publishes did.json, for software that knows only did:web."
            value={twin}
            onChange={setTwin}
          />
          <WitnessPolicyFields value={typedPolicy} onChange={setTypedPolicy} />
          <p className="hint">
            Write {'{SCID}'} in the address to have the DID's own hash as a folder or subdomain.
          </p>
        </div>
      </details>
    </Form>
  );
}
