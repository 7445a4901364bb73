import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { Loaded } from '../primitives/loaded';
import { useQuery } from '../store/use-query';
import { ForeignEntriesCard } from '../theft/foreign-entries-card';
import { RecoveryCard } from '../theft/recovery-card';
import { TakenCard } from '../theft/taken-card';
import { DraftCard } from '../witnessing/draft-card';
import { DatedAheadCard } from './dated-ahead-card';
import { LossesCard } from './losses-card';
import { NodeCard } from './node-card';
import { PublishCard } from './publish-card';

/** What the DID needs from its owner now. */
export function NextStep({ identity }: { identity: IdentityDetail }): ReactNode {
  const query = useQuery('publishing.get', { id: identity.id });
  const { next, hasDraft, capabilities } = identity;
  if (next === 'answer') return <ForeignEntriesCard identity={identity} />;
  if (next === 'succeed') return <TakenCard identity={identity} />;
  return (
    <>
      {identity.clearance !== null && identity.clearance !== 'clear' && (
        <RecoveryCard identity={identity} />
      )}
      {query.data?.isDatedAhead && <DatedAheadCard identity={identity} />}
      {hasDraft && capabilities.hosted && <DraftCard identity={identity} />}
      <Loaded query={query}>
        {(view) =>
          // There is nothing to publish before those steps are done.
          next === 'secure-host' || next === 'new-phrase' ? null : capabilities.hosted ? (
            view.files.length > 0 && (
              <>
                <LossesCard identity={identity} view={view} />
                <PublishCard identity={identity} view={view} />
              </>
            )
          ) : (
            <NodeCard identity={identity} view={view} />
          )
        }
      </Loaded>
    </>
  );
}
