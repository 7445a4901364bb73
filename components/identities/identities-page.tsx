import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { HealthNotices } from '../custody/health-notices';
import { Button } from '../primitives/button';
import { Page } from '../primitives/layout';
import { navigate } from '../store/route';
import { IdentityList } from './identity-list';

export function IdentitiesPage(): ReactNode {
  return (
    <Page
      title="Your DIDs"
      actions={
        <>
          <Button onClick={() => navigate('import')}>Restore or import</Button>
          <Button kind="primary" icon={Plus} onClick={() => navigate('new')}>
            Create a DID
          </Button>
        </>
      }
    >
      <HealthNotices />
      <IdentityList onOpen={(id) => navigate('did', id)} />
    </Page>
  );
}
