import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { WitnessedView } from '@/lib/protocol/api/witnessing';
import { callWallet } from '@/lib/protocol/wallet-client';
import { OverridableForm } from '../../pieces/overrides/overrides';
import { ActionButton } from '../../primitives/action-button';
import { Copyable } from '../../primitives/copyable';
import { DialogButton } from '../../primitives/dialog';
import { Card, Item } from '../../primitives/layout';
import { Moment } from '../../primitives/moment';
import { Notice } from '../../primitives/notice';
import { saveFile } from '../../primitives/save-file';

export function WitnessedCard({ witnessed }: { witnessed: WitnessedView[] }): ReactNode {
  // What was approved under a fast clock can be withdrawn from, however far back.
  const [now] = useState(Date.now);
  return (
    <Card title="DIDs that you have witnessed">
      <ul className="items">
        {witnessed.map(({ scid, did, entries, final, signedAt }) => (
          <Item
            key={scid}
            title={<Copyable text={did} what="the DID" />}
            about={
              entries === 0 ? (
                'You have withdrawn from its first entry.'
              ) : (
                <>
                  Approved up to entry {entries}, <Moment at={signedAt} />
                </>
              )
            }
            actions={
              <>
                {entries > 0 && (final < entries || signedAt > now) && (
                  <WithdrawButton scid={scid} entry={entries} />
                )}
                <ActionButton
                  icon={Download}
                  action={async () =>
                    saveFile('witnessed.jsonl', await callWallet('witness.keptLog', { scid }))
                  }
                >
                  Your copy
                </ActionButton>
              </>
            }
          />
        ))}
      </ul>
    </Card>
  );
}

function WithdrawButton({ scid, entry }: { scid: string; entry: number }): ReactNode {
  return (
    <DialogButton kind="quiet" label="Withdraw" title={`Withdraw from entry ${entry}`}>
      {(close) => (
        <OverridableForm
          submitLabel="Check the host, and withdraw"
          isDangerous
          onSubmit={(despite) => callWallet('witness.withdraw', { scid, despite }).then(close)}
          onCancel={close}
        >
          <p>
            For an entry that its controller has discarded, and that was never published. You can
            then approve another in its place.
          </p>
          <Notice tone="warning">
            The proof that you gave cannot be taken back. Whoever has both can fork the DID, so
            first ask its controller, in a way that a thief could not fake.
          </Notice>
        </OverridableForm>
      )}
    </DialogButton>
  );
}
