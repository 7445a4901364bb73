import { Fingerprint } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { count } from '@/lib/data/printable';
import { Button } from '../../primitives/button';
import { CopyButton } from '../../primitives/copyable';
import { TextField } from '../../primitives/fields';
import { EmptyState } from '../../primitives/layout';
import { Loaded } from '../../primitives/loaded';
import { Notice } from '../../primitives/notice';
import { useBuildWatch } from '../../pieces/publishing/use-build-watch';
import { useQuery } from '../../store/use-query';
import { IdentityLabel } from '../../pieces/did/identity-label';
import { StatusBadge } from '../../pieces/did/status-badge';

const SEARCH_FROM = 7;
/** More than fit in the popup, and few enough to draw at once. */
const FIRST_ROWS = 12;
const MORE_ROWS = 100;

interface IdentityListProps {
  onOpen: (id: string) => void;
}

export function IdentityList({ onOpen }: IdentityListProps): ReactNode {
  const [search, setSearch] = useState('');
  const [limit, setLimit] = useState(FIRST_ROWS);
  const query = useQuery('identities.list', { search, limit });
  const shown = query.data?.identities ?? [];
  useBuildWatch(shown.filter(({ status }) => status === 'building').map(({ id }) => id));
  return (
    <Loaded query={query}>
      {({ identities, found, total, damaged }) => (
        <div className="stack">
          {damaged > 0 && (
            <Notice tone="danger">
              {count(damaged, 'DID')} cannot be shown, because of damage to the wallet's storage.
            </Notice>
          )}
          {total + damaged === 0 && (
            <EmptyState
              icon={Fingerprint}
              title="No DIDs yet"
              about="All you need is a web address to which you can upload a file."
            />
          )}
          {total >= SEARCH_FROM && (
            <TextField label="Search" type="search" value={search} onChange={setSearch} />
          )}
          <ul className="identities" aria-label="Your DIDs">
            {identities.map((identity) => (
              <li key={identity.id}>
                <button type="button" className="identity-row" onClick={() => onOpen(identity.id)}>
                  <IdentityLabel identity={identity} />
                  <StatusBadge status={identity.status} />
                </button>
                <CopyButton text={identity.did} what={`the DID of ${identity.name}`} />
              </li>
            ))}
          </ul>
          {found === 0 && total > 0 && <p className="muted">No DID matches.</p>}
          {found > limit && <Button onClick={() => setLimit(limit + MORE_ROWS)}>Show more</Button>}
        </div>
      )}
    </Loaded>
  );
}
