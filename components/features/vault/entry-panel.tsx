import type { ReactNode } from 'react';
import { Brand } from '../../primitives/layout';

/** The frame of every screen that comes before the wallet is open. */
export function EntryPanel({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <main className="entry">
      <Brand />
      <div className="card stack">
        <h1>{title}</h1>
        {children}
      </div>
    </main>
  );
}
