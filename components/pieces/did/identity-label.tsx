import type { ReactNode } from 'react';
import type { IdentitySummary } from '@/lib/protocol/api/identities';
import { shortenIdentifier } from '../../primitives/copyable';
import { DidMark } from './did-mark';

export function IdentityLabel({ identity }: { identity: IdentitySummary }): ReactNode {
  return (
    <span className="identity-label">
      <DidMark id={identity.id} />
      <span className="item-text">
        <bdi className="item-title">{identity.name}</bdi>
        <bdi className="muted">{shortenIdentifier(identity.address)}</bdi>
      </span>
    </span>
  );
}
