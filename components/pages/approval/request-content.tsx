import type { ReactNode } from 'react';
import type { Choice } from '@/lib/protocol/api/signing';
import type { RequestedAction } from '@/lib/protocol/api/sites';
import { ChoiceNotices } from '../../pieces/signing/choice-notices';
import { SignedContent } from '../../pieces/signing/signed-content';

export function RequestContent({
  ask,
  choice,
}: {
  ask: RequestedAction;
  choice: Choice | undefined;
}): ReactNode {
  const notices = choice && <ChoiceNotices choice={choice} />;
  if (ask.method === 'connect') {
    return (
      <>
        <p className="muted">The site learns this DID. It must ask again for every signature.</p>
        {notices}
      </>
    );
  }
  const content = ask.method === 'signIn' ? { challenge: ask.challenge } : ask.content;
  return (
    <section className="card stack snug">
      <h2>What you sign</h2>
      {ask.method === 'signIn' && (
        <p className="muted">
          Proof that you control this DID, good for this site alone and for five minutes.
        </p>
      )}
      {notices}
      <SignedContent value={{ ...content, ...choice?.filled }} />
    </section>
  );
}
