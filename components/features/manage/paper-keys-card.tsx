import { NotebookPen, Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Custody, IdentityDetail } from '@/lib/protocol/api/identities';
import { ChangeButton } from '../../pieces/changes/change-button';
import { ChangeForm, type ChangeProps } from '../../pieces/changes/change-form';
import { DialogButton } from '../../primitives/dialog';
import { Card } from '../../primitives/layout';
import { WriteDownPhrase } from '../../pieces/secrets/write-down-phrase';
import { FreshPhrase, PaperPhraseAdvice } from '../../pieces/secrets/fresh-phrase';
import { ImportForm } from '../../pieces/custody/import-form';

const EXPLANATIONS: Record<Custody, string> = {
  wallet:
    'This wallet holds the next update key. On paper, it would be safe even from someone with this computer and your password.',
  paper: 'The next update key comes from a paper phrase that this wallet does not store.',
  none: 'This wallet has no update key for this DID, so it cannot change it.',
};

export function PaperKeysCard({ identity }: { identity: IdentityDetail }): ReactNode {
  const isOnPaper = identity.custody === 'paper';
  return (
    <Card title="Who holds the keys" about={EXPLANATIONS[identity.custody]}>
      <div className="row">
        <ChangeButton
          identity={identity}
          icon={NotebookPen}
          label={isOnPaper ? 'Change to a fresh paper phrase' : 'Move the keys to paper'}
          form={(props) => <PaperForm {...props} />}
        />
        {(isOnPaper || identity.recoveryCustody === 'paper' || identity.isOnOtherPhrase) && (
          <ChangeButton
            identity={identity}
            label={
              identity.isOnOtherPhrase
                ? 'Move the keys to the main phrase'
                : 'Move the keys into the wallet'
            }
            edit={{ type: 'setPaperPhrase', phrase: null }}
          />
        )}
        <DialogButton label="Import keys" icon={Upload}>
          {(close) => <ImportForm id={identity.id} onDone={close} onCancel={close} />}
        </DialogButton>
      </div>
    </Card>
  );
}

export function PaperForm({
  recoveryOnly,
  ...props
}: ChangeProps & { recoveryOnly?: boolean }): ReactNode {
  const [isWritten, setWritten] = useState(false);
  return (
    <FreshPhrase>
      {(phrase) =>
        isWritten ? (
          <ChangeForm {...props} edits={[{ type: 'setPaperPhrase', phrase, recoveryOnly }]} />
        ) : (
          <WriteDownPhrase
            phrase={phrase}
            submitLabel="Continue"
            onConfirmed={() => setWritten(true)}
            onCancel={props.onClose}
          >
            <PaperPhraseAdvice />
          </WriteDownPhrase>
        )
      }
    </FreshPhrase>
  );
}
