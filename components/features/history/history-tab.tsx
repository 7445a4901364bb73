import { ShieldAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { count } from '@/lib/data/printable';
import type { IdentityDetail, TimelineEntry } from '@/lib/protocol/api/identities';
import { callWallet } from '@/lib/protocol/wallet-client';
import { formatName } from '../../pieces/did/format-name';
import { Button } from '../../primitives/button';
import { ConfirmButton } from '../../primitives/confirm-button';
import { Card } from '../../primitives/layout';
import { Loaded } from '../../primitives/loaded';
import { Warnings } from '../../primitives/notice';
import { useQuery } from '../../store/use-query';
import { Timeline } from '../../pieces/history/timeline';

const PAGE_SIZE = 30;

export function HistoryTab({ identity }: { identity: IdentityDetail }): ReactNode {
  const [limit, setLimit] = useState(PAGE_SIZE);
  const query = useQuery('identity.timeline', { id: identity.id, limit });
  return (
    <Loaded query={query}>
      {({ entries, total, warnings, notSignedHere, disowned }) => (
        <Card
          title="History"
          about={`${count(total, 'entry', 'entries')} in ${formatName(identity.format)}, newest first.`}
        >
          <Warnings messages={warnings.map(({ message }) => message)} />
          <Timeline
            entries={entries}
            lastSettled={identity.entries}
            noteOn={(entry) =>
              disowned.includes(entry.versionId) ? (
                <span className="badge danger">Not yours</span>
              ) : (
                notSignedHere.includes(entry.versionId) &&
                identity.next !== 'answer' && <DisownButton id={identity.id} {...entry} />
              )
            }
          />
          {total > limit && (
            <Button onClick={() => setLimit(limit * 3)}>Show earlier entries</Button>
          )}
        </Card>
      )}
    </Loaded>
  );
}

function DisownButton({
  id,
  number,
  versionId,
  isColleagues,
}: { id: string } & Pick<TimelineEntry, 'number' | 'versionId' | 'isColleagues'>): ReactNode {
  return (
    <ConfirmButton
      kind="icon"
      icon={ShieldAlert}
      label={`Entry ${number} was not ${isColleagues ? 'theirs' : 'mine'}`}
      confirmLabel={isColleagues ? 'It was not them' : 'It was not me'}
      action={() => callWallet('entry.disown', { id, versionId })}
    >
      <p>
        This wallet has no record of signing it. If neither you nor anyone who shares this DID did,
        someone else has had its update key.
      </p>
      <p>Logbook then leads you through new keys, and through undoing what the entry did.</p>
    </ConfirmButton>
  );
}
