import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { printable } from '@/lib/data/printable';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ChangeButton } from '../../pieces/changes/change-button';
import { ChangeForm, type ChangeProps } from '../../pieces/changes/change-form';
import { Copyable } from '../../primitives/copyable';
import { TextField } from '../../primitives/fields';
import { Card, Item } from '../../primitives/layout';
import { keptThroughLock } from '../../store/kept-state';

const useAlias = keptThroughLock<string>();

export function AliasesCard({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <Card
      title="Also known as"
      about="Other DIDs and addresses that are also you."
      actions={
        identity.capabilities.aliases && (
          <ChangeButton
            identity={identity}
            label="Add an alias"
            icon={Plus}
            form={(props) => <AliasForm {...props} />}
          />
        )
      }
    >
      <ul className="items">
        {[...new Set(identity.aliases)].map((alias) => (
          <Item
            key={alias}
            title={<Copyable text={alias} what="the alias" />}
            actions={
              <ChangeButton
                identity={identity}
                kind="icon"
                icon={Trash2}
                label={`Remove ${printable(alias)}`}
                title="Remove the alias"
                edit={{ type: 'removeAlias', alias }}
              />
            }
          />
        ))}
      </ul>
    </Card>
  );
}

function AliasForm(props: ChangeProps): ReactNode {
  const [alias, setAlias] = useAlias('');
  return (
    <ChangeForm {...props} edits={[{ type: 'addAlias', alias }]}>
      <TextField
        label="DID or URL"
        placeholder="https://example.com/about"
        value={alias}
        onChange={setAlias}
        required
      />
    </ChangeForm>
  );
}
