import { Copy, Download, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { ruleInWords } from '@/lib/did/log/signing-rule';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import type { DraftView } from '@/lib/protocol/api/witnessing';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Sentences } from '../../pieces/history/sentences';
import { ActionButton } from '../../primitives/action-button';
import { ConfirmButton } from '../../primitives/confirm-button';
import { Copyable } from '../../primitives/copyable';
import { DialogButton, type Opener } from '../../primitives/dialog';
import { FileForm } from '../../primitives/file-form';
import { Card, Item } from '../../primitives/layout';
import { Notice, Warnings } from '../../primitives/notice';
import { saveFile } from '../../primitives/save-file';
import { navigate } from '../../store/route';
import { useQuery } from '../../store/use-query';

export function DraftCard({ identity: { id, control } }: { identity: IdentityDetail }): ReactNode {
  const { draft, cautions = [] } = { ...useQuery('drafts.get', { id }).data };
  if (!draft) return null;

  const request = (): Promise<string> => callWallet('draft.request', { id });
  return (
    <Card
      title={
        control.threshold === null
          ? `Entry ${draft.number} needs more signatures`
          : `Entry ${draft.number} has ${draft.approved} of ${draft.threshold} approvals`
      }
      about="Send the request to your witnesses, and import the proofs that they send back. Until then the entry stays out of the log."
    >
      <div className="panel">
        <Sentences sentences={draft.sentences} />
      </div>
      {control.rule && <p>It needs {ruleInWords(control.rule)}.</p>}
      <Warnings messages={cautions} />
      <ul className="items">
        {draft.witnesses.map(({ did, hasApproved }) => (
          <Item
            key={did}
            title={<Copyable text={did} what="the witness's DID" />}
            actions={
              <span className={`badge ${hasApproved ? 'success' : 'neutral'}`}>
                {hasApproved ? 'Approved' : 'Waiting'}
              </span>
            }
          />
        ))}
      </ul>
      <div className="row">
        <ActionButton
          kind={draft.isShared ? 'plain' : 'primary'}
          icon={Download}
          action={async () => saveFile(`witness-request-${draft.number}.jsonl`, await request())}
        >
          Download the request
        </ActionButton>
        <ActionButton
          icon={Copy}
          action={async () => navigator.clipboard.writeText(await request())}
        >
          Copy the request
        </ActionButton>
        <ImportProofsButton id={id} kind={draft.isShared ? 'primary' : 'plain'} />
        <DiscardButton id={id} draft={draft} />
      </div>
    </Card>
  );
}

function ImportProofsButton({ id, kind }: { id: string; kind?: Opener['kind'] }): ReactNode {
  return (
    <DialogButton label="Import proofs" icon={Upload} kind={kind}>
      {(close) => (
        <FileForm
          label="Proofs"
          hint="What a witness sent back, or a did-witness.json."
          submitLabel="Import"
          onSubmit={(file) => callWallet('draft.addProofs', { id, file })}
          onClose={close}
        />
      )}
    </DialogButton>
  );
}

function DiscardButton({ id, draft }: { id: string; draft: DraftView }): ReactNode {
  const isFirst = draft.number === 1;
  async function discard(): Promise<void> {
    await callWallet('draft.discard', { id });
    if (isFirst) navigate();
  }
  return (
    <ConfirmButton
      kind="quiet"
      label="Discard"
      title="Discard the draft"
      confirmLabel="Discard the draft"
      action={discard}
    >
      <p>
        {isFirst
          ? 'This is the first entry, so the DID is removed with it.'
          : 'The DID stays as it was before this change.'}
      </p>
      {draft.isShared && (
        <Notice tone="warning">
          This draft has left the wallet. It is signed, so whoever has it and enough proofs holds a
          valid entry.
          {draft.discardCaution !== null &&
            ` ${draft.discardCaution} You can bring this draft back under Manage.`}
        </Notice>
      )}
    </ConfirmButton>
  );
}
