import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ChangeButton } from './change-button';

export function RotateButton({
  identity,
  kind,
}: {
  identity: IdentityDetail;
  kind?: 'quiet';
}): ReactNode {
  return (
    <ChangeButton
      identity={identity}
      label="Rotate keys"
      kind={kind}
      icon={RefreshCw}
      edit={{ type: 'rotateKeys' }}
    />
  );
}
