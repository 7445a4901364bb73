import { useState, type ReactNode } from 'react';
import { count } from '@/lib/data/printable';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { formatName } from '../identities/format-name';
import { Button } from '../primitives/button';
import { Card } from '../primitives/layout';
import { Loaded } from '../primitives/loaded';
import { Warnings } from '../primitives/notice';
import { useQuery } from '../store/use-query';
import { Timeline } from './timeline';

const PAGE_SIZE = 30;

export function HistoryTab({ identity }: { identity: IdentityDetail }): ReactNode {
  const [limit, setLimit] = useState(PAGE_SIZE);
  const query = useQuery('identity.timeline', { id: identity.id, limit });
  return (
    <Loaded query={query}>
      {({ entries, total, warnings }) => (
        <Card
          title="History"
          about={`${count(total, 'entry', 'entries')} in ${formatName(identity.format)}, newest first.`}
        >
          <Warnings messages={warnings.map(({ message }) => message)} />
          <Timeline entries={entries} lastSettled={identity.entries} />
          {total > limit && (
            <Button onClick={() => setLimit(limit * 3)}>Show earlier entries</Button>
          )}
        </Card>
      )}
    </Loaded>
  );
}
