import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { Copyable } from '../primitives/copyable';
import { Card } from '../primitives/layout';
import { DownloadButtons } from './download-buttons';

export function NextStep({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <Card title="Publish the log" about="Upload it under exactly this name, so that it appears at:">
      <Copyable text={identity.logUrl} what="the log's URL" isWhole />
      <DownloadButtons identity={identity} />
    </Card>
  );
}
