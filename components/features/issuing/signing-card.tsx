import { Download } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Bytes } from '@/lib/crypto/encoding';
import { count } from '@/lib/data/printable';
import { Button } from '../../primitives/button';
import { Card } from '../../primitives/layout';
import { FailureNotice } from '../../primitives/notice';
import { saveFile } from '../../primitives/save-file';
import { failureOf, type Failure } from '../../store/failure';
import { refreshWallet } from '../../store/wallet-store';
import { zipOfBatch } from './zip-of-batch';

interface SigningCardProps {
  id: string;
  batchId: string;
  onClose: () => void;
}

/** Signs a batch, or signs it again to the very same files, and offers them as a zip. */
export function SigningCard({ id, batchId, onClose }: SigningCardProps): ReactNode {
  const [[done, total], setProgress] = useState<[number, number]>([0, 0]);
  const [zip, setZip] = useState<{ bytes: Bytes; files: number }>();
  const [failure, setFailure] = useState<Failure>();

  useEffect(() => {
    const stop = new AbortController();
    zipOfBatch({ id, batchId }, stop.signal, setProgress).then(setZip, (error: unknown) =>
      setFailure(failureOf(error)),
    );
    return () => {
      stop.abort();
      void refreshWallet();
    };
  }, [id, batchId]);

  if (zip) {
    return (
      <Card
        title={`${count(zip.files, 'credential is', 'credentials are')} signed`}
        about="The zip has a file for each holder, and holders.csv says whose is which. You can download it again at any time."
      >
        <div className="row">
          <Button
            kind="primary"
            icon={Download}
            onClick={() => saveFile('credentials.zip', zip.bytes)}
          >
            Download credentials.zip
          </Button>
          <Button onClick={onClose}>Done</Button>
        </div>
      </Card>
    );
  }
  return (
    <Card
      title="Signing"
      about="If you stop, or the wallet locks, you can go on from the register. No row is issued twice."
    >
      <FailureNotice failure={failure} />
      <label className="stack snug">
        {done.toLocaleString('en')} of {total > 0 ? total.toLocaleString('en') : 'all'} signed
        <progress value={done} max={Math.max(1, total)} />
      </label>
      <div className="row">
        <Button onClick={onClose}>Stop</Button>
      </div>
    </Card>
  );
}
