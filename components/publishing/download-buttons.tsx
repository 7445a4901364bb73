import { Download, FolderArchive } from 'lucide-react';
import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ActionButton } from '../primitives/action-button';
import { downloadFile, downloadZip } from './downloads';

export function DownloadButtons({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <div className="row">
      <ActionButton
        kind="primary"
        icon={Download}
        action={() => downloadFile(identity.id, identity.logUrl)}
      >
        Download did.jsonl
      </ActionButton>
      <ActionButton icon={FolderArchive} action={() => downloadZip(identity)}>
        Download as zip
      </ActionButton>
    </div>
  );
}
