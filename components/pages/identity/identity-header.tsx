import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { Copyable } from '../../primitives/copyable';
import { DidMark } from '../../pieces/did/did-mark';
import { StatusBadge } from '../../pieces/did/status-badge';

export function IdentityHeader({ identity }: { identity: IdentityDetail }): ReactNode {
  return (
    <header className="identity-header">
      <DidMark id={identity.id} size={56} />
      <div className="item-text">
        <div className="row">
          <h1>
            <bdi>{identity.name}</bdi>
          </h1>
          <StatusBadge status={identity.status} />
          {identity.isRetired && <span className="badge neutral">Retired</span>}
          {identity.custody === 'none' &&
            identity.membership === null &&
            !(identity.isShared && identity.keys.some(({ isHeld }) => isHeld)) &&
            identity.status !== 'taken' &&
            !identity.deactivated &&
            !identity.isRetired &&
            !identity.hasDraft && <span className="badge neutral">Watch-only</span>}
          {identity.custody === 'paper' && identity.status !== 'taken' && !identity.deactivated && (
            <span className="badge neutral">Keys on paper</span>
          )}
          {identity.profile && <span className="badge neutral">{identity.profile.name}</span>}
          {identity.isLocal && <span className="badge neutral">This computer only</span>}
        </div>
        <Copyable text={identity.did} what="the DID" />
      </div>
    </header>
  );
}
