import type { ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { HealthNotices } from '../../features/identities/health-notices';
import { RotateButton } from '../../pieces/changes/rotate-button';
import { RecoverySheetButton } from '../../pieces/custody/recovery-sheet';
import { Copyable } from '../../primitives/copyable';
import { Card, Item } from '../../primitives/layout';
import { hrefOf } from '../../store/route';
import { useQuery } from '../../store/use-query';

export function OverviewTab({ identity }: { identity: IdentityDetail }): ReactNode {
  const { custody, deactivated, isRetired, capabilities, exposureStatus, status } = identity;
  return (
    <>
      {exposureStatus === 'clear' && <HealthNotices />}
      <UsesCard identity={identity} />
      {custody !== 'none' && !deactivated && !isRetired && (
        <Card title="Look after it">
          <ul className="items">
            {exposureStatus === 'clear' && (
              <Item
                title="Clear of the exposed keys"
                about="What they signed has to be issued again, and your recovery sheet needs the new phrase."
                actions={
                  <a className="button" href={hrefOf('exposed')}>
                    See what else to do
                  </a>
                }
              />
            )}
            <Item
              title="Recovery sheet"
              about="To get this DID back, you need both your recovery phrase and its address."
              actions={<RecoverySheetButton label="Print a recovery sheet" listsDids />}
            />
            {capabilities.writable && status !== 'at-risk' && (
              <Item
                title="Fresh keys"
                about="Replace your keys now and then. The DID stays the same."
                actions={<RotateButton identity={identity} />}
              />
            )}
          </ul>
        </Card>
      )}
    </>
  );
}

function UsesCard({
  identity: { id, twinDid, capabilities },
}: {
  identity: IdentityDetail;
}): ReactNode {
  const { data: uses } = useQuery('sign.uses', { id });
  if (!uses) return null;
  if (uses.isInDanger)
    return (
      <Card
        title="Do not use it for now"
        about="Someone else may be able to act as this DID, and what you sign may not count."
      />
    );
  if (!uses.signIn && !uses.documents)
    return (
      <Card
        title="This wallet cannot sign as this DID"
        about="You can still read its document and its history."
      />
    );
  return (
    <Card title="Use it">
      <ul className="items">
        {uses.signIn && (
          <Item
            title="Sign in to websites"
            about="Start on a site that takes DIDs. Logbook then asks for your approval."
          />
        )}
        {uses.documents && capabilities.whois && (
          <Item
            title="Badges and certificates"
            about="Issue them from a form or a spreadsheet, and revoke them if need be."
            actions={
              <a className="button" href={hrefOf('credentials', id)}>
                Issue credentials
              </a>
            }
          />
        )}
        {uses.documents && (
          <Item
            title="Signatures"
            about="Anyone can check that a JSON document comes from you, and is unchanged."
            actions={
              <a className="button" href={hrefOf('sign')}>
                Sign a document
              </a>
            }
          />
        )}
        {twinDid !== null && (
          <Item
            title="For software that knows only did:web"
            about={<Copyable text={twinDid} what="the did:web twin" />}
          />
        )}
      </ul>
    </Card>
  );
}
