import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { PaperKeysCard } from './paper-keys-card';
import { RecoveryKeyCard } from './recovery-key-card';
import { EndingCard } from './ending-card';
import { FormatCard } from './format-card';
import { NameCard } from './name-card';
import { UpdateKeysCard } from './update-keys-card';
import { WitnessesCard } from './witnesses-card';

export function ManageTab({ identity }: { identity: IdentityDetail }): ReactNode {
  const canChange = !identity.deactivated && !identity.isRetired;
  return (
    <>
      {canChange && <PaperKeysCard identity={identity} />}
      {canChange && <UpdateKeysCard identity={identity} />}
      {identity.capabilities.witnesses && <WitnessesCard identity={identity} />}
      <RecoveryKeyCard identity={identity} />
      {(identity.isEarlier || identity.profile) && <FormatCard identity={identity} />}
      <NameCard identity={identity} />
      <EndingCard identity={identity} />
    </>
  );
}
