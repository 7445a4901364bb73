import { Ban, Globe, ScrollText } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SiteView } from '@/lib/protocol/api/sites';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ActionButton } from '../../primitives/action-button';
import { ConfirmButton } from '../../primitives/confirm-button';
import { Copyable } from '../../primitives/copyable';
import { DialogButton } from '../../primitives/dialog';
import { Card, EmptyState, Item, Page } from '../../primitives/layout';
import { Loaded } from '../../primitives/loaded';
import { useQuery } from '../../store/use-query';
import { connectedWords, connectionWords } from './connection-words';
import { SignatureLog } from './signature-log';

export function SitesPage(): ReactNode {
  return (
    <Page title="Sites" about="Which site knows which DID, and what you signed for it.">
      <Loaded query={useQuery('sites.list', {})}>
        {(sites) =>
          sites.length === 0 ? (
            <EmptyState
              icon={Globe}
              title="No sites yet"
              about="A site appears here once you sign in to it, or block it."
            />
          ) : (
            sites.map((site) => <SiteCard key={site.origin} site={site} />)
          )
        }
      </Loaded>
    </Page>
  );
}

function SiteCard({ site }: { site: SiteView }): ReactNode {
  const { origin, isBlockedInPrivate, connectedTo, connectedApart, knownDids } = site;
  const isBlocked = site.isBlocked || isBlockedInPrivate;
  return (
    <Card title={origin} about={connectionWords(site)}>
      <ul className="items">
        {connectedApart.map(({ context, identity }) => (
          <Item key={context} title={connectedWords(identity.name, context)} />
        ))}
        {isBlockedInPrivate && (
          <Item title="Blocked in private windows, until the last one closes" />
        )}
        {knownDids.map((did) => (
          <Item
            key={did}
            title={
              <>
                Knows <Copyable text={did} what="the DID" />
              </>
            }
          />
        ))}
      </ul>
      <div className="row">
        <DialogButton label="What was signed" icon={ScrollText} title={`Signed for ${origin}`}>
          {() => <SignatureLog origin={origin} />}
        </DialogButton>
        {(connectedTo !== null || connectedApart.length > 0) && (
          <ActionButton action={() => callWallet('site.disconnect', { origin })}>
            Disconnect
          </ActionButton>
        )}
        <ActionButton
          icon={Ban}
          action={() => callWallet('site.setBlocked', { origin, blocked: !isBlocked })}
        >
          {isBlocked ? 'Unblock' : 'Block'}
        </ActionButton>
        {knownDids.length > 0 && (
          <ConfirmButton
            label="Forget"
            title={`Forget ${origin}`}
            confirmLabel="Forget the site"
            action={() => callWallet('site.forget', { origin })}
          >
            <p>
              This ends the connection and deletes the record of what you signed. The site keeps
              what it was given.
            </p>
          </ConfirmButton>
        )}
      </div>
    </Card>
  );
}
