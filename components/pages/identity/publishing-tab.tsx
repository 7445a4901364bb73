import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { CredentialsCard } from '../../features/publishing/credentials-card';
import { FormerAddressCard } from '../../features/publishing/former-address-card';
import { ReachCard } from '../../features/publishing/reach-card';
import { WatchCard } from '../../features/watch/watch-card';
import { UploadsCard } from '../../pieces/publishing/uploads-card';
import { Loaded } from '../../primitives/loaded';
import { useQuery } from '../../store/use-query';

export function PublishingTab({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <>
      <Loaded query={useQuery('publishing.get', { id: identity.id })}>
        {(view) => <UploadsCard identity={identity} view={view} />}
      </Loaded>
      {identity.formerAddresses.map((former) => (
        <FormerAddressCard key={former.did} identity={identity} former={former} />
      ))}
      <WatchCard identity={identity} />
      {identity.capabilities.whois && <CredentialsCard identity={identity} />}
      <ReachCard identity={identity} />
    </>
  );
}
