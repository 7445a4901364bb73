import { useEffect, useRef } from 'react';

/** Gives a signal that closes the browser's prompt once the screen that opened it has gone. */
export function usePromptSignal(): () => AbortSignal {
  const controller = useRef<AbortController>(null);
  useEffect(() => {
    const own = new AbortController();
    controller.current = own;
    return () => own.abort();
  }, []);
  return () => controller.current?.signal ?? AbortSignal.abort();
}
