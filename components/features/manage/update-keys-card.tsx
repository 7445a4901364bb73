import { Plus, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { shortenMiddle } from '@/lib/data/printable';
import { ruleInWords } from '@/lib/did/log/signing-rule';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ChangeButton } from '../../pieces/changes/change-button';
import { ChangeForm, type ChangeProps } from '../../pieces/changes/change-form';
import { ExportKeyButton } from '../../pieces/secrets/export-key-button';
import { Copyable } from '../../primitives/copyable';
import { TextArea, TextField } from '../../primitives/fields';
import { Card, Item } from '../../primitives/layout';
import { RulesForm } from './rules-form';

export function UpdateKeysCard({ identity }: { identity: IdentityDetail }): ReactNode {
  const {
    capabilities: can,
    control: { commitments, successors, threshold, rule },
  } = identity;
  const preRotates = commitments.length > 0;
  const ownKeys = identity.updateKeys.flatMap(({ key, isOwn }) => (isOwn ? key : []));
  return (
    <Card
      title="Update keys"
      about={
        threshold === null
          ? `Each change needs ${rule ? ruleInWords(rule, ownKeys) : 'the keys that nested or weighted rules ask for'}.`
          : `${threshold === 1 ? 'Any one' : threshold} of these must sign the next change.`
      }
      actions={
        can.severalUpdateKeys &&
        threshold !== null && (
          <ChangeButton
            identity={identity}
            label="Add an update key"
            icon={Plus}
            form={(props) => <UpdateKeyForm {...props} />}
          />
        )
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
                threshold !== null && (
                  <ChangeButton
                    identity={identity}
                    kind="icon"
                    icon={Trash2}
                    label={`Remove the update key ${shortenMiddle(key, 6)}`}
                    edit={{ type: 'removeUpdateKey', key }}
                  />
                )
              )
            }
          />
        ))}
        {can.thresholds && (
          <Item
            title="Signatures for a change"
            about="Others sign from their own wallet, under Witness. Add their witness identity as an update key."
            actions={
              <>
                <ChangeButton
                  identity={identity}
                  kind="quiet"
                  label="Groups and weights"
                  form={(props) => <RulesForm {...props} />}
                />
                <ChangeButton
                  identity={identity}
                  label="Set how many must sign"
                  form={(props) => <ThresholdForm {...props} />}
                />
              </>
            }
          />
        )}
        <Item
          title={`Pre-rotation is ${preRotates || successors.length > 0 ? 'on' : 'off'}`}
          about={
            preRotates || successors.length > 0
              ? 'Each next key is committed to by its hash before it is used.'
              : 'The same update key signs every change.'
          }
          actions={
            can.preRotation === 'optional' && (
              <ChangeButton
                identity={identity}
                label={`Turn pre-rotation ${preRotates ? 'off' : 'on'}`}
                edit={{ type: 'setPreRotation', on: !preRotates }}
              />
            )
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

function ThresholdForm(props: ChangeProps): ReactNode {
  const [threshold, setThreshold] = useState(String(props.identity.control.threshold ?? 1));
  return (
    <ChangeForm {...props} edits={[{ type: 'setThreshold', threshold: Number(threshold) }]}>
      <TextField
        label="How many must sign"
        type="number"
        value={threshold}
        onChange={setThreshold}
        required
      />
    </ChangeForm>
  );
}
