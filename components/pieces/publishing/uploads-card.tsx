import { CloudUpload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { UploadProtocol } from '@/lib/protocol/api/publishing';
import { askUploadConsent, consentNeeded } from '@/lib/protocol/upload-consent';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ActionButton } from '../../primitives/action-button';
import { DialogButton } from '../../primitives/dialog';
import { Select, TextField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Card } from '../../primitives/layout';
import { GitHubForm } from './github-form';
import type { PublishingProps } from './publishing-props';

const PROTOCOL_NAMES: Record<UploadProtocol, string> = {
  webdav: 'A web server with WebDAV',
  registry: 'A registry',
  github: 'GitHub Pages',
};

export function UploadsCard({ identity, view }: PublishingProps): ReactNode {
  const { uploads } = view;
  return (
    <Card
      title="Upload from the wallet"
      about={
        uploads
          ? `"Publish" uploads to ${uploads.url}`
          : `If your host is GitHub Pages${identity.capabilities.registry ? ' or a registry,' : ''} or takes HTTP PUT (WebDAV), Logbook can upload the files itself.`
      }
      actions={<UploadsButtons identity={identity} view={view} />}
    />
  );
}

export function UploadsButtons({ identity, view }: PublishingProps): ReactNode {
  const { uploads, former, address } = view;
  const where = former === undefined ? '' : ` to ${address}`;
  return (
    <>
      {uploads && !uploads.isDemo && (
        <ActionButton action={() => callWallet('uploads.remove', { id: identity.id, former })}>
          {former === undefined ? 'Turn off' : 'Turn these uploads off'}
        </ActionButton>
      )}
      <DialogButton label={`${uploads ? 'Change' : 'Set up'} uploads${where}`} icon={CloudUpload}>
        {(close) => <UploadsForm identity={identity} view={view} onClose={close} />}
      </DialogButton>
    </>
  );
}

export function UploadsForm({
  identity,
  view,
  onClose,
}: PublishingProps & { onClose: () => void }): ReactNode {
  const [protocol, setProtocol] = useState<UploadProtocol>(
    view.uploads?.protocol ?? (view.suggestedRepositories.length > 0 ? 'github' : 'webdav'),
  );
  return (
    <div className="stack">
      <Select<UploadProtocol>
        label="The host is"
        options={
          identity.capabilities.registry ? ['github', 'webdav', 'registry'] : ['github', 'webdav']
        }
        nameOf={(each) => PROTOCOL_NAMES[each]}
        value={protocol}
        onChange={setProtocol}
      />
      {protocol === 'github' ? (
        <GitHubForm identity={identity} view={view} onClose={onClose} />
      ) : (
        <ServerForm identity={identity} view={view} protocol={protocol} onClose={onClose} />
      )}
    </div>
  );
}

function ServerForm({
  identity,
  view,
  protocol,
  onClose,
}: PublishingProps & {
  protocol: Exclude<UploadProtocol, 'github'>;
  onClose: () => void;
}): ReactNode {
  const isServer = view.uploads?.protocol !== 'github';
  const [url, setUrl] = useState(
    (isServer ? view.uploads?.url : undefined) ?? view.defaultUploadUrl,
  );
  const [username, setUsername] = useState(view.uploads?.username ?? '');
  const [password, setPassword] = useState('');

  async function save(): Promise<void> {
    const hasLogin = username !== '' || password !== '';
    if (hasLogin && !(await askUploadConsent())) throw consentNeeded();
    const typed = { url, username, password, protocol };
    await callWallet('uploads.set', { id: identity.id, former: view.former, ...typed });
    onClose();
  }

  return (
    <Form submitLabel="Save" onSubmit={save} onCancel={onClose}>
      <TextField
        label="Upload address"
        hint="Where the root of the site can be written to."
        value={url}
        onChange={setUrl}
        required
      />
      {protocol === 'webdav' && (
        <TextField
          label="User name"
          hint="Leave it empty to send a token."
          value={username}
          onChange={setUsername}
        />
      )}
      <TextField
        label={protocol === 'webdav' ? 'Password or token' : 'API key, if it needs one'}
        type="password"
        hint="It is kept encrypted in the wallet, and sent only to the upload address."
        value={password}
        onChange={setPassword}
      />
    </Form>
  );
}
