import type { ReactNode } from 'react';
import { count } from '@/lib/data/printable';
import type { DidExposure, UncertainKey, LeftoverView } from '@/lib/protocol/api/custody';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import type { Edit } from '@/lib/protocol/edits';
import { takesRecoveryKey } from '@/lib/protocol/options';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ChangeButton } from '../../pieces/changes/change-button';
import { ChangeForm } from '../../pieces/changes/change-form';
import { ConfirmButton } from '../../primitives/confirm-button';
import { shortenIdentifier } from '../../primitives/copyable';
import type { Opener } from '../../primitives/dialog';
import { Item } from '../../primitives/layout';
import { hrefOf } from '../../store/route';

/** A thief can leave any number. All are undone, whether they are listed or not. */
const SHOWN_LEFTOVERS = 30;

const ORIGINS: Record<UncertainKey['origin'], string> = {
  imported: 'It was imported. Logbook cannot tell who else has it.',
  typed: 'It comes from a phrase that you typed and did not keep, which may be the exposed one.',
  outside: "You added it as someone else's. Keep it only if no copy was exposed with yours.",
  unknown: 'Logbook does not know where it came from. It may have been in the exposed wallet.',
};

/** What one DID has that is exposed, a thief's or in doubt, and the change that is rid of it. */
export function Repairs({
  identity,
  exposure: { edits, uncertainKeys, exposedWitnesses, leftovers },
}: {
  identity: IdentityDetail;
  exposure: DidExposure;
}): ReactNode {
  const { id, name } = identity;
  const advice = adviceFor(identity);
  const undoes = leftovers.some(({ canUndo }) => canUndo);
  return (
    <>
      {advice && <p className="muted">{advice}</p>}
      {leftovers.length + exposedWitnesses.length + uncertainKeys.length > 0 && (
        <ul className="items">
          {leftovers.slice(0, SHOWN_LEFTOVERS).map((leftover) => (
            <LeftoverItem key={leftover.mark} id={id} leftover={leftover} />
          ))}
          {leftovers.length > SHOWN_LEFTOVERS && (
            <Item title={`And ${count(leftovers.length - SHOWN_LEFTOVERS, 'more change')}`} />
          )}
          {exposedWitnesses.map((witness) => (
            <Item
              key={witness}
              title={`The witness ${shortenIdentifier(witness)}`}
              about={<a href={hrefOf('did', id, 'manage')}>It is exposed. Set other witnesses</a>}
            />
          ))}
          {uncertainKeys.map((uncertainKey) => (
            <UncertainKeyItem
              key={uncertainKey.name}
              identity={identity}
              uncertainKey={uncertainKey}
            />
          ))}
        </ul>
      )}
      {edits.length > 0 && (
        <div className="row">
          <EditsButton
            identity={identity}
            kind="primary"
            label={undoes ? 'Replace the keys and undo these' : `Replace the keys of ${name}`}
            edits={edits}
          />
        </div>
      )}
    </>
  );
}

function adviceFor({
  custody,
  recoveryCustody,
  hasDraft,
  isRetired,
  isShared,
}: IdentityDetail): string | undefined {
  if (hasDraft) return 'Finish or discard the change that is waiting.';
  if (isRetired)
    return 'It is retired, so its keys cannot be replaced. Delete its files from the host, and tell those who rely on it.';
  if (isShared)
    return custody === 'none'
      ? 'You cannot replace these keys yourself. Ask a colleague who can change the DID to remove you and revoke your keys. Then ask to join again.'
      : "This replaces only your own keys. Tell your colleagues to read in History what the entries by your key did, to change the host's password, and that what you have signed must be issued again.";
  return custody === 'none' && recoveryCustody === null
    ? 'To change it, import its update key or paper phrase, under Manage.'
    : undefined;
}

function LeftoverItem({
  id,
  leftover: { mark, words, canUndo, canKeep },
}: {
  id: string;
  leftover: LeftoverView;
}): ReactNode {
  return (
    <Item
      title={words}
      about={canUndo ? 'The thief did this. It will be undone.' : 'Logbook cannot undo this.'}
      actions={
        canKeep && (
          <ConfirmButton
            kind="quiet"
            label="Keep it"
            title="Keep the thief's change"
            confirmLabel="Keep the change"
            action={() => callWallet('exposure.keep', { id, mark })}
          >
            <p>{words}.</p>
            <p>
              This stays, though it was not you who chose it. Whoever relies on the DID will take it
              for yours.
            </p>
          </ConfirmButton>
        )
      }
    />
  );
}

function UncertainKeyItem({
  identity,
  uncertainKey,
}: {
  identity: IdentityDetail;
  uncertainKey: UncertainKey;
}): ReactNode {
  const { mark, name, origin, replace, remove } = uncertainKey;
  return (
    <Item
      title={name}
      about={ORIGINS[origin]}
      actions={
        <>
          <EditsButton identity={identity} label="Replace" edits={replace} />
          <EditsButton identity={identity} label="Remove" edits={remove} />
          <ConfirmButton
            kind="quiet"
            label="Keep"
            title="Keep this key"
            confirmLabel="Keep the key"
            action={() => callWallet('exposure.keep', { id: identity.id, mark })}
          >
            <p>{name} stays in the DID. If the thief has it, they can go on using it.</p>
          </ConfirmButton>
        </>
      }
    />
  );
}

function EditsButton({
  edits,
  ...button
}: Opener & { identity: IdentityDetail; edits: Edit[] }): ReactNode {
  const recovers = takesRecoveryKey(edits);
  return (
    edits.length > 0 && (
      <ChangeButton
        {...button}
        recovers={recovers}
        overridesDraft={recovers}
        form={(props) => <ChangeForm {...props} edits={edits} />}
      />
    )
  );
}
