import type { ReactNode } from 'react';
import { count, printable } from '@/lib/data/printable';
import type { ResourceView } from '@/lib/protocol/api/resolver';
import { Copyable } from '../../primitives/copyable';
import { Card } from '../../primitives/layout';
import { CodeBlock, RawText } from '../../primitives/raw-text';
import { CheckList } from './check-list';

export function ResourceCard({ resource }: { resource: ResourceView }): ReactNode {
  switch (resource.kind) {
    case 'document':
      return null;
    case 'part':
      return (
        <Card title="What the fragment names">
          <CodeBlock text={JSON.stringify(resource.value, null, 2)} label="The key or service" />
        </Card>
      );
    case 'file':
      return (
        <Card
          title="File"
          about={`${printable(resource.contentType)}, ${count(resource.size, 'byte')}. The DID names its address, and does not sign its content.`}
        >
          <Copyable text={resource.url} what="the file's URL" isWhole />
          {resource.text !== null && (
            <CodeBlock text={resource.text} label="The start of the file" />
          )}
        </Card>
      );
    case 'whois':
      return (
        <Card
          title="Whois"
          about="A valid proof shows who said something. Whether to believe them is up to you."
        >
          <CheckList checks={resource.checks} />
          <RawText
            label="Show the presentation"
            text={JSON.stringify(resource.presentation, null, 2)}
          />
        </Card>
      );
  }
}
