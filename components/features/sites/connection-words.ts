import type { SiteView } from '@/lib/protocol/api/sites';
import { ORDINARY, PRIVATE, type BrowsingContext } from '@/lib/protocol/browsing-context';

export function connectionWords({
  isBlocked,
  connectedTo,
  connectedApart,
  context,
}: SiteView): string {
  if (isBlocked) return 'Blocked: its requests are declined without asking you';
  if (connectedTo) return connectedWords(connectedTo.name, context);
  return connectedApart.length > 0 ? `Not connected in ${placeOf(context)}` : 'Not connected';
}

export function connectedWords(name: string, context: BrowsingContext): string {
  return `Connected as ${name}${context === ORDINARY ? '' : ` in ${placeOf(context)}`}`;
}

/** A container's own name would take another permission. */
function placeOf(context: BrowsingContext): string {
  if (context === ORDINARY) return 'ordinary windows';
  return context === PRIVATE
    ? 'private windows'
    : context.replace('firefox-container-', 'container ');
}
