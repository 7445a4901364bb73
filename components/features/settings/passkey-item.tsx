import type { ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ActionButton } from '../../primitives/action-button';
import { DialogButton } from '../../primitives/dialog';
import { Item } from '../../primitives/layout';
import { Moment } from '../../primitives/moment';
import { PasswordButton } from '../../pieces/secrets/password-button';
import { useQuery } from '../../store/use-query';
import { AddPasskeyForm } from './add-passkey-form';
import { canUsePasskeys, FIRST_FIREFOX } from '../../pieces/passkey/relying-party';
import { WHY_STOPPED } from '../../pieces/passkey/stopped-words';

/** The passkey's line in Settings. */
export function PasskeyItem(): ReactNode {
  const { data: passkey, failure } = useQuery('passkey.get', {});
  if (!passkey) return <Item title="Passkey" about={failure?.message} />;
  if (passkey.status === 'ready') return <WorkingPasskey addedAt={passkey.addedAt} />;

  const offer = canUsePasskeys()
    ? 'A second way to unlock: a fingerprint, a PIN or a security key.'
    : `This browser cannot unlock with one. It takes Chrome, or Firefox ${FIRST_FIREFOX} or later.`;
  return (
    <Item
      title="Passkey"
      about={passkey.status === 'none' ? offer : WHY_STOPPED[passkey.status]}
      actions={
        <>
          {passkey.status !== 'none' && (
            <ActionButton kind="quiet" action={() => callWallet('passkey.dismiss', {})}>
              Do without
            </ActionButton>
          )}
          {canUsePasskeys() && (
            <DialogButton label="Add a passkey">
              {(close) => <AddPasskeyForm onClose={close} />}
            </DialogButton>
          )}
        </>
      }
    />
  );
}

function WorkingPasskey({ addedAt }: { addedAt: number }): ReactNode {
  return (
    <Item
      title="Passkey"
      about={
        <>
          Unlocks the wallet in this browser. Added and tested on <Moment at={addedAt} />.
        </>
      }
      actions={
        <PasswordButton
          label="Remove the passkey"
          action={(password) => callWallet('passkey.remove', { password })}
        >
          Only the password will unlock the wallet. You do not need the passkey for this. If you
          still have it, delete it from your device afterwards.
        </PasswordButton>
      }
    />
  );
}
