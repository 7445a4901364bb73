import { Fingerprint } from 'lucide-react';
import { useEffect, useEffectEvent, type ReactNode } from 'react';
import type { PasskeyHandle } from '@/lib/protocol/api/passkey';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Button } from '../../primitives/button';
import { FailureNotice, Notice } from '../../primitives/notice';
import { hrefOf, IS_POPUP, openInTab } from '../../store/route';
import { useAction } from '../../store/use-action';
import { useQuery } from '../../store/use-query';
import { askRelyingPartyAccess } from '../../pieces/passkey/relying-party';
import { WHY_STOPPED } from '../../pieces/passkey/stopped-words';
import { usePromptSignal } from '../../pieces/passkey/use-prompt-signal';
import { secretOfPasskey } from '../../pieces/passkey/webauthn';

/** A tab that opens here prompts without a second click. */
const PROMPT_ROUTE = 'passkey';

/** The passkey's part of the lock screen. Someone with no passkey sees nothing. */
export function PasskeyUnlock(): ReactNode {
  const { data: passkey } = useQuery('passkey.get', {});
  if (!passkey || passkey.status === 'none') return null;
  if (passkey.status !== 'ready') {
    return (
      <Notice tone="info">
        {WHY_STOPPED[passkey.status]} Unlock with the password, then add a new passkey in Settings.
      </Notice>
    );
  }
  // The popup closes when the browser's prompt opens. The approval window stays, as a tab does.
  if (!IS_POPUP) return <PromptButton handle={passkey.handle} />;
  return (
    <Button icon={Fingerprint} onClick={() => openInTab(PROMPT_ROUTE)}>
      Use the passkey in a tab
    </Button>
  );
}

function PromptButton({ handle }: { handle: PasskeyHandle }): ReactNode {
  const { run, isBusy, failure } = useAction();
  const promptSignal = usePromptSignal();
  const unlock = (): void =>
    run(async () => {
      await askRelyingPartyAccess();
      await callWallet('passkey.unlock', { secret: await secretOfPasskey(handle, promptSignal()) });
    });

  const promptIfAsked = useEffectEvent(() => {
    // Browsers refuse to prompt for a page that lacks the focus.
    if (location.hash !== hrefOf(PROMPT_ROUTE) || !document.hasFocus()) return;
    location.replace(hrefOf());
    unlock();
  });
  useEffect(() => {
    const onFocus = (): void => promptIfAsked();
    onFocus();
    window.addEventListener('focus', onFocus);
    return () => window.removeEventListener('focus', onFocus);
  }, []);

  return (
    <>
      <Button icon={Fingerprint} isBusy={isBusy} onClick={unlock}>
        Use the passkey
      </Button>
      <FailureNotice failure={failure} />
    </>
  );
}
