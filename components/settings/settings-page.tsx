import type { ReactNode } from 'react';
import { Page } from '../primitives/layout';
import { LockCard } from './lock-card';

export function SettingsPage(): ReactNode {
  return (
    <Page title="Settings">
      <LockCard />
    </Page>
  );
}
