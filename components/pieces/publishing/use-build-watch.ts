import { useEffect } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';

const FIRST_PAUSE_MS = 1500;
/** Each look spends about ten of the 5,000 requests that GitHub allows in an hour. */
const LONGEST_PAUSE_MS = 30_000;

/** Keeps looking, ever less often, at the hosts of DIDs whose files are committed and not yet served. */
export function useBuildWatch(ids: string[]): void {
  const key = ids.join(' ');
  useEffect(() => {
    if (key === '') return undefined;
    let isWatching = true;
    let timer: ReturnType<typeof setTimeout>;
    function lookAfter(pause: number): void {
      if (isWatching) timer = setTimeout(() => void look(pause), pause);
    }
    async function look(pause: number): Promise<void> {
      // Nobody asked for this check, so its failure is not shown.
      for (const id of key.split(' '))
        await callWallet('host.check', { id, notifyWatchers: true }).catch(() => undefined);
      lookAfter(Math.min(pause * 1.3, LONGEST_PAUSE_MS));
    }
    lookAfter(FIRST_PAUSE_MS);
    return () => {
      isWatching = false;
      clearTimeout(timer);
    };
  }, [key]);
}
