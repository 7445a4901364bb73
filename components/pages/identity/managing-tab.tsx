import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ManageTab } from '../../features/manage/manage-tab';
import { PeopleCard } from '../../features/people/people-card';

export function ManagingTab({ identity }: { identity: IdentityDetail }): ReactNode {
  const { capabilities, deactivated, isRetired } = identity;
  return (
    <>
      {capabilities.people && !deactivated && !isRetired && <PeopleCard identity={identity} />}
      <ManageTab identity={identity} />
    </>
  );
}
