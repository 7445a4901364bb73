import { useState, type ReactNode } from 'react';
import { RIGHTS, type Right } from '@/lib/protocol/rights';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ChangeForm, type ChangeProps } from '../../pieces/changes/change-form';
import { Checkbox, TextField } from '../../primitives/fields';
import { FileField, NOTHING } from '../../primitives/file-field';
import { Form } from '../../primitives/form';
import { JoinCode } from './join-code';

const RIGHT_FIELDS: Record<Right, { label: string; hint: string }> = {
  change: {
    label: 'Change the DID',
    hint: 'That is everything, including removing you. They also need the password of the host, to publish.',
  },
  documents: { label: 'Sign documents', hint: 'And issue credentials, as this DID.' },
  signIn: { label: 'Sign in', hint: 'To websites, as this DID.' },
  witness: { label: 'Witness', hint: "Each change then needs a second person's approval." },
};

/** Opens a colleague's request to join. */
export function AdmitForm(props: ChangeProps): ReactNode {
  const { id, capabilities } = props.identity;
  const [request, setRequest] = useState(NOTHING);
  const [code, setCode] = useState<string>();
  const [name, setName] = useState('');
  const [rights, setRights] = useState<Right[]>([]);

  if (code === undefined) {
    const open = async (): Promise<void> =>
      setCode((await callWallet('join.read', { id, request: request.text })).code);
    return (
      <Form submitLabel="Continue" onSubmit={open} onCancel={props.onClose}>
        <FileField
          label="Their request"
          hint='Your colleague makes it in their own Logbook, with "Restore or import", then "Ask to join".'
          value={request}
          onChange={setRequest}
        />
      </Form>
    );
  }
  return (
    <ChangeForm {...props} edits={[{ type: 'admit', request: request.text, name, rights }]}>
      <JoinCode code={code} />
      <TextField
        label="Their name"
        hint="For you alone. It is never published."
        value={name}
        onChange={setName}
        required
      />
      <h3>They may</h3>
      {RIGHTS.filter((right) => right !== 'witness' || capabilities.witnesses).map((right) => (
        <Checkbox
          key={right}
          {...RIGHT_FIELDS[right]}
          value={rights.includes(right)}
          onChange={(isOn) =>
            setRights(isOn ? [...rights, right] : rights.filter((each) => each !== right))
          }
        />
      ))}
    </ChangeForm>
  );
}
