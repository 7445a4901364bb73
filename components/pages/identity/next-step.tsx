import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { Loaded } from '../../primitives/loaded';
import { useQuery } from '../../store/use-query';
import { ForeignEntriesCard } from '../../features/recovery/foreign-entries-card';
import { RecoveryCard } from '../../features/recovery/recovery-card';
import { TakenCard } from '../../features/recovery/taken-card';
import { DraftCard } from '../../features/witnessing/draft-card';
import { DatedAheadCard } from '../../features/publishing/dated-ahead-card';
import { LossesCard } from '../../features/publishing/losses-card';
import { NodeCard } from '../../features/publishing/node-card';
import { PublishCard } from '../../features/publishing/publish-card';

/** What the DID needs from its owner now. */
export function NextStep({ identity }: { identity: IdentityDetail }): ReactNode {
  const query = useQuery('publishing.get', { id: identity.id });
  const { next, hasDraft, capabilities } = identity;
  if (next === 'answer') return <ForeignEntriesCard identity={identity} />;
  if (next === 'succeed') return <TakenCard identity={identity} />;
  return (
    <>
      {identity.exposureStatus !== null && identity.exposureStatus !== 'clear' && (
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
