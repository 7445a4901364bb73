import { useState, type ReactNode } from 'react';
import type { IdentitySummary } from '@/lib/protocol/api/identities';
import { Button } from '../primitives/button';
import { CopyButton } from '../primitives/copyable';
import { TextField } from '../primitives/fields';
import { IdentityLabel } from './identity-label';
import { StatusBadge } from './status-badge';

const SEARCH_FROM = 7;
const PAGE_SIZE = 25;

interface IdentityListProps {
  identities: IdentitySummary[];
  onOpen: (id: string) => void;
}

export function IdentityList({ identities, onOpen }: IdentityListProps): ReactNode {
  const [search, setSearch] = useState('');
  const [limit, setLimit] = useState(PAGE_SIZE);
  const wanted = search.trim().toLowerCase();
  const found = identities.filter(({ name, did, address }) =>
    `${name} ${did} ${address}`.toLowerCase().includes(wanted),
  );
  return (
    <div className="stack">
      {identities.length >= SEARCH_FROM && (
        <TextField label="Search" type="search" value={search} onChange={setSearch} />
      )}
      <ul className="identities" aria-label="Your DIDs">
        {found.slice(0, limit).map((identity) => (
          <li key={identity.id}>
            <button type="button" className="identity-row" onClick={() => onOpen(identity.id)}>
              <IdentityLabel identity={identity} />
              <StatusBadge status={identity.status} />
            </button>
            <CopyButton text={identity.did} what={`the DID of ${identity.name}`} />
          </li>
        ))}
      </ul>
      {found.length === 0 && <p className="muted">No DID matches.</p>}
      {found.length > limit && (
        <Button onClick={() => setLimit(limit + 4 * PAGE_SIZE)}>Show more</Button>
      )}
    </div>
  );
}
