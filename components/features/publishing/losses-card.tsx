import type { ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Sentences } from '../../pieces/history/sentences';
import { ActionButton } from '../../primitives/action-button';
import { ConfirmButton } from '../../primitives/confirm-button';
import { Copyable } from '../../primitives/copyable';
import { Card } from '../../primitives/layout';
import type { PublishingProps } from '../../pieces/publishing/publishing-props';

/** What publishing would destroy on the host. Nothing is uploaded or downloaded until the user agrees. */
export function LossesCard({ identity, view }: PublishingProps): ReactNode {
  const { id, capabilities } = identity;
  // A file that could not be read holds up only an upload that Logbook makes itself.
  const losses = view.losses.filter(
    ({ kind, isAgreed }) => !isAgreed && (kind !== 'unread' || view.uploads),
  );
  // A registry takes nothing but further entries.
  if (losses.length === 0 || view.uploads?.protocol === 'registry') return null;
  const marks = losses.map(({ mark }) => mark);
  return (
    <Card
      title="Publishing would replace files that Logbook did not write"
      about="Keep a copy of each if you may need it. Logbook keeps none."
    >
      {losses.map(({ url, mark, sentences }) => (
        <div key={mark} className="panel">
          <Copyable text={url} what="the file's URL" isWhole />
          <Sentences sentences={sentences} />
        </div>
      ))}
      <div className="row">
        {capabilities.whois && losses.some(({ kind }) => kind === 'credentials') && (
          <ActionButton kind="primary" action={() => callWallet('whois.adopt', { id })}>
            Go on showing these credentials
          </ActionButton>
        )}
        <ConfirmButton
          key={marks.join()}
          label="Overwrite the host"
          confirmLabel="Allow it"
          action={() => callWallet('host.allowOverwrite', { id, marks })}
        >
          <p>The next time that you publish, this is lost:</p>
          <Sentences sentences={losses.flatMap(({ sentences }) => sentences)} />
          {losses.some(({ kind }) => kind === 'log') && (
            <p>Anyone who has seen the log that is there now will notice a fork.</p>
          )}
        </ConfirmButton>
      </div>
    </Card>
  );
}
