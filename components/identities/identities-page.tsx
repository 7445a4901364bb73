import { Fingerprint, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { HealthNotices } from '../custody/health-notices';
import { Button } from '../primitives/button';
import { EmptyState, Page } from '../primitives/layout';
import { Loaded } from '../primitives/loaded';
import { navigate } from '../store/route';
import { useQuery } from '../store/use-query';
import { IdentityList } from './identity-list';

export function IdentitiesPage(): ReactNode {
  const query = useQuery('identities.list', {});
  const actions = (
    <>
      <Button onClick={() => navigate('import')}>Restore or import</Button>
      <Button kind="primary" icon={Plus} onClick={() => navigate('new')}>
        Create a DID
      </Button>
    </>
  );
  return (
    <Page title="Your DIDs" actions={query.data?.length !== 0 && actions}>
      <HealthNotices />
      <Loaded query={query}>
        {(identities) =>
          identities.length === 0 ? (
            <EmptyState
              icon={Fingerprint}
              title="No DIDs yet"
              about="All you need is a web address to which you can upload a file."
              actions={actions}
            />
          ) : (
            <IdentityList identities={identities} onOpen={(id) => navigate('did', id)} />
          )
        }
      </Loaded>
    </Page>
  );
}
