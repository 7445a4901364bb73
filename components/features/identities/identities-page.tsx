import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { HealthNotices } from './health-notices';
import { Button } from '../../primitives/button';
import { Page } from '../../primitives/layout';
import { navigate } from '../../store/route';
import { useQuery } from '../../store/use-query';
import { DemoOffer, useDemoAddress } from './demo-offer';
import { IdentityList } from './identity-list';

export function IdentitiesPage(): ReactNode {
  const demoAddress = useDemoAddress();
  const isEmpty = useQuery('identities.list', { limit: 1 }).data?.total === 0;
  const offersDemo = demoAddress !== undefined && isEmpty;
  return (
    <Page
      title="Your DIDs"
      actions={
        <>
          {isEmpty && (
            <Button kind="quiet" onClick={() => navigate('join')}>
              Ask to join
            </Button>
          )}
          <Button onClick={() => navigate('import')}>Restore or import</Button>
          <Button
            kind={offersDemo ? 'plain' : 'primary'}
            icon={Plus}
            onClick={() => navigate('new')}
          >
            Create a DID
          </Button>
        </>
      }
    >
      <HealthNotices />
      {offersDemo && <DemoOffer address={demoAddress} onCreated={(id) => navigate('did', id)} />}
      <IdentityList onOpen={(id) => navigate('did', id)} />
    </Page>
  );
}
