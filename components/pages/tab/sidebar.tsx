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
  { route: 'settings', name: 'Settings', Icon: Settings },
];

/** Most people with one DID never need these. */
const TOOLS = [
  { route: 'resolver', name: 'Resolver', Icon: Search },
  { route: 'sites', name: 'Sites', Icon: Globe },
  { route: 'witness', name: 'Witness', Icon: Stamp },
];

export function Sidebar(): ReactNode {
  const [page] = useRoute();
  const isHere = ({ route }: { route: string }): boolean => route === page;
  const current = [...SECTIONS, ...TOOLS].find(isHere)?.route ?? '';
  const linksTo = (places: typeof SECTIONS): ReactNode =>
    places.map(({ route, name, Icon }) => (
      <a key={route} href={hrefOf(route)} aria-current={route === current ? 'page' : undefined}>
        <Icon size={17} aria-hidden /> {name}
      </a>
    ));
  return (
    <aside className="sidebar">
      <Brand />
      <nav aria-label="Wallet">
        {linksTo(SECTIONS)}
        <details open={TOOLS.some(isHere)}>
          <summary>More tools</summary>
          <div>{linksTo(TOOLS)}</div>
        </details>
      </nav>
      <ActionButton kind="quiet" icon={Lock} action={() => callWallet('wallet.lock', {})}>
        Lock
      </ActionButton>
    </aside>
  );
}
