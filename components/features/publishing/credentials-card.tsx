import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { printable } from '@/lib/data/printable';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import type { CredentialView } from '@/lib/protocol/api/publishing';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ActionButton } from '../../primitives/action-button';
import { ConfirmButton } from '../../primitives/confirm-button';
import { shortenIdentifier } from '../../primitives/copyable';
import { DialogButton } from '../../primitives/dialog';
import { FileForm } from '../../primitives/file-form';
import { Card, Item } from '../../primitives/layout';
import { Loaded } from '../../primitives/loaded';
import { Notice } from '../../primitives/notice';
import { RawText } from '../../primitives/raw-text';
import { useQuery } from '../../store/use-query';
import { CredentialCheck } from './credential-check';

export function CredentialsCard({
  identity: { id, whoisName: file },
}: {
  identity: IdentityDetail;
}): ReactNode {
  const faults = useQuery('publishing.get', { id }).data?.lastCheck?.faults ?? [];
  const isShownOnHost = faults.some(({ code }) => code === 'private_credential');
  return (
    <Card
      title="Credentials about this DID"
      about={`What others have said about this DID. Those that you publish are signed into ${file}, for anyone to read.`}
      actions={
        <DialogButton label="Add a credential" icon={Plus}>
          {(close) => (
            <FileForm
              label="Credential"
              hint="As JSON with its proof, or as a JWT or an SD-JWT."
              submitLabel="Keep"
              onSubmit={(file) => callWallet('credential.add', { id, file })}
              onClose={close}
            />
          )}
        </DialogButton>
      }
    >
      <Loaded query={useQuery('credentials.list', { id })}>
        {({ credentials, obstacle }) => (
          <>
            {obstacle && <Notice tone="warning">{obstacle}</Notice>}
            {isShownOnHost && (
              <div className="row">
                <ActionButton action={() => callWallet('whois.withdraw', { id })}>
                  Withdraw {file}
                </ActionButton>
              </div>
            )}
            <ul className="items">
              {credentials.map((kept) => (
                <CredentialItem key={kept.credentialId} id={id} file={file} kept={kept} />
              ))}
            </ul>
          </>
        )}
      </Loaded>
    </Card>
  );
}

function CredentialItem({
  id,
  file,
  kept,
}: {
  id: string;
  file: string;
  kept: CredentialView;
}): ReactNode {
  const { credentialId, issuer, isAboutDid, isPublished, credential } = kept;
  const kind = printable(kept.kind);
  return (
    <Item
      title={
        <>
          {kind}
          {isPublished && <span className="badge success">In {file}</span>}
          {!isAboutDid && <span className="badge warning">Not about this DID</span>}
        </>
      }
      about={
        <>
          Says it is from <code>{shortenIdentifier(issuer)}</code>
          <RawText label="Show the credential" text={JSON.stringify(credential, null, 2)} />
        </>
      }
      actions={
        <>
          <CredentialCheck credential={credential} />
          <ActionButton
            action={() =>
              callWallet('credential.setPublished', { id, credentialId, isPublished: !isPublished })
            }
          >
            {isPublished ? 'Keep private' : `Put in ${file}`}
          </ActionButton>
          <ConfirmButton
            kind="icon"
            icon={Trash2}
            label={`Remove ${kind}`}
            confirmLabel="Remove"
            action={() => callWallet('credential.remove', { id, credentialId })}
          >
            <p>Only its issuer can give it to you again. If it is in {file}, publish afterwards.</p>
          </ConfirmButton>
        </>
      }
    />
  );
}
