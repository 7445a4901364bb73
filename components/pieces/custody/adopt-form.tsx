import { useState, type ReactNode } from 'react';
import type { DidWebView } from '@/lib/protocol/api/custody';
import { TextField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { useOverrides } from '../overrides/overrides';
import { createFromDidWeb, DidWebSummary } from './did-web-summary';

interface AdoptFormProps {
  found: DidWebView;
  onDone: (id: string) => void;
  onCancel: () => void;
}

export function AdoptForm({ found, onDone, onCancel }: AdoptFormProps): ReactNode {
  const [name, setName] = useState(new URL(found.url).hostname.slice(0, 80));
  const { despite, attempt, questions } = useOverrides();

  async function adopt(): Promise<void> {
    const created = await attempt(createFromDidWeb({ name, adopts: found.file, despite }));
    if (created) onDone(created.id);
  }

  return (
    <Form submitLabel="Give it a history" onSubmit={adopt} cancelLabel="Back" onCancel={onCancel}>
      <DidWebSummary found={found} />
      <TextField
        label="Name"
        hint="For you alone. It is never published."
        value={name}
        onChange={setName}
        required
      />
      {questions}
    </Form>
  );
}
