import { Award, Fingerprint, Globe, Lock, Search, Settings, Signature, Stamp } from 'lucide-react';
import type { ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ActionButton } from '../../primitives/action-button';
import { Brand } from '../../primitives/layout';
import { hrefOf, useRoute } from '../../store/route';

const SECTIONS = [
  { route: '', name: 'DIDs', Icon: Fingerprint },
  { route: 'credentials', name: 'Credentials', Icon: Award },
  { route: 'sign', name: 'Sign', Icon: Signature },
  { route: 'witness', name: 'Witness', Icon: Stamp },
  { route: 'resolver', name: 'Resolver', Icon: Search },
  { route: 'sites', name: 'Sites', Icon: Globe },
  { route: 'settings', name: 'Settings', Icon: Settings },
];

export function Sidebar(): ReactNode {
  const [page] = useRoute();
  const current = SECTIONS.find(({ route }) => route === page)?.route ?? '';
  return (
    <aside className="sidebar">
      <Brand />
      <nav aria-label="Wallet">
        {SECTIONS.map(({ route, name, Icon }) => (
          <a key={route} href={hrefOf(route)} aria-current={route === current ? 'page' : undefined}>
            <Icon size={17} aria-hidden /> {name}
          </a>
        ))}
      </nav>
      <ActionButton kind="quiet" icon={Lock} action={() => callWallet('wallet.lock', {})}>
        Lock
      </ActionButton>
    </aside>
  );
}
