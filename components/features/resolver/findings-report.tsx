import type { ReactNode } from 'react';
import { isString } from '@/lib/data/json';
import { count } from '@/lib/data/printable';
import { isLogFault } from '@/lib/did/log/log-fault';
import type { Findings } from '@/lib/protocol/api/resolver';
import { Timeline } from '../../pieces/history/timeline';
import { shortenIdentifier } from '../../primitives/copyable';
import { Card } from '../../primitives/layout';
import { Notice, Warnings } from '../../primitives/notice';
import { DocumentCard } from './document-card';
import { DomainsCard } from './domains-card';
import { ResourceCard } from './resource-card';

export function FindingsReport({ findings }: { findings: Findings }): ReactNode {
  const { error, warnings, resource, timeline } = findings;
  return (
    <>
      <Verdict findings={findings} />
      {error && isLogFault(error) && (
        <p>
          Do not rely on this log. Get a fresh copy, and if that fails too, send this message to the
          DID's owner.
        </p>
      )}
      <Warnings messages={warnings.map(({ message }) => message)} />
      {resource && <ResourceCard resource={resource} />}
      <DomainsCard findings={findings} />
      <DocumentCard findings={findings} />
      {timeline && timeline.total > 0 && (
        <Card
          title="History"
          about={`${count(timeline.total, 'valid entry', 'valid entries')}, newest first.${timeline.entries.length < timeline.total ? ` Only ${timeline.entries.length} are shown.` : ''}`}
        >
          <Timeline entries={timeline.entries} />
        </Card>
      )}
    </>
  );
}

function Verdict({ findings: { error, metadata, timeline } }: { findings: Findings }): ReactNode {
  if (error) return <Notice tone="danger">{error.message}</Notice>;
  if (metadata?.deactivated) return <Notice tone="warning">This DID is deactivated.</Notice>;
  if (!timeline)
    return <Notice tone="info">Resolved. There is no history here that could be verified.</Notice>;
  const { versionId } = metadata ?? {};
  return (
    <Notice tone="success">
      The history is valid.{' '}
      {isString(versionId) && `This is version ${shortenIdentifier(versionId)}.`}
    </Notice>
  );
}
