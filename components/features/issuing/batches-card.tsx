import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { count } from '@/lib/data/printable';
import type { BatchView } from '@/lib/protocol/api/issuing';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Button } from '../../primitives/button';
import { ConfirmButton } from '../../primitives/confirm-button';
import { Card, Item } from '../../primitives/layout';
import { Moment } from '../../primitives/moment';
import { VisibleText } from '../../primitives/visible-text';

interface BatchesProps {
  id: string;
  batches: BatchView[];
  onSign: (batchId: string) => void;
  onReissue: (batchId: string) => void;
}

export function BatchesCard({ id, batches, onSign, onReissue }: BatchesProps): ReactNode {
  const shown = batches.filter(({ hasRows }) => hasRows);
  if (shown.length === 0) return null;
  return (
    <Card title="Batches">
      <ul className="items">
        {shown.map(({ batchId, title, createdAt, count: size, signed, lapse, isReissued }) => (
          <Item
            key={batchId}
            title={
              <>
                <VisibleText text={title} />
                {lapse !== null && !isReissued && (
                  <span className="badge danger">To issue again</span>
                )}
                {lapse === null && signed < size && <span className="badge warning">Stopped</span>}
              </>
            }
            about={
              <>
                {signed < size && `${signed.toLocaleString('en')} signed of `}
                {count(size, 'credential')}, <Moment at={createdAt} />. {lapse}{' '}
                {isReissued && 'They have been issued again.'}
              </>
            }
            actions={
              <>
                {lapse === null && (
                  <Button
                    icon={signed < size ? undefined : Download}
                    onClick={() => onSign(batchId)}
                  >
                    {signed < size ? 'Go on' : 'Get the files'}
                  </Button>
                )}
                {lapse !== null && !isReissued && (
                  <Button onClick={() => onReissue(batchId)}>Issue again</Button>
                )}
                {signed < size && (
                  <ConfirmButton
                    kind="quiet"
                    label="Drop the rest"
                    confirmLabel="Drop them"
                    action={() => callWallet('batch.dropUnsigned', { id, batchId })}
                  >
                    <p>
                      The {count(size - signed, 'row')} that nothing has signed will leave the
                      register.
                    </p>
                  </ConfirmButton>
                )}
              </>
            }
          />
        ))}
      </ul>
    </Card>
  );
}
