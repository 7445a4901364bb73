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
  // A registry takes nothing but further entries, so the log that it shows cannot be overwritten.
  const isRegistry = view.uploads?.protocol === 'registry';
  const losses = view.losses.filter(
    ({ kind, isAgreed }) => !isAgreed && (kind === 'unread' || !isRegistry),
  );
  if (losses.length === 0) return null;
  const isAllUnread = losses.every(({ kind }) => kind === 'unread');
  const marks = losses.map(({ mark }) => mark);
  return (
    <Card
      title={
        isAllUnread
          ? 'Publishing may replace files that Logbook cannot read'
          : 'Publishing would replace files that Logbook did not write'
      }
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
          <p>
            {isAllUnread
              ? 'If a file is there, it may be lost the next time that you publish.'
              : 'The next time that you publish, this is lost:'}
          </p>
          <Sentences sentences={losses.flatMap(({ sentences }) => sentences)} />
          {losses.some(({ kind }) => kind === 'log') && (
            <p>Anyone who has seen the log that is there now will notice a fork.</p>
          )}
        </ConfirmButton>
      </div>
    </Card>
  );
}
