import { Award } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { printable } from '@/lib/data/printable';
import type { IssuedState, IssuedView } from '@/lib/protocol/api/issuing';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Button } from '../../primitives/button';
import { ConfirmButton } from '../../primitives/confirm-button';
import { TextField } from '../../primitives/fields';
import { Card, EmptyState, Item } from '../../primitives/layout';
import { Loaded } from '../../primitives/loaded';
import { Moment } from '../../primitives/moment';
import type { Tone } from '../../primitives/notice';
import { VisibleText } from '../../primitives/visible-text';
import { useQuery } from '../../store/use-query';
import { BatchesCard } from './batches-card';
import { REVOKING_WORDS } from './revoke-copy-button';

const STATES: Record<IssuedState, { name: string; tone: Tone | 'neutral' }> = {
  unsigned: { name: 'Not signed', tone: 'neutral' },
  issued: { name: 'Issued', tone: 'neutral' },
  revoking: { name: 'Revocation not published', tone: 'warning' },
  stranded: { name: 'Revocation cannot be published', tone: 'warning' },
  revoked: { name: 'Revoked', tone: 'danger' },
  lapsed: { name: 'Lapsed', tone: 'warning' },
};
const SHOWN = 10;

interface RegisterProps {
  id: string;
  onSign: (batchId: string) => void;
  onReissue: (batchId: string) => void;
}

export function RegisterCards(props: RegisterProps): ReactNode {
  const { id } = props;
  const [search, setSearch] = useState('');
  const [limit, setLimit] = useState(SHOWN);
  return (
    <Loaded query={useQuery('register.get', { id, search, limit })}>
      {({ batches, issued, found }) =>
        batches.length === 0 ? (
          <EmptyState
            icon={Award}
            title="Nothing issued yet"
            about="What you issue here is kept in an encrypted register, from which you can revoke it."
          />
        ) : (
          <>
            <BatchesCard {...props} batches={batches} />
            <Card
              title="Register"
              about="It is encrypted, and part of your backup. Only this wallet has it."
            >
              <TextField
                label="Search the register"
                type="search"
                hint={`${found.toLocaleString('en')} found`}
                value={search}
                onChange={setSearch}
              />
              <ul className="items">
                {issued.map((each) => (
                  <IssuedItem key={`${each.batchId} ${each.position}`} id={id} issued={each} />
                ))}
              </ul>
              {found > issued.length && (
                <div className="row">
                  <Button onClick={() => setLimit(limit * 5)}>Show more</Button>
                </div>
              )}
            </Card>
          </>
        )
      }
    </Loaded>
  );
}

function IssuedItem({ id, issued }: { id: string; issued: IssuedView }): ReactNode {
  const { batchId, position, holder, email, title, createdAt, state } = issued;
  return (
    <Item
      title={
        <>
          <VisibleText text={holder} />
          <span className={`badge ${STATES[state].tone}`}>{STATES[state].name}</span>
        </>
      }
      about={
        <>
          <VisibleText text={[title, email].filter(Boolean).join(', ')} />,{' '}
          <Moment at={createdAt} />
        </>
      }
      actions={
        (state === 'issued' || state === 'lapsed') && (
          <ConfirmButton
            label="Revoke"
            title={`Revoke the credential of ${printable(holder)}`}
            confirmLabel="Revoke for good"
            action={() => callWallet('issued.revoke', { id, batchId, position })}
          >
            <p>{REVOKING_WORDS}</p>
          </ConfirmButton>
        )
      }
    />
  );
}
