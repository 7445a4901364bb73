import { ShieldAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { count } from '@/lib/data/printable';
import type { ForeignEntries } from '@/lib/protocol/api/elsewhere';
import type { IdentitySummary } from '@/lib/protocol/api/identities';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Sentences } from '../../pieces/history/sentences';
import { Timeline } from '../../pieces/history/timeline';
import { ActionButton } from '../../primitives/action-button';
import { Button } from '../../primitives/button';
import { DialogButton } from '../../primitives/dialog';
import { Checkbox } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Card } from '../../primitives/layout';
import { Loaded } from '../../primitives/loaded';
import { Moment } from '../../primitives/moment';
import { Notice, Warnings } from '../../primitives/notice';
import { IS_POPUP, openInTab } from '../../store/route';
import { useQuery } from '../../store/use-query';

/** Entries that this wallet did not write, and the question whose they are. */
export function ForeignEntriesCard({ identity }: { identity: IdentitySummary }): ReactNode {
  const { id } = identity;
  return (
    <Loaded query={useQuery('elsewhere.get', { id })}>
      {(found) =>
        found && (
          <Card
            title={titleOf(found)}
            about={
              <>
                This wallet did not publish {found.total > 1 ? 'them' : 'it'}. Found on{' '}
                <Moment at={found.foundAt} />.
              </>
            }
          >
            {found.effects.map(({ words, isGrave }) => (
              <Notice key={words} tone={isGrave ? 'danger' : found.isNews ? 'info' : 'warning'}>
                {words}
              </Notice>
            ))}
            {IS_POPUP ? (
              <div className="row">
                <Button kind="primary" onClick={() => openInTab('did', id)}>
                  See what happened
                </Button>
              </div>
            ) : (
              // Should more entries come, a dialog that was opened for fewer closes.
              <Question key={found.digest} id={id} found={found} />
            )}
          </Card>
        )
      }
    </Loaded>
  );
}

function titleOf({ total, isNews, colleagues }: ForeignEntries): string {
  if (isNews) return colleagues === null ? 'The DID has been changed' : `Changed by ${colleagues}`;
  if (colleagues !== null) return `Was this change of control made by ${colleagues}?`;
  return total > 1 ? 'Were these changes yours?' : 'Was this change yours?';
}

interface QuestionProps {
  id: string;
  found: ForeignEntries;
}

function Question({ id, found }: QuestionProps): ReactNode {
  const { entries, total, displaced, evidence, digest, isNews, colleagues } = found;
  const isTheirs = isNews || colleagues !== null;
  return (
    <>
      <Timeline entries={entries} />
      {total > entries.length && entries.length > 0 && (
        <p className="muted">
          {count(total - entries.length, 'earlier entry is', 'earlier entries are')} not listed.
        </p>
      )}
      {displaced.length > 0 && (
        <>
          <h3>In their place, this wallet has</h3>
          <Timeline entries={displaced} />
        </>
      )}
      <div className="panel">
        <h3>What Logbook can tell</h3>
        <Sentences sentences={evidence} />
      </div>
      <div className="row">
        <DialogButton
          label={isTheirs ? 'It was not them' : 'Not mine'}
          kind={isNews ? 'quiet' : 'danger'}
          icon={ShieldAlert}
        >
          {(close) => <NotMineForm id={id} found={found} onClose={close} />}
        </DialogButton>
        {isNews && displaced.length === 0 ? (
          <ActionButton
            kind="primary"
            action={() => callWallet('elsewhere.answer', { id, digest, answer: { kind: 'mine' } })}
          >
            Take it in
          </ActionButton>
        ) : (
          <DialogButton
            label={isNews ? 'Take it in' : isTheirs ? 'It was them' : 'That was me'}
            kind={isNews ? 'primary' : undefined}
          >
            {(close) => <MineForm id={id} found={found} onClose={close} />}
          </DialogButton>
        )}
        {entries.length === 0 && (
          <ActionButton kind="quiet" action={() => callWallet('host.check', { id })}>
            Check the host
          </ActionButton>
        )}
      </div>
    </>
  );
}

type AnswerProps = QuestionProps & { onClose: () => void };

function MineForm({ id, found, onClose }: AnswerProps): ReactNode {
  const { digest, effects, ifMine, canOverwrite } = found;
  const answer = (keepsOwn: boolean): Promise<void> =>
    callWallet('elsewhere.answer', { id, digest, answer: { kind: 'mine', keepsOwn } }).then(
      onClose,
    );
  return (
    <Form
      submitLabel={found.displaced.length > 0 ? 'Take them, and drop my entries' : 'Take it in'}
      onSubmit={() => answer(false)}
      alternative={
        canOverwrite
          ? { label: "Keep this wallet's history", onSubmit: () => answer(true) }
          : undefined
      }
      onCancel={onClose}
    >
      <p>Say this only if you, or someone who shares this DID with you, made the change.</p>
      <Warnings messages={effects.flatMap(({ words, isGrave }) => (isGrave ? words : []))} />
      <Sentences sentences={ifMine} />
      {canOverwrite && (
        <p className="muted">
          If you keep this wallet's history, publishing replaces the host's, and anyone who has seen
          that will notice a fork.
        </p>
      )}
    </Form>
  );
}

function NotMineForm({ id, found, onClose }: AnswerProps): ReactNode {
  const { digest, entries, total, ifNotMine } = found;
  const [except, setExcept] = useState<string[]>([]);

  const answer = (): Promise<void> =>
    callWallet('elsewhere.answer', { id, digest, answer: { kind: 'not-mine', except } }).then(
      onClose,
    );

  return (
    <Form
      submitLabel={found.colleagues === null ? 'It was not me' : 'It was none of us'}
      isDangerous
      canSubmit={except.length < total}
      onSubmit={answer}
      onCancel={onClose}
    >
      <p>Then someone else has an update key of this DID, and can write to its host.</p>
      <p>{ifNotMine}</p>
      {entries.length > 1 &&
        entries.map(({ number, versionId, sentences }) => (
          <Checkbox
            key={versionId}
            label={`Entry ${number} was mine`}
            hint={sentences.join('. ')}
            value={except.includes(versionId)}
            onChange={(isOn) =>
              setExcept(isOn ? [...except, versionId] : except.filter((each) => each !== versionId))
            }
          />
        ))}
    </Form>
  );
}
