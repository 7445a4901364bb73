import type { ReactNode } from 'react';
import type { FormerAddress, IdentityDetail } from '@/lib/protocol/api/identities';
import type { PublishingView } from '@/lib/protocol/api/publishing';
import { MembershipCards } from '../../features/people/membership-cards';
import { DatedAheadCard } from '../../features/publishing/dated-ahead-card';
import { GiveUpButton } from '../../features/publishing/former-address-card';
import { LossesCard } from '../../features/publishing/losses-card';
import { NodeCard } from '../../features/publishing/node-card';
import { PublishCard } from '../../features/publishing/publish-card';
import { TwinChangesCard } from '../../features/publishing/twin-changes-card';
import { ForeignEntriesCard } from '../../features/recovery/foreign-entries-card';
import { RecoveryCard } from '../../features/recovery/recovery-card';
import { TakenCard } from '../../features/recovery/taken-card';
import { DraftCard } from '../../features/witnessing/draft-card';
import type { PublishingProps } from '../../pieces/publishing/publishing-props';
import { Loaded } from '../../primitives/loaded';
import { Notice } from '../../primitives/notice';
import { useQuery } from '../../store/use-query';

/** What the DID needs from its owner now. */
export function NextStep({ identity }: { identity: IdentityDetail }): ReactNode {
  const query = useQuery('publishing.get', { id: identity.id });
  const { next, hasDraft, capabilities } = identity;
  if (next === 'answer') return <ForeignEntriesCard identity={identity} />;
  if (next === 'succeed') return <TakenCard identity={identity} />;
  if (identity.status === 'asked' || identity.status === 'removed')
    return <MembershipCards identity={identity} />;
  return (
    <>
      {identity.exposureStatus !== null && identity.exposureStatus !== 'clear' && (
        <RecoveryCard identity={identity} />
      )}
      <MembershipCards identity={identity} />
      {query.data?.isDatedAhead && <DatedAheadCard identity={identity} />}
      {hasDraft && capabilities.hosted && <DraftCard identity={identity} />}
      <Loaded query={query}>
        {(view) =>
          // There is nothing to publish before those steps are done.
          next === 'secure-host' || next === 'new-phrase' ? null : capabilities.hosted ? (
            view.files.length > 0 && (
              <>
                {/* One address at a time, and the present one first. */}
                {!isFormersTurn(identity, view) && <AddressSteps identity={identity} view={view} />}
                {identity.formerAddresses
                  .filter(({ isKept }) => isKept)
                  .map((former) => (
                    <FormerAddressSteps
                      key={former.did}
                      identity={identity}
                      former={former}
                      isNext={view.next === 'none'}
                    />
                  ))}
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

function AddressSteps({
  children,
  ...props
}: PublishingProps & { children?: ReactNode }): ReactNode {
  return (
    <>
      <TwinChangesCard view={props.view} />
      <LossesCard {...props} />
      <PublishCard {...props}>{children}</PublishCard>
    </>
  );
}

/** `isNext` once the present address needs nothing. */
function FormerAddressSteps({
  identity,
  former,
  isNext,
}: {
  identity: IdentityDetail;
  former: FormerAddress;
  isNext: boolean;
}): ReactNode {
  const { data: view } = useQuery('publishing.get', { id: identity.id, former: former.did });
  if (view?.awaitsNewAddress)
    return (
      <Notice tone="info">
        Until the new address has the log, the DID stays at {former.address}, and signs under its
        old name.
      </Notice>
    );
  if (!view || view.next === 'none' || !isNext) return null;
  return (
    <AddressSteps identity={identity} view={view}>
      <GiveUpButton identity={identity} former={former} />
    </AddressSteps>
  );
}

function isFormersTurn({ status }: IdentityDetail, home: PublishingView): boolean {
  return status === 'former-address' || (status === 'building' && home.next === 'none');
}
