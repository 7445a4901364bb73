import { createContext, use, useState, type ReactNode } from 'react';
import { LogbookError } from '@/lib/data/error';
import { TextField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Notice } from '../../primitives/notice';
import { PhraseWords } from './phrase-words';

/** After a lock has wiped a phrase, the user has either typed it back or asked for another. */
export type PhraseHistory = 'first' | 'typed back' | 'replacement';
export const PhraseHistory = createContext<PhraseHistory>('first');

interface WriteDownPhraseProps {
  phrase: string;
  submitLabel: string;
  onConfirmed: () => unknown;
  onCancel: () => void;
  /** Says what the phrase is for. */
  children: ReactNode;
}

/** Shows a new phrase, then hides it and asks for every word: one miscopied word loses it all. */
export function WriteDownPhrase({
  phrase,
  submitLabel,
  onConfirmed,
  onCancel,
  children,
}: WriteDownPhraseProps): ReactNode {
  const history = use(PhraseHistory);
  const words = phrase.split(' ');
  const [isWritten, setWritten] = useState(false);
  const [typed, setTyped] = useState(words.map(() => ''));

  function confirm(): unknown {
    const wrong = words.findIndex((word, index) => word !== typed[index]?.trim().toLowerCase());
    if (wrong !== -1) {
      throw new LogbookError(
        'invalid_phrase',
        `Word ${wrong + 1} does not match. Go back and check your copy.`,
      );
    }
    return onConfirmed();
  }

  if (history === 'typed back') {
    return (
      <Form submitLabel={submitLabel} onSubmit={onConfirmed} cancelLabel="Back" onCancel={onCancel}>
        <Notice tone="success">Your copy is right.</Notice>
      </Form>
    );
  }
  if (!isWritten) {
    return (
      <Form
        key="show"
        submitLabel="I have written it down"
        onSubmit={() => setWritten(true)}
        cancelLabel="Back"
        onCancel={onCancel}
      >
        {history === 'replacement' && (
          <Notice tone="warning">
            These are new words. Write them on a fresh sheet: those from before the lock will not
            do.
          </Notice>
        )}
        {children}
        <PhraseWords phrase={phrase} />
      </Form>
    );
  }
  return (
    <Form
      key="confirm"
      submitLabel={submitLabel}
      onSubmit={confirm}
      cancelLabel="Back"
      onCancel={() => setWritten(false)}
    >
      <p>Type the words from your copy, to be sure that it is right.</p>
      <div className="phrase-fields">
        {typed.map((word, index) => (
          <TextField
            key={index}
            label={`Word ${index + 1}`}
            value={word}
            onChange={(value) => setTyped((before) => before.with(index, value))}
            autoFocus={index === 0}
            required
          />
        ))}
      </div>
    </Form>
  );
}
