import { useState, type ReactNode } from 'react';
import { isCredential } from '@/lib/credentials/credential';
import type { RequestedAction, SigningView } from '@/lib/protocol/api/sites';
import { PRIVATE } from '@/lib/protocol/browsing-context';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Button } from '../../primitives/button';
import { Notice } from '../../primitives/notice';
import { ChoicePicker } from '../../pieces/signing/choice-picker';
import { openInTab } from '../../store/route';
import { RequestContent } from './request-content';
import { RequestFrame } from './request-frame';

const WORDS: Record<RequestedAction['method'], { wish: string; approveLabel: string }> = {
  connect: { wish: 'wants to know your DID', approveLabel: 'Connect' },
  signIn: { wish: 'wants you to sign in', approveLabel: 'Sign in' },
  signDocument: { wish: 'wants you to sign a document', approveLabel: 'Sign' },
  signJwt: { wish: 'wants you to sign a token', approveLabel: 'Sign' },
};

export function SigningRequest({ id, view }: { id: string; view: SigningView }): ReactNode {
  const { origin, context, ask, choices } = view;
  const [chosenId, setChosenId] = useState<string>();
  const choice = choices.find(({ identity }) => identity.id === chosenId) ?? choices[0];
  const answer =
    choice?.obstacle === null
      ? { identityId: choice.identity.id, keyId: choice.key?.id ?? null, danger: choice.danger }
      : undefined;
  return (
    <RequestFrame
      id={id}
      origin={origin}
      {...WORDS[ask.method]}
      {...('content' in ask &&
        isCredential(ask.content) && { wish: 'wants you to sign a credential' })}
      subject={answer && `${answer.identityId} ${answer.keyId ?? ''} ${answer.danger ?? ''}`}
      mustBeRead={ask.method !== 'connect'}
      onApprove={async () => answer && callWallet('approval.approve', { id, ...answer })}
    >
      <RequestContent ask={ask} choice={choice} />
      {choice ? (
        <ChoicePicker label="Answer as" choices={choices} choice={choice} onChoose={setChosenId} />
      ) : (
        <>
          <Notice tone="info">You have no DID yet. This request waits while you make one.</Notice>
          <Button onClick={() => openInTab('new')}>Create a DID</Button>
        </>
      )}
      {context === PRIVATE && (
        <Notice tone="info">
          This comes from a private window. Logbook keeps no record of it, and the connection ends
          when the last one closes. The site can still recognise your DID.
        </Notice>
      )}
    </RequestFrame>
  );
}
