import { useEffect, useRef, useState, type RefObject } from 'react';

/** Whether the element that is given `end` has ever been scrolled into view. */
export function useSeenToEnd(): { end: RefObject<HTMLDivElement | null>; isSeen: boolean } {
  const end = useRef<HTMLDivElement>(null);
  const [isSeen, setSeen] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => {
      if (entries.some(({ isIntersecting }) => isIntersecting)) setSeen(true);
    });
    if (end.current) observer.observe(end.current);
    return () => observer.disconnect();
  }, []);
  return { end, isSeen };
}
