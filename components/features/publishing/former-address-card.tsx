import type { ReactNode } from 'react';
import type { FormerAddress, IdentityDetail } from '@/lib/protocol/api/identities';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Sentences } from '../../pieces/history/sentences';
import { UploadsButtons } from '../../pieces/publishing/uploads-card';
import { ActionButton } from '../../primitives/action-button';
import { ConfirmButton } from '../../primitives/confirm-button';
import { Card } from '../../primitives/layout';
import { useQuery } from '../../store/use-query';

interface FormerAddressProps {
  identity: IdentityDetail;
  former: FormerAddress;
}

/** Under Publishing: how an address that the DID has left is kept up, or that it no longer is. */
export function FormerAddressCard({ identity, former }: FormerAddressProps): ReactNode {
  const { id } = identity;
  const { data: view } = useQuery(
    'publishing.get',
    former.isKept ? { id, former: former.did } : null,
  );
  const title = `Old address: ${former.address}`;
  if (!former.isKept) {
    const keep = (): Promise<unknown> =>
      callWallet('formerAddress.setKept', { id, former: former.did, isKept: true });
    return (
      <Card
        title={title}
        about="It is given up. Logbook does not publish there, check it or watch it."
        actions={<ActionButton action={keep}>Keep it up again</ActionButton>}
      />
    );
  }
  return (
    view && (
      <Card
        title={title}
        about={`What was signed under the old name verifies while this address shows the move. ${
          view.uploads
            ? `"Publish" uploads to ${view.uploads.url} too.`
            : 'You upload to it by hand.'
        }`}
      >
        <div className="row">
          <UploadsButtons identity={identity} view={view} />
          <GiveUpButton identity={identity} former={former} />
        </div>
      </Card>
    )
  );
}

export function GiveUpButton({ identity: { id }, former }: FormerAddressProps): ReactNode {
  const { did, address, twinDid } = former;
  return (
    <ConfirmButton
      kind="quiet"
      label="Give up this address"
      title={`Give up ${address}`}
      confirmLabel="Give it up"
      action={() => callWallet('formerAddress.setKept', { id, former: did, isKept: false })}
    >
      <p>Logbook stops publishing there, checking it and watching it, and forgets its password.</p>
      <Sentences
        sentences={[
          'Once its log is gone, nothing that was signed under the old name verifies, and websites can no longer tie your old account to the new name.',
          'Credentials that were issued there can no longer be revoked, since their status lists are at that address.',
          'If its log is from before the move, the keys in that log go on signing under the old name, whatever you revoke.',
          ...(twinDid === null
            ? []
            : [
                `${twinDid} keeps the keys that it has now, even if you revoke them, until its did.json is deleted. Then its signatures fail, and the domain's next owner can sign as it.`,
              ]),
        ]}
      />
    </ConfirmButton>
  );
}
