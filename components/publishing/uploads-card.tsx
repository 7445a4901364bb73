import { CloudUpload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ActionButton } from '../primitives/action-button';
import { DialogButton } from '../primitives/dialog';
import { TextField } from '../primitives/fields';
import { Form } from '../primitives/form';
import { Card } from '../primitives/layout';
import type { PublishingProps } from './publish-card';

export function UploadsCard({ identity, view }: PublishingProps): ReactNode {
  const { uploads } = view;
  return (
    <Card
      title="Upload from the wallet"
      about={
        uploads
          ? `"Publish" uploads to ${uploads.url}`
          : 'If your host takes HTTP PUT (WebDAV), Logbook can upload the files itself.'
      }
      actions={
        <>
          {uploads && (
            <ActionButton action={() => callWallet('uploads.remove', { id: identity.id })}>
              Turn off
            </ActionButton>
          )}
          <DialogButton label={uploads ? 'Change uploads' : 'Set up uploads'} icon={CloudUpload}>
            {(close) => <UploadsForm identity={identity} view={view} onClose={close} />}
          </DialogButton>
        </>
      }
    />
  );
}

function UploadsForm({
  identity,
  view,
  onClose,
}: PublishingProps & { onClose: () => void }): ReactNode {
  const [url, setUrl] = useState(view.uploads?.url ?? view.defaultUploadUrl);
  const [username, setUsername] = useState(view.uploads?.username ?? '');
  const [password, setPassword] = useState('');
  return (
    <Form
      submitLabel="Save"
      onSubmit={() =>
        callWallet('uploads.set', { id: identity.id, url, username, password }).then(onClose)
      }
      onCancel={onClose}
    >
      <TextField
        label="Upload address"
        hint="Where the root of the site can be written to."
        value={url}
        onChange={setUrl}
        required
      />
      <TextField
        label="User name"
        hint="Leave it empty to send a token."
        value={username}
        onChange={setUsername}
      />
      <TextField
        label="Password or token"
        type="password"
        hint="It is kept encrypted in the wallet."
        value={password}
        onChange={setPassword}
      />
    </Form>
  );
}
