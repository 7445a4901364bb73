import type { ReactNode } from 'react';
import { count, listed, shortenMiddle } from '@/lib/data/printable';
import { Notice } from '../../primitives/notice';
import { hrefOf } from '../../store/route';
import { useQuery } from '../../store/use-query';
import { AlarmNotice } from '../../pieces/did/alarm-notice';
import { RemoveDidButton } from '../../pieces/custody/remove-did-button';

/** What needs attention in the wallet as a whole. */
export function HealthNotices(): ReactNode {
  const { data: health } = useQuery('wallet.health', {});
  if (!health) return null;
  const { damage, damagedIdentities, unsaved, needsBackup, exposedDids, expiringLinkages } = health;
  return (
    <>
      <AlarmNotice />
      {damage.length > 0 && (
        <Notice tone="danger">
          <p>
            Part of the wallet's storage is damaged: {listed(damage)}.{' '}
            <a href={hrefOf('settings')}>Restore a backup</a>, or{' '}
            <a href={hrefOf('import')}>restore each missing DID</a> from its log.
          </p>
          {damagedIdentities.map((id) => (
            <RemoveDidButton
              key={id}
              id={id}
              kind="quiet"
              label={`Remove the damaged DID ${shortenMiddle(id, 6)}`}
            />
          ))}
        </Notice>
      )}
      {exposedDids > 0 && (
        <Notice tone="danger">
          {count(exposedDids, 'DID is', 'DIDs are')} not yet clear of an exposure or a theft.{' '}
          <a href={hrefOf('exposed')}>See what is left to do</a>
        </Notice>
      )}
      {expiringLinkages.map(({ id, name }) => (
        <Notice key={id} tone="warning">
          The proof that its domain belongs to <bdi>{name}</bdi> ends soon.{' '}
          <a href={hrefOf('did', id)}>Publish it again</a>
        </Notice>
      ))}
      {needsBackup && (
        <Notice tone="warning">
          Your recovery phrase cannot bring back {listed(unsaved)}.{' '}
          <a href={hrefOf('settings')}>Make a backup</a>
        </Notice>
      )}
    </>
  );
}
