import type { ReactNode } from 'react';
import { Page } from '../../primitives/layout';
import { BackupCard } from './backup-card';
import { LockCard } from './lock-card';
import { NetworkCard } from './network-card';
import { PhrasesCard } from './phrases-card';
import { SecretsCard } from './secrets-card';

export function SettingsPage(): ReactNode {
  return (
    <Page title="Settings">
      <BackupCard />
      <LockCard />
      <PhrasesCard />
      <SecretsCard />
      <NetworkCard />
    </Page>
  );
}
