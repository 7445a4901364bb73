import { useState, type ReactNode } from 'react';
import { TextField } from './fields';
import { Form } from './form';

interface NameFormProps {
  initial: string;
  submitLabel: string;
  onSubmit: (name: string) => Promise<unknown>;
  onClose: () => void;
}

export function NameForm({ initial, submitLabel, onSubmit, onClose }: NameFormProps): ReactNode {
  const [name, setName] = useState(initial);
  return (
    <Form
      submitLabel={submitLabel}
      onSubmit={() => onSubmit(name).then(onClose)}
      onCancel={onClose}
    >
      <TextField
        label="Name"
        hint="For you alone. It is never published."
        value={name}
        onChange={setName}
        required
      />
    </Form>
  );
}
