import { useEffect, useState, type ReactNode } from 'react';
import { LogbookError } from '@/lib/data/error';
import { callWallet } from '@/lib/protocol/wallet-client';
import { TextArea } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Loaded } from '../../primitives/loaded';
import { Notice } from '../../primitives/notice';
import { failureOf } from '../../store/failure';
import { keptThroughLock } from '../../store/kept-state';
import type { Query } from '../../store/use-query';
import { PhraseHistory } from './write-down-phrase';

/** A phrase is far too random to be found from its hash. */
const useShownHash = keptThroughLock<string | null>();

/**
 * Makes one new phrase. A lock wipes it, though it may be on paper by then, so afterwards the user
 * types it back or knowingly replaces it.
 */
export function FreshPhrase({ children }: { children: (phrase: string) => ReactNode }): ReactNode {
  const [shownHash, setShownHash] = useShownHash(null);
  const [history, setHistory] = useState<PhraseHistory | 'wiped'>(shownHash ? 'wiped' : 'first');
  const [query, setQuery] = useState<Query<string>>({});
  const isNeeded = history !== 'wiped' && query.data === undefined;

  useEffect(() => {
    if (!isNeeded) return;
    let isCurrent = true;
    generate().then(
      ({ phrase, hash }) => {
        if (!isCurrent) return;
        setShownHash(hash);
        setQuery({ data: phrase });
      },
      (error: unknown) => setQuery({ failure: failureOf(error) }),
    );
    return () => {
      isCurrent = false;
    };
  }, [isNeeded, setShownHash]);

  async function resume(typed: string): Promise<void> {
    const phrase = typed.trim().toLowerCase().split(/\s+/).join(' ');
    if ((await hashOf(phrase)) !== shownHash) {
      throw new LogbookError(
        'invalid_phrase',
        'That is not the phrase that was shown. Check each word, or start again.',
      );
    }
    setQuery({ data: phrase });
    setHistory('typed back');
  }

  if (history === 'wiped')
    return <WipedPhraseForm onTyped={resume} onReplace={() => setHistory('replacement')} />;
  return (
    <PhraseHistory value={history}>
      <Loaded query={query}>{children}</Loaded>
    </PhraseHistory>
  );
}

async function generate(): Promise<{ phrase: string; hash: string }> {
  const phrase = await callWallet('phrase.generate', {});
  return { phrase, hash: await hashOf(phrase) };
}

async function hashOf(phrase: string): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(phrase));
  return new Uint8Array(digest).join();
}

interface WipedPhraseFormProps {
  onTyped: (typed: string) => Promise<void>;
  onReplace: () => void;
}

function WipedPhraseForm({ onTyped, onReplace }: WipedPhraseFormProps): ReactNode {
  const [typed, setTyped] = useState('');
  return (
    <Form
      submitLabel="Go on with it"
      onSubmit={() => onTyped(typed)}
      cancelLabel="Start again with a new phrase"
      onCancel={onReplace}
    >
      <Notice tone="info">
        The wallet locked, and wiped the new phrase from this page. If you have all of it on paper,
        you can go on with it.
      </Notice>
      <TextArea
        label="The phrase that you wrote down"
        rows={3}
        value={typed}
        onChange={setTyped}
        autoFocus
        required
      />
    </Form>
  );
}

export function PaperPhraseAdvice(): ReactNode {
  return (
    <>
      <p className="muted">
        Write this second phrase on paper, and keep it apart from your computer. Logbook asks for it
        whenever it needs one of its keys.
      </p>
      <Notice tone="warning">
        Logbook never stores it, and no backup holds it. Without it, those keys are lost for good.
      </Notice>
    </>
  );
}
