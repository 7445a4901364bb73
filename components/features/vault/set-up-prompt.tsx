import type { ReactNode } from 'react';
import { Button } from '../../primitives/button';
import { openInTab } from '../../store/route';
import { EntryPanel } from './entry-panel';

/** A small window closes too easily for writing down a phrase, so set-up happens in the tab. */
export function SetUpPrompt({ children }: { children: ReactNode }): ReactNode {
  return (
    <EntryPanel title="Welcome to Logbook">
      {children}
      <Button kind="primary" onClick={() => openInTab()}>
        Set up the wallet
      </Button>
    </EntryPanel>
  );
}
