import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { PaperKeysCard } from '../custody/paper-keys-card';
import { EndingCard } from './ending-card';
import { NameCard } from './name-card';
import { UpdateKeysCard } from './update-keys-card';
import { WitnessesCard } from './witnesses-card';

export function ManageTab({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <>
      {!identity.deactivated && <PaperKeysCard identity={identity} />}
      {!identity.deactivated && <UpdateKeysCard identity={identity} />}
      {identity.capabilities.witnesses && <WitnessesCard identity={identity} />}
      <NameCard identity={identity} />
      <EndingCard identity={identity} />
    </>
  );
}
