import { useRef, useState } from 'react';
import { failureOf, type Failure } from './failure';
import { refreshWallet } from './wallet-store';

export interface Action {
  isBusy: boolean;
  failure: Failure | undefined;
  /** Does nothing while earlier work is under way, so a double click acts once. */
  run: (work: () => unknown) => void;
}

export function useAction(): Action {
  const [progress, setProgress] = useState<{ isBusy: boolean; failure?: Failure }>({
    isBusy: false,
  });
  const isRunning = useRef(false);

  async function perform(work: () => unknown): Promise<void> {
    isRunning.current = true;
    setProgress({ isBusy: true });
    try {
      await work();
      setProgress({ isBusy: false });
    } catch (error) {
      setProgress({ isBusy: false, failure: failureOf(error) });
      // The wallet may have locked, or been stopped after it had made the change.
      void refreshWallet();
    }
    isRunning.current = false;
  }

  return {
    isBusy: progress.isBusy,
    failure: progress.failure,
    run(work) {
      if (!isRunning.current) void perform(work);
    },
  };
}
