import { browser } from '@wxt-dev/browser';
import { Globe } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ActionButton } from '../../primitives/action-button';
import { connectionWords } from '../../features/sites/connection-words';
import { useQuery } from '../../store/use-query';

export function CurrentSite(): ReactNode {
  const [tabId, setTabId] = useState<number>();
  useEffect(() => {
    void browser.tabs
      .query({ active: true, currentWindow: true })
      .then(([tab]) => setTabId(tab?.id));
  }, []);
  const { data: site } = useQuery('site.inTab', tabId === undefined ? null : { tabId });
  if (!site) return null;
  return (
    <footer className="window-foot row">
      <Globe size={18} aria-hidden />
      <div className="item-text">
        <div className="item-title">{site.origin}</div>
        <div className="muted">{connectionWords(site)}</div>
      </div>
      {site.connectedTo && (
        <ActionButton
          action={() =>
            callWallet('site.disconnect', { origin: site.origin, context: site.context })
          }
        >
          Disconnect
        </ActionButton>
      )}
    </footer>
  );
}
