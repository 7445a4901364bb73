import { useEffect, useRef, useState, type RefObject } from 'react';

interface SeenToEnd {
  end: RefObject<HTMLDivElement | null>;
  isSeen: boolean;
}

/** Whether the element that is given `end` has been in view since `subject` last changed. */
export function useSeenToEnd(subject: string): SeenToEnd {
  const end = useRef<HTMLDivElement>(null);
  const [seenFor, setSeenFor] = useState<string>();
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => {
      if (entries.some(({ isIntersecting }) => isIntersecting)) setSeenFor(subject);
    });
    if (end.current) observer.observe(end.current);
    return () => observer.disconnect();
  }, [subject]);
  return { end, isSeen: seenFor === subject };
}
