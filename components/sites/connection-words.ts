import type { SiteView } from '@/lib/protocol/api/sites';

export function connectionWords({ isBlocked, connectedTo }: SiteView): string {
  if (isBlocked) return 'Blocked: its requests are declined without asking you';
  return connectedTo ? `Connected as ${connectedTo.name}` : 'Not connected';
}
