import { useState, type ComponentProps, type ReactNode } from 'react';
import { LogbookError } from '@/lib/data/error';
import { PasswordField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { loadRating, PasswordMeter } from './password-meter';

interface NewPasswordProps extends Omit<ComponentProps<typeof Form>, 'onSubmit'> {
  onSubmit: (password: string) => unknown;
}

/** A form that ends with a new password, typed twice. */
export function NewPasswordForm({ onSubmit, children, ...form }: NewPasswordProps): ReactNode {
  const [password, setPassword] = useState('');
  const [repeated, setRepeated] = useState('');

  async function submit(): Promise<unknown> {
    const rate = await loadRating();
    if (!rate(password).isAcceptable) {
      throw new LogbookError(
        'weak_password',
        'That password was too easy to guess. Anyone who copies the wallet or a backup can try passwords without limit.',
      );
    }
    if (password !== repeated)
      throw new LogbookError('invalid_request', 'The two passwords differ.');
    return onSubmit(password);
  }

  return (
    <Form {...form} onSubmit={submit}>
      {children}
      <PasswordField
        label="New password"
        hint={<PasswordMeter password={password} />}
        value={password}
        onChange={setPassword}
        autoFocus={!children}
      />
      <PasswordField label="Repeat the password" value={repeated} onChange={setRepeated} />
    </Form>
  );
}
