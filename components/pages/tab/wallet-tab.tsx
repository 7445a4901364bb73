import type { ReactNode } from 'react';
import { CreateIdentity } from '../../features/identities/create-identity';
import { IdentitiesPage } from '../../features/identities/identities-page';
import { ImportPage } from '../../features/identities/import-page';
import { JoinPage } from '../../features/people/join-page';
import { ExposurePage } from '../../features/recovery/exposure-page';
import { ResolverPage } from '../../features/resolver/resolver-page';
import { SettingsPage } from '../../features/settings/settings-page';
import { SignPage } from '../../features/signing/sign-page';
import { SitesPage } from '../../features/sites/sites-page';
import { Onboarding } from '../../features/vault/onboarding';
import { WalletGate } from '../../features/vault/wallet-gate';
import { AlarmsPage } from '../../features/watch/alarms-page';
import { WitnessPage } from '../../features/witnessing/witness-page';
import { RestoreReportDialog } from '../../pieces/custody/restore-report';
import { Page } from '../../primitives/layout';
import { ProgressBar } from '../../primitives/progress-bar';
import { navigate, useRoute } from '../../store/route';
import { useUserActions } from '../../store/use-user-actions';
import { IdentityPage } from '../identity/identity-page';
import { CredentialsPage } from './credentials-page';
import { Sidebar } from './sidebar';

export function WalletTab(): ReactNode {
  useUserActions();
  return (
    <WalletGate whenNew={<Onboarding />}>
      <div className="shell">
        <Sidebar />
        <main>
          <CurrentPage />
        </main>
        <RestoreReportDialog />
        <ProgressBar />
      </div>
    </WalletGate>
  );
}

function CurrentPage(): ReactNode {
  const [page, id = '', tab] = useRoute();
  switch (page) {
    case 'did':
      return <IdentityPage key={id} id={id} tab={tab} />;
    case 'new':
      return (
        <Page title="Create a DID" about="Nothing is published until you upload the file.">
          <div className="card">
            <CreateIdentity
              onCreated={(created) => navigate('did', created)}
              onCancel={() => navigate()}
            />
          </div>
        </Page>
      );
    case 'import':
      return <ImportPage />;
    case 'join':
      return <JoinPage />;
    case 'exposed':
      return <ExposurePage />;
    case 'alarms':
      return <AlarmsPage />;
    case 'sign':
      return <SignPage />;
    case 'credentials':
      return <CredentialsPage id={id} />;
    case 'witness':
      return <WitnessPage />;
    case 'resolver':
      return <ResolverPage />;
    case 'sites':
      return <SitesPage />;
    case 'settings':
      return <SettingsPage />;
    default:
      return <IdentitiesPage />;
  }
}
