import { useEffect, useState, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Loaded } from '../primitives/loaded';
import { Notice } from '../primitives/notice';
import { failureOf } from '../store/failure';
import type { Query } from '../store/use-query';

/** Makes one new phrase, and keeps it for as long as it is on screen. */
export function FreshPhrase({ children }: { children: (phrase: string) => ReactNode }): ReactNode {
  const [query, setQuery] = useState<Query<string>>({});
  const isNeeded = query.data === undefined;
  useEffect(() => {
    if (!isNeeded) return;
    callWallet('phrase.generate', {}).then(
      (data) => setQuery((before) => (before.data === undefined ? { data } : before)),
      (error: unknown) => setQuery({ failure: failureOf(error) }),
    );
  }, [isNeeded]);
  return <Loaded query={query}>{children}</Loaded>;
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
