import { useEffect, useState } from 'react';

const DELAY_MS = 700;

/**
 * False until the window has had the focus, and shown the same `subject`, for a moment. A click
 * or key press that was meant for the page beneath then approves nothing.
 */
export function useArmed(subject: string): boolean {
  const [armedFor, setArmedFor] = useState<string>();
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const disarm = (): void => {
      clearTimeout(timer);
      setArmedFor(undefined);
    };
    const startDelay = (): void => {
      clearTimeout(timer);
      timer = setTimeout(setArmedFor, DELAY_MS, subject);
    };
    const listeners = new AbortController();
    window.addEventListener('focus', startDelay, { signal: listeners.signal });
    window.addEventListener('blur', disarm, { signal: listeners.signal });
    if (document.hasFocus()) startDelay();
    return () => {
      listeners.abort();
      disarm();
    };
  }, [subject]);
  return armedFor === subject;
}
