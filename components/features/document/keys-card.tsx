import { listed, printable } from '@/lib/data/printable';
import { fragmentOf } from '@/lib/did/address/did-url';
import { RELATIONSHIP_WORDS } from '@/lib/did/document/relationships';
import type { IdentityDetail, KeyView } from '@/lib/protocol/api/identities';
import { Pencil, Plus, RefreshCw, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { ChangeButton } from '../../pieces/changes/change-button';
import { ChangeForm } from '../../pieces/changes/change-form';
import { RotateButton } from '../../pieces/changes/rotate-button';
import { ExportKeyButton } from '../../pieces/secrets/export-key-button';
import { Copyable } from '../../primitives/copyable';
import { Card, Item } from '../../primitives/layout';
import { AddKeyForm, KeyUsesForm } from './key-forms';

export function KeysCard({ identity }: { identity: IdentityDetail }): ReactNode {
  const retired = identity.keys.filter(({ isRetired }) => isRetired);
  return (
    <Card
      title="Keys"
      about={`What others check your signatures against.${identity.capabilities.hosted ? '' : ' One operation carries at most 1000 bytes, which is about five keys.'}`}
      actions={
        <>
          <RotateButton identity={identity} />
          <ChangeButton
            identity={identity}
            label="Add a key"
            icon={Plus}
            form={(props) => <AddKeyForm {...props} />}
          />
        </>
      }
    >
      <ul className="items">
        {identity.keys.map((key, index) => (
          <KeyItem key={`${index} ${key.id}`} identity={identity} shown={key} />
        ))}
      </ul>
      {retired.length > 1 && (
        <div className="row">
          <ChangeButton
            identity={identity}
            kind="quiet"
            icon={Trash2}
            label="Revoke all retired keys"
            form={(props) => (
              <ChangeForm
                {...props}
                isDangerous
                edits={retired.map(({ id }) => ({ type: 'removeKey', id }))}
              />
            )}
          />
        </div>
      )}
    </Card>
  );
}

function KeyItem({ identity, shown }: { identity: IdentityDetail; shown: KeyView }): ReactNode {
  const { id, type, publicKey, relationships, isHeld, isRetired, holder } = shown;
  const name = `#${printable(fragmentOf(id))}`;
  const uses = listed(relationships.map((use) => RELATIONSHIP_WORDS[use])) || 'no stated purpose';
  return (
    <Item
      title={
        <>
          {name} <span className="badge neutral">{type ?? 'Other type'}</span>
          {isRetired && <span className="badge info">Retired</span>}
          {!isHeld &&
            (holder ? (
              <bdi className="badge neutral">{holder}</bdi>
            ) : (
              <span className="badge warning">Not in this wallet</span>
            ))}
        </>
      }
      about={
        <>
          {isRetired ? 'Keeps what it has signed valid' : `For ${uses}`}{' '}
          {publicKey && <Copyable text={publicKey} what={`the public key ${name}`} />}
        </>
      }
      actions={
        <>
          {isHeld && publicKey && (
            <ExportKeyButton name={name} request={{ id: identity.id, key: publicKey }} />
          )}
          <ChangeButton
            identity={identity}
            kind="icon"
            icon={Pencil}
            label={`Change the uses of ${name}`}
            form={(props) => <KeyUsesForm {...props} shown={shown} />}
          />
          {type && !isRetired && (
            <ChangeButton
              identity={identity}
              kind="icon"
              icon={RefreshCw}
              label={`Replace ${name}`}
              edit={{ type: 'replaceKey', id }}
            />
          )}
          <ChangeButton
            identity={identity}
            kind="icon"
            icon={Trash2}
            label={`Revoke ${name}`}
            edit={{ type: 'removeKey', id }}
          />
        </>
      }
    />
  );
}
