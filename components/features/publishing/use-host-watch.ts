import { useEffect, useEffectEvent } from 'react';
import type { PublishingView } from '@/lib/protocol/api/publishing';
import { callWallet } from '@/lib/protocol/wallet-client';

const RECHECK_AFTER_MS = 30_000;

/** Looks at the host when the user comes back to the DID, most likely from uploading it. */
export function useHostWatch(id: string, { hasLeftWallet, lastCheck }: PublishingView): void {
  const check = useEffectEvent(() => {
    // A check that seems to lie in the future was judged by a clock that has been corrected since.
    if (!hasLeftWallet || Math.abs(Date.now() - (lastCheck?.at ?? 0)) < RECHECK_AFTER_MS) return;
    // Nobody asked for this check, so its failure is not shown. The button's is.
    callWallet('host.check', { id }).catch(() => undefined);
  });
  useEffect(() => {
    const onFocus = (): void => check();
    onFocus();
    window.addEventListener('focus', onFocus);
    return () => window.removeEventListener('focus', onFocus);
  }, []);
}
