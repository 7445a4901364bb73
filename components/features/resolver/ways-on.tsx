import { useState, type ReactNode } from 'react';
import type { Findings } from '@/lib/protocol/api/resolver';
import { ActionButton } from '../../primitives/action-button';
import { TextField } from '../../primitives/fields';
import { Form } from '../../primitives/form';

export interface Retry {
  forgets?: boolean;
  watcher?: string;
}

interface Props {
  findings: Findings;
  onRetry: (retry: Retry) => Promise<void>;
}

const CHANGED_CODES = ['history_conflict', 'history_forked', 'history_shrank'];

/** What a user can do when a host contradicts what was seen, or is gone. */
export function WaysOn({ findings, onRetry }: Props): ReactNode {
  const [watcher, setWatcher] = useState('');
  const { error, warnings, mayAskWatcher } = findings;
  if ([error, ...warnings].some((problem) => problem && CHANGED_CODES.includes(problem.code)))
    return (
      <div className="card">
        <p>
          Take the host's history only if the DID's owner has confirmed it in some other way than
          through this host.
        </p>
        <div className="row">
          <ActionButton action={() => onRetry({ forgets: true })}>
            Forget what was seen, and resolve again
          </ActionButton>
        </div>
      </div>
    );
  if (!mayAskWatcher) return null;
  return (
    <details className="card">
      <summary>Ask a watcher instead</summary>
      <Form submitLabel="Ask the watcher" onSubmit={() => onRetry({ watcher })}>
        <TextField
          label="Watcher"
          hint="A service that keeps copies of logs. Its copy is verified, but may be out of date."
          placeholder="https://watcher.example"
          value={watcher}
          onChange={setWatcher}
        />
      </Form>
    </details>
  );
}
