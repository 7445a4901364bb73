import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { Loaded } from '../../primitives/loaded';
import { useQuery } from '../../store/use-query';
import { WatchCard } from '../../features/watch/watch-card';
import { CredentialsCard } from '../../features/publishing/credentials-card';
import { ReachCard } from '../../features/publishing/reach-card';
import { UploadsCard } from '../../pieces/publishing/uploads-card';

export function PublishingTab({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <>
      <Loaded query={useQuery('publishing.get', { id: identity.id })}>
        {(view) => <UploadsCard identity={identity} view={view} />}
      </Loaded>
      <WatchCard identity={identity} />
      {identity.capabilities.whois && <CredentialsCard identity={identity} />}
      <ReachCard identity={identity} />
    </>
  );
}
