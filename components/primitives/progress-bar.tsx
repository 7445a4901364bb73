import { useEffect, useState, type ReactNode } from 'react';
import { PROGRESS_CHANNEL } from '@/lib/protocol/options';

const isProgress = (data: unknown): data is [number, number] =>
  Array.isArray(data) && data.length === 2 && data.every((item) => typeof item === 'number');

/** If the worker is stopped midway, no last report comes. */
const SILENCE_MS = 3000;

/** Shows how far the wallet is in verifying a long log, whichever screen asked for it. */
export function ProgressBar(): ReactNode {
  const [[done, total], setProgress] = useState<[number, number]>([0, 0]);
  useEffect(() => {
    const channel = new BroadcastChannel(PROGRESS_CHANNEL);
    channel.addEventListener('message', ({ data }: MessageEvent<unknown>) => {
      if (isProgress(data)) setProgress(data);
    });
    return () => channel.close();
  }, []);
  useEffect(() => {
    const timer = setTimeout(() => setProgress([0, 0]), SILENCE_MS);
    return () => clearTimeout(timer);
  }, [done]);
  return (
    done < total && (
      <aside className="progress card" aria-label="Progress">
        <label>
          Verifying entry {done.toLocaleString()} of {total.toLocaleString()}
          <progress value={done} max={total} />
        </label>
      </aside>
    )
  );
}
