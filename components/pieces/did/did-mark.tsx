import type { ReactNode } from 'react';

const CELLS = Array.from({ length: 25 }, (_, index) => ({
  x: index % 5,
  y: Math.floor(index / 5),
}));

/** A pattern to recognise a DID by. Its id is a hash already, so the characters serve as they are. */
export function DidMark({ id, size = 36 }: { id: string; size?: number }): ReactNode {
  const fromEnd = (index: number): number => id.charCodeAt(id.length - 1 - index) || 0;
  const hue = (fromEnd(15) * 59 + fromEnd(16) * 7) % 360;
  const filled = CELLS.filter(({ x, y }) => fromEnd(y * 3 + Math.min(x, 4 - x)) % 2 === 0);
  return (
    <svg className="mark" width={size} height={size} viewBox="-1.5 -1.5 8 8" aria-hidden>
      <rect x={-1.5} y={-1.5} width={8} height={8} rx={2} fill={`oklch(0.52 0.1 ${hue})`} />
      {filled.map(({ x, y }) => (
        <rect
          key={`${x} ${y}`}
          x={x + 0.06}
          y={y + 0.06}
          width={0.88}
          height={0.88}
          rx={0.28}
          fill={`oklch(0.96 0.04 ${hue})`}
        />
      ))}
    </svg>
  );
}
