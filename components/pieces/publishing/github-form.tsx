import { useState, type ReactNode } from 'react';
import { askUploadConsent } from '@/lib/protocol/upload-consent';
import { callWallet } from '@/lib/protocol/wallet-client';
import { TextField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { forgetAttempt } from './publish-attempts';
import type { PublishingProps } from './publishing-props';

/** The most that GitHub's link takes. Unless it is asked, it gives 30. */
const TOKEN_DAYS = 366;

interface GitHubFormProps extends PublishingProps {
  onClose: () => void;
}

export function GitHubForm({ identity: { id }, view, onClose }: GitHubFormProps): ReactNode {
  const site = view.uploads?.site;
  const [suggested = '', other] = view.suggestedRepositories;
  const [repository, setRepository] = useState(site?.repository ?? suggested);
  const [token, setToken] = useState('');
  const [branch, setBranch] = useState(site?.branch ?? '');
  const [folder, setFolder] = useState(site?.folder.join('/') ?? '');

  async function save(): Promise<void> {
    // After a refusal, the wallet says what is missing.
    await askUploadConsent();
    await callWallet('uploads.setGitHub', {
      id,
      former: view.former,
      repository,
      token,
      branch,
      folder,
    });
    forgetAttempt(id);
    await callWallet('host.check', { id });
    onClose();
  }

  return (
    <Form submitLabel="Test and save" onSubmit={save} onCancel={onClose}>
      <TextField
        label="Repository"
        hint={
          other === undefined
            ? 'The one that the site is served from.'
            : `Or ${other}, if the address is a folder of that site.`
        }
        placeholder="owner/name"
        value={repository}
        onChange={setRepository}
        required
      />
      <ol className="steps">
        <li>
          <a href={tokenPageFor(repository)} target="_blank" rel="noreferrer">
            Make a token on GitHub
          </a>
          . The token ends after {TOKEN_DAYS} days, unless you choose another time there. Then enter
          a new one with "Change uploads".
        </li>
        <li>
          Under "Repository access", choose "Only select repositories", and pick{' '}
          {repository.trim() === '' ? 'this one' : <code>{repository}</code>}.
        </li>
        <li>
          Under "Permissions", set <strong>Contents</strong> to "Read and write", and{' '}
          <strong>Pages</strong> to "Read-only".
        </li>
      </ol>
      <TextField
        label="Token"
        type="password"
        hint={`It is kept encrypted in the wallet, and sent only to GitHub.${site ? ' Leave it empty to keep the present one.' : ''}`}
        value={token}
        onChange={setToken}
        required={!site}
      />
      <details>
        <summary>Branch and folder</summary>
        <div className="stack">
          <TextField
            label="Branch"
            hint="If empty, the one that Pages is built from. Without the Pages permission, the default branch."
            value={branch}
            onChange={setBranch}
          />
          <TextField
            label="Folder"
            hint="Where the site lies in that branch, such as docs. If empty, as Pages says, or else the root."
            value={folder}
            onChange={setFolder}
          />
        </div>
      </details>
    </Form>
  );
}

/** GitHub's form takes the owner and the permissions from its address, but not the repository. */
function tokenPageFor(repository: string): string {
  const owner = /([\w-]+)\/[\w.-]+\/?$/.exec(repository.trim())?.[1];
  const fields = new URLSearchParams({
    name: 'Logbook',
    description: `Publishes a DID to ${repository.trim() || 'GitHub Pages'}`,
    ...(owner !== undefined && { target_name: owner }),
    contents: 'write',
    pages: 'read',
    expires_in: String(TOKEN_DAYS),
  });
  return `https://github.com/settings/personal-access-tokens/new?${fields.toString()}`;
}
