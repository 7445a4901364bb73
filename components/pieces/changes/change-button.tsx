import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import type { EditInput } from '@/lib/protocol/edits';
import { takesRecoveryKey } from '@/lib/protocol/options';
import { DialogButton, type Opener } from '../../primitives/dialog';
import { ChangeForm, type ChangeProps } from './change-form';

type ChangeButtonProps = Opener & {
  identity: IdentityDetail;
  title?: string;
  /** The form makes a change that the recovery key signs. */
  recovers?: boolean;
  /** The change can take the place of one that is waiting, or that was made elsewhere. */
  overridesDraft?: boolean;
} & ({ edit: EditInput } | { form: (props: ChangeProps) => ReactNode });

/** Starts a change: a ready edit, or a form that makes one. It is absent if the DID cannot change. */
export function ChangeButton(props: ChangeButtonProps): ReactNode {
  const { identity, label, icon, kind, title } = props;
  const usesRecovery =
    identity.recoveryCustody !== null &&
    (props.recovers ?? ('edit' in props && takesRecoveryKey([props.edit])));
  const hasKey = usesRecovery || identity.custody !== 'none';
  const mustWait = (identity.hasDraft || identity.next === 'answer') && !props.overridesDraft;
  if (identity.deactivated || mustWait || !identity.capabilities.writable || !hasKey) return null;
  return (
    <DialogButton label={label} icon={icon} kind={kind} title={title}>
      {(onClose) =>
        'form' in props ? (
          props.form({ identity, onClose })
        ) : (
          <ChangeForm
            identity={identity}
            edits={[props.edit]}
            isDangerous={kind === 'danger'}
            onClose={onClose}
          />
        )
      }
    </DialogButton>
  );
}
