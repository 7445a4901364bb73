import { useEffect, useState, type ReactNode } from 'react';
import { listed } from '@/lib/data/printable';
import { unreachableUrlsIn } from '@/lib/data/unreachable';
import { askUploadConsent, saysConsentIsNeeded } from '@/lib/protocol/upload-consent';
import { askHostAccess, lackingAccess } from '../store/host-access';
import { Button } from './button';

interface AccessOfferProps {
  /** What went wrong, in the wallet's words. */
  failure: string | undefined;
  retry: () => void;
}

/** Shows only after a failure that one of the browser's permissions could mend. */
export function AccessOffer({ failure = '', retry }: AccessOfferProps): ReactNode {
  if (!saysConsentIsNeeded(failure)) return <HostOffer failure={failure} retry={retry} />;

  async function allow(): Promise<void> {
    if (await askUploadConsent()) retry();
  }
  return (
    <div className="access-offer">
      <Button onClick={() => void allow()}>Allow sending it, and try again</Button>
    </div>
  );
}

function HostOffer({ failure = '', retry }: AccessOfferProps): ReactNode {
  const [lacking, setLacking] = useState<string[]>([]);
  useEffect(() => {
    void lackingAccess(unreachableUrlsIn(failure)).then(setLacking);
  }, [failure]);
  const urls = unreachableUrlsIn(failure).filter((url) => lacking.includes(url));
  if (urls.length === 0) return null;

  async function allow(): Promise<void> {
    await askHostAccess(urls);
    setLacking(await lackingAccess(urls));
    retry();
  }
  return (
    <div className="access-offer">
      <Button onClick={() => void allow()}>
        Allow access to {listed([...new Set(urls.map((url) => new URL(url).hostname))])}, and try
        again
      </Button>
    </div>
  );
}
