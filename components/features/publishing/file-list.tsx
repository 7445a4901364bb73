import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { ActionButton } from '../../primitives/action-button';
import { Copyable } from '../../primitives/copyable';
import { downloadFile } from './downloads';
import type { PublishingProps } from '../../pieces/publishing/publishing-props';

/** What goes where, for uploading by hand. */
export function FileList({
  identity,
  view,
  isNext,
}: PublishingProps & { isNext: boolean }): ReactNode {
  return (
    <ol className="files">
      {view.files.map(({ path, url }, index) => (
        <li key={url}>
          <Copyable text={url} what={`the URL of ${path.at(-1) ?? ''}`} isWhole />
          <ActionButton
            kind={isNext && index === 0 ? 'primary' : 'plain'}
            icon={Download}
            action={() => downloadFile(identity.id, view, url)}
          >
            Download {path.at(-1)}
          </ActionButton>
        </li>
      ))}
    </ol>
  );
}
