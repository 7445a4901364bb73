import { useState, type ReactNode } from 'react';
import { DialogButton } from '../../primitives/dialog';
import { PasswordField } from '../../primitives/fields';
import { Form } from '../../primitives/form';

interface PasswordButtonProps {
  label: string;
  action: (password: string) => Promise<unknown>;
  /** Says what the action does. */
  children: string;
}

/** Asks for the password again before it acts. */
export function PasswordButton(props: PasswordButtonProps): ReactNode {
  return (
    <DialogButton label={props.label}>
      {(close) => <PasswordForm {...props} onClose={close} />}
    </DialogButton>
  );
}

function PasswordForm({
  action,
  onClose,
  children,
}: PasswordButtonProps & { onClose: () => void }): ReactNode {
  const [password, setPassword] = useState('');
  return (
    <Form submitLabel="Confirm" onSubmit={() => action(password).then(onClose)} onCancel={onClose}>
      <p>{children}</p>
      <PasswordField value={password} onChange={setPassword} />
    </Form>
  );
}
