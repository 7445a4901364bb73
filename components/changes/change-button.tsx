import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import type { EditInput } from '@/lib/protocol/edits';
import { DialogButton, type Opener } from '../primitives/dialog';
import { ChangeForm, type ChangeProps } from './change-form';

type ChangeButtonProps = Opener & { identity: IdentityDetail; title?: string } & (
    { edit: EditInput } | { form: (props: ChangeProps) => ReactNode }
  );

/** Starts a change: a ready edit, or a form that makes one. It is absent if the DID cannot change. */
export function ChangeButton(props: ChangeButtonProps): ReactNode {
  const { identity, label, icon, kind, title } = props;
  if (identity.deactivated || identity.hasDraft || identity.custody === 'none') return null;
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
