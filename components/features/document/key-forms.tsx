import { useState, type ReactNode } from 'react';
import type { KeyType } from '@/lib/crypto/key-types';
import type { Capabilities } from '@/lib/did/method/capabilities';
import { RELATIONSHIP_WORDS, type Relationship } from '@/lib/did/document/relationships';
import type { KeyView } from '@/lib/protocol/api/identities';
import type { EditInput } from '@/lib/protocol/edits';
import { ChangeForm, type ChangeProps } from '../../pieces/changes/change-form';
import { Checkbox, Select, TextArea, TextField } from '../../primitives/fields';

const OUTSIDE = 'A public key held elsewhere';

function usesFor(type: KeyType | typeof OUTSIDE | undefined, can: Capabilities): Relationship[] {
  if (type === 'X25519') return ['keyAgreement'];
  return can.relationships.filter((use) => type !== 'Ed25519' || use !== 'keyAgreement');
}

export function AddKeyForm(props: ChangeProps): ReactNode {
  const { capabilities } = props.identity;
  const { keyTypes, authenticationUpdates } = capabilities;
  const [keyType, setKeyType] = useState<KeyType | typeof OUTSIDE>(keyTypes[0] ?? OUTSIDE);
  const [publicKey, setPublicKey] = useState('');
  const [name, setName] = useState('');
  const [relationships, setRelationships] = useState<Relationship[]>([
    authenticationUpdates ? 'assertionMethod' : 'authentication',
  ]);
  const edit: EditInput =
    keyType === OUTSIDE
      ? { type: 'addOutsideKey', publicKey, relationships, name }
      : { type: 'addKey', keyType, relationships, name };

  function chooseType(chosen: typeof keyType): void {
    const possible = usesFor(chosen, capabilities);
    const kept = relationships.filter((use) => possible.includes(use));
    setKeyType(chosen);
    setRelationships(kept.length > 0 ? kept : possible.slice(0, 1));
  }

  return (
    <ChangeForm {...props} edits={[edit]}>
      <Select label="Type" options={[...keyTypes, OUTSIDE]} value={keyType} onChange={chooseType} />
      {keyType === OUTSIDE && (
        <TextArea
          label="Public key"
          hint="A multikey, a did:key or a JWK."
          rows={2}
          value={publicKey}
          onChange={setPublicKey}
          required
        />
      )}
      <UsesField
        possible={usesFor(keyType, capabilities)}
        value={relationships}
        onChange={setRelationships}
      />
      <TextField label="Id (optional)" placeholder="laptop" value={name} onChange={setName} />
    </ChangeForm>
  );
}

export function KeyUsesForm({ shown, ...props }: ChangeProps & { shown: KeyView }): ReactNode {
  const [relationships, setRelationships] = useState(shown.relationships);
  const possible = [
    ...new Set([...usesFor(shown.type, props.identity.capabilities), ...shown.relationships]),
  ];
  return (
    <ChangeForm {...props} edits={[{ type: 'setRelationships', id: shown.id, relationships }]}>
      <UsesField possible={possible} value={relationships} onChange={setRelationships} />
    </ChangeForm>
  );
}

interface UsesFieldProps {
  possible: Relationship[];
  value: Relationship[];
  onChange: (uses: Relationship[]) => void;
}

function UsesField({ possible, value, onChange }: UsesFieldProps): ReactNode {
  return (
    <fieldset>
      <legend>Use it for</legend>
      {possible.map((use) => (
        <Checkbox
          key={use}
          label={`${RELATIONSHIP_WORDS[use]} (${use})`}
          value={value.includes(use)}
          onChange={(isOn) =>
            onChange(possible.filter((other) => (other === use ? isOn : value.includes(other))))
          }
        />
      ))}
    </fieldset>
  );
}
