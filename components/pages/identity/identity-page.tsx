import type { ComponentType, ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { DocumentTab } from '../../features/document/document-tab';
import { HistoryTab } from '../../features/history/history-tab';
import { HealthNotices } from '../../features/identities/health-notices';
import { WatchOffer } from '../../features/watch/watch-card';
import { StatusMeaning } from '../../pieces/did/status-badge';
import { Loaded } from '../../primitives/loaded';
import { hrefOf } from '../../store/route';
import { useQuery } from '../../store/use-query';
import { IdentityHeader } from './identity-header';
import { ManagingTab } from './managing-tab';
import { NextStep } from './next-step';
import { OverviewTab } from './overview-tab';
import { PublishingTab } from './publishing-tab';

interface Tab {
  route: string;
  name: string;
  Content: ComponentType<{ identity: IdentityDetail }>;
}

const TABS: [Tab, ...Tab[]] = [
  { route: 'overview', name: 'Overview', Content: OverviewTab },
  { route: 'document', name: 'Document', Content: DocumentTab },
  { route: 'history', name: 'History', Content: HistoryTab },
  { route: 'publishing', name: 'Publishing', Content: PublishingTab },
  { route: 'manage', name: 'Manage', Content: ManagingTab },
];

export function IdentityPage({ id, tab }: { id: string; tab: string | undefined }): ReactNode {
  const query = useQuery('identity.get', { id });
  const current = TABS.find(({ route }) => route === tab) ?? TABS[0];
  return (
    <>
      <Loaded query={query}>
        {(identity) => (
          <div className="stack loose">
            <IdentityHeader identity={identity} />
            <StatusMeaning status={identity.status} />
            <NextStep identity={identity} />
            <WatchOffer identity={identity} />
            <nav className="tabs" aria-label="This DID">
              {TABS.filter(
                ({ route }) => route !== 'publishing' || identity.capabilities.hosted,
              ).map(({ route, name }) => (
                <a
                  key={route}
                  href={hrefOf('did', id, route)}
                  aria-current={route === current.route ? 'page' : undefined}
                >
                  {name}
                </a>
              ))}
            </nav>
            <current.Content identity={identity} />
          </div>
        )}
      </Loaded>
      {query.failure?.code === 'damaged' && <HealthNotices />}
    </>
  );
}
