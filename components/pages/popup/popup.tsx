import { ArrowLeft, Lock, Maximize2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { CreateIdentity } from '../../features/identities/create-identity';
import { IconButton } from '../../primitives/button';
import { Brand } from '../../primitives/layout';
import { openInTab } from '../../store/route';
import { useUserActions } from '../../store/use-user-actions';
import { SetUpPrompt } from '../../features/vault/set-up-prompt';
import { WalletGate } from '../../features/vault/wallet-gate';
import { AlarmNotice } from '../../pieces/did/alarm-notice';
import { CurrentSite } from './current-site';
import { PopupHome } from './popup-home';
import { PopupIdentity } from './popup-identity';

type View = { name: 'home' } | { name: 'create' } | { name: 'identity'; id: string };

export function Popup(): ReactNode {
  useUserActions();
  const [view, setView] = useState<View>({ name: 'home' });
  const goHome = (): void => setView({ name: 'home' });
  const open = (id: string): void => setView({ name: 'identity', id });
  const welcome = (
    <SetUpPrompt>
      <p className="muted">
        Make a name that only you control, and sign in and sign documents with it.
      </p>
    </SetUpPrompt>
  );
  return (
    <WalletGate whenNew={welcome}>
      <div className="window">
        <header className="window-bar">
          {view.name !== 'home' && <IconButton icon={ArrowLeft} label="Back" onClick={goHome} />}
          <Brand />
          <span className="grow" />
          <IconButton
            icon={Maximize2}
            label="Open in a tab"
            onClick={() => (view.name === 'identity' ? openInTab('did', view.id) : openInTab())}
          />
          <IconButton icon={Lock} label="Lock" onClick={() => void callWallet('wallet.lock', {})} />
        </header>
        <main className="stack">
          <AlarmNotice />
          {view.name === 'home' && (
            <PopupHome onOpen={open} onCreate={() => setView({ name: 'create' })} />
          )}
          {view.name === 'create' && (
            <>
              <h1>Create a DID</h1>
              <CreateIdentity onCreated={open} onCancel={goHome} />
            </>
          )}
          {view.name === 'identity' && <PopupIdentity id={view.id} />}
        </main>
        {view.name === 'home' && <CurrentSite />}
      </div>
    </WalletGate>
  );
}
