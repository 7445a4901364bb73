import { Plus, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { shortenMiddle } from '@/lib/data/printable';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ChangeButton } from '../changes/change-button';
import { ChangeForm, type ChangeProps } from '../changes/change-form';
import { ExportKeyButton } from '../custody/export-key-button';
import { Copyable } from '../primitives/copyable';
import { TextArea } from '../primitives/fields';
import { Card, Item } from '../primitives/layout';

export function UpdateKeysCard({ identity }: { identity: IdentityDetail }): ReactNode {
  const preRotates = identity.control.commitments.length > 0;
  return (
    <Card
      title="Update keys"
      about="Any one of these can sign the next change."
      actions={
        <ChangeButton
          identity={identity}
          label="Add an update key"
          icon={Plus}
          form={(props) => <UpdateKeyForm {...props} />}
        />
      }
    >
      <ul className="items">
        {identity.updateKeys.map(({ key, isOwn }) => (
          <Item
            key={key}
            title={
              <>
                <Copyable text={key} what={preRotates ? "the key's hash" : 'the key'} />
                <span className={`badge ${isOwn ? 'success' : 'neutral'}`}>
                  {isOwn ? 'Yours' : 'Held elsewhere'}
                </span>
              </>
            }
            actions={
              isOwn ? (
                <ExportKeyButton
                  name="the update key"
                  request={{ id: identity.id, key }}
                  isOnPaper={identity.custody === 'paper'}
                />
              ) : (
                <ChangeButton
                  identity={identity}
                  kind="icon"
                  icon={Trash2}
                  label={`Remove the update key ${shortenMiddle(key, 6)}`}
                  edit={{ type: 'removeUpdateKey', key }}
                />
              )
            }
          />
        ))}
        <Item
          title={`Pre-rotation is ${preRotates ? 'on' : 'off'}`}
          about={
            preRotates
              ? 'The log shows only a hash of each next key, and each key signs once.'
              : 'The same update key signs every change.'
          }
          actions={
            <ChangeButton
              identity={identity}
              label={`Turn pre-rotation ${preRotates ? 'off' : 'on'}`}
              edit={{ type: 'setPreRotation', on: !preRotates }}
            />
          }
        />
      </ul>
    </Card>
  );
}

function UpdateKeyForm(props: ChangeProps): ReactNode {
  const [publicKey, setPublicKey] = useState('');
  return (
    <ChangeForm {...props} edits={[{ type: 'addUpdateKey', publicKey }]}>
      <TextArea
        label="Public key"
        hint="A multikey, a did:key or a JWK. Give the key itself: Logbook hashes it where needed."
        rows={2}
        value={publicKey}
        onChange={setPublicKey}
        required
      />
    </ChangeForm>
  );
}
