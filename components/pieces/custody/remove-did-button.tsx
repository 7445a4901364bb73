import type { ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Sentences } from '../history/sentences';
import { ConfirmButton } from '../../primitives/confirm-button';
import type { Opener } from '../../primitives/dialog';
import { Loaded } from '../../primitives/loaded';
import { Notice } from '../../primitives/notice';
import { navigate } from '../../store/route';
import { useQuery } from '../../store/use-query';

export function RemoveDidButton({ id, ...opener }: Opener & { id: string }): ReactNode {
  return (
    <ConfirmButton
      {...opener}
      title="Remove the DID from this wallet"
      confirmLabel="Remove the DID"
      action={() => callWallet('identity.remove', { id }).then(() => navigate())}
    >
      <p>
        This does not deactivate it. Your recovery phrase and its published log can bring it back.
      </p>
      <LossesOf id={id} />
    </ConfirmButton>
  );
}

function LossesOf({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useQuery('identity.losses', { id })}>
      {(losses) => <Losses losses={losses} />}
    </Loaded>
  );
}

export function Losses({ losses }: { losses: string[] }): ReactNode {
  return (
    losses.length > 0 && (
      <Notice tone="danger">
        No backup holds these, so they are lost for good:
        <Sentences sentences={losses} />
      </Notice>
    )
  );
}
