import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ChangeButton } from './change-button';

export function RotateButton({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <ChangeButton
      identity={identity}
      label="Rotate keys"
      icon={RefreshCw}
      edit={{ type: 'rotateKeys' }}
    />
  );
}
