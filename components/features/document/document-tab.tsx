import { Braces } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ChangeButton } from '../../pieces/changes/change-button';
import { ChangeForm, type ChangeProps } from '../../pieces/changes/change-form';
import { TextArea } from '../../primitives/fields';
import { Card } from '../../primitives/layout';
import { RawText } from '../../primitives/raw-text';
import { PossessionCard } from './possession-card';
import { AliasesCard } from './aliases-card';
import { KeysCard } from './keys-card';
import { ServicesCard } from './services-card';

export function DocumentTab({ identity }: { identity: IdentityDetail }): ReactNode {
  const { capabilities: can, services, aliases, deactivated } = identity;
  return (
    <>
      <KeysCard identity={identity} />
      {can.possessionProof && !deactivated && <PossessionCard identity={identity} />}
      {/* What another tool has put there can still be seen and removed. */}
      {(can.services || services.length > 0) && <ServicesCard identity={identity} />}
      {(can.aliases || aliases.length > 0) && <AliasesCard identity={identity} />}
      <Card
        title="The whole document"
        about="For anything that the forms do not cover."
        actions={
          <ChangeButton
            identity={identity}
            label="Edit as JSON"
            icon={Braces}
            form={(props) => <JsonForm {...props} />}
          />
        }
      >
        <RawText label="Show the document" text={JSON.stringify(identity.document, null, 2)} />
      </Card>
    </>
  );
}

function JsonForm(props: ChangeProps): ReactNode {
  // The text stands for this version. On a later one it would undo what came in between.
  const [{ document, versionId }] = useState(props.identity);
  const [json, setJson] = useState(JSON.stringify(document, null, 2));
  return (
    <ChangeForm {...props} edits={[{ type: 'replaceDocument', json, editedFrom: versionId }]}>
      <TextArea label="DID document" rows={18} value={json} onChange={setJson} />
    </ChangeForm>
  );
}
