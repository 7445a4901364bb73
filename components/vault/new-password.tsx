import { useState, type ComponentProps, type ReactNode } from 'react';
import { LogbookError } from '@/lib/data/error';
import { MIN_PASSWORD_LENGTH } from '@/lib/protocol/options';
import { TextField } from '../primitives/fields';
import { Form } from '../primitives/form';

interface NewPasswordProps extends Omit<ComponentProps<typeof Form>, 'onSubmit'> {
  onSubmit: (password: string) => unknown;
}

/** A form that ends with a new password, typed twice. */
export function NewPasswordForm({ onSubmit, children, ...form }: NewPasswordProps): ReactNode {
  const [password, setPassword] = useState('');
  const [repeated, setRepeated] = useState('');

  function submit(): unknown {
    if (password.length < MIN_PASSWORD_LENGTH) {
      throw new LogbookError(
        'weak_password',
        `The password needs at least ${MIN_PASSWORD_LENGTH} characters.`,
      );
    }
    if (password !== repeated)
      throw new LogbookError('invalid_request', 'The two passwords differ.');
    return onSubmit(password);
  }

  return (
    <Form {...form} onSubmit={submit}>
      {children}
      <TextField
        label="New password"
        type="password"
        hint={`At least ${MIN_PASSWORD_LENGTH} characters. Several unrelated words work well.`}
        value={password}
        onChange={setPassword}
        autoFocus={!children}
        required
      />
      <TextField
        label="Repeat the password"
        type="password"
        value={repeated}
        onChange={setRepeated}
        required
      />
    </Form>
  );
}
