import { useState, type ReactNode } from 'react';
import { PasswordField } from '../../primitives/fields';
import { Form } from '../../primitives/form';

interface RevealFormProps<Secret> {
  submitLabel: string;
  reveal: (password: string) => Promise<Secret>;
  show: (secret: Secret) => ReactNode;
  onClose: () => void;
  children: ReactNode;
}

/** Asks for the password again, then shows a secret. */
export function RevealForm<Secret>({
  submitLabel,
  reveal,
  show,
  onClose,
  children,
}: RevealFormProps<Secret>): ReactNode {
  const [password, setPassword] = useState('');
  const [secret, setSecret] = useState<Secret>();
  if (secret !== undefined)
    return (
      <Form key="shown" submitLabel="Done" onSubmit={onClose}>
        {show(secret)}
      </Form>
    );
  return (
    <Form
      key="ask"
      submitLabel={submitLabel}
      onSubmit={async () => setSecret(await reveal(password))}
      onCancel={onClose}
    >
      {children}
      <PasswordField value={password} onChange={setPassword} />
    </Form>
  );
}
