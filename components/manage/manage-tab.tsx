import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { EndingCard } from './ending-card';
import { NameCard } from './name-card';

export function ManageTab({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <>
      <NameCard identity={identity} />
      <EndingCard identity={identity} />
    </>
  );
}
