import type { IdentityDetail } from '@/lib/protocol/api/identities';
import type { EditInput } from '@/lib/protocol/edits';
import { takesRecoveryKey } from '@/lib/protocol/options';
import { callWallet } from '@/lib/protocol/wallet-client';
import type { ReactNode } from 'react';
import { usePublishableId } from '../publishing/use-publishable-id';
import { ReviewedForm } from './reviewed-form';

/** What every form of a change is given. */
export interface ChangeProps {
  identity: IdentityDetail;
  onClose: () => void;
}

interface ChangeFormProps extends ChangeProps {
  edits: EditInput[];
  isDangerous?: boolean;

  /** The fields from which `edits` are made. With none, the review comes at once. */
  children?: ReactNode;
}

export function ChangeForm({ identity, edits, ...form }: ChangeFormProps): ReactNode {
  const custody = (takesRecoveryKey(edits) ? identity.recoveryCustody : null) ?? identity.custody;
  const change = { id: identity.id, edits };
  return (
    <ReviewedForm
      {...form}
      publishes={usePublishableId(identity, edits)}
      isOnPaper={custody === 'paper'}
      review={(consent) => callWallet('change.review', { ...change, ...consent })}
      sign={(consent, { digest, salt }) =>
        callWallet('change.sign', { ...change, ...consent, digest, salt })
      }
    />
  );
}
