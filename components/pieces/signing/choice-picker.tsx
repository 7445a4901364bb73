import { printable } from '@/lib/data/printable';
import { fragmentOf } from '@/lib/did/address/did-url';
import type { Choice } from '@/lib/protocol/api/signing';
import type { ReactNode } from 'react';
import { IdentityLabel } from '../did/identity-label';
import { StatusBadge } from '../did/status-badge';
import { Copyable } from '../../primitives/copyable';
import { Select } from '../../primitives/fields';

interface ChoicePickerProps {
  label: string;
  choices: Choice[];
  choice: Choice;
  onChoose: (identityId: string) => void;
}

export function ChoicePicker({
  choices,
  choice: { identity, key, asksHost, danger },
  label,
  onChoose,
}: ChoicePickerProps): ReactNode {
  const names = new Map(
    choices.map(({ identity: { id, name, address } }) => [id, `${name} (${address})`]),
  );
  return (
    <div className="card stack snug">
      {choices.length > 1 && (
        <Select
          label={label}
          options={[...names.keys()]}
          nameOf={(id) => names.get(id) ?? id}
          value={identity.id}
          onChange={onChoose}
        />
      )}
      <div className="row">
        <span className="grow">
          <IdentityLabel identity={identity} />
        </span>
        {danger && <StatusBadge status={identity.status} />}
      </div>
      <dl className="facts">
        <dt>DID</dt>
        <dd>
          <Copyable text={identity.did} what="the DID" />
        </dd>
        {key && (
          <>
            <dt>Key</dt>
            <dd>
              <code>#{printable(fragmentOf(key.id))}</code> ({key.type})
              {asksHost && ', or a newer one if your host serves it by now'}
            </dd>
          </>
        )}
      </dl>
    </div>
  );
}
