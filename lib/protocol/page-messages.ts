// The messages between a page's provider, the content script and the wallet.
// Both scripts run on every page, so this imports nothing but types.
import type { PageErrorCode } from '../data/error-codes';

export const CALL_EVENT = 'logbook:call';
export const ANSWER_EVENT = 'logbook:answer';

/** Parameters and results travel as JSON text, which crosses every boundary unchanged. */
export type PageOutcome =
  { ok: true; json: string } | { ok: false; code: PageErrorCode; message: string };

export type PageMessage =
  /** Sent again with the same id until it gets an outcome, so it outlives a stopped worker. */
  | { kind: 'page.call'; id: string; method: string; json: string }
  /** The page has its outcome, or is going away. */
  | { kind: 'page.release'; id: string };

export type PageReply = PageOutcome | 'pending';

/** The wallet's questions to a tab's content script. */
export type TabQuestion = { kind: 'tab.isWaiting'; id: string } | { kind: 'tab.origin' };

/**
 * The content script and the page see different objects, but the same strings. An event's detail
 * is lines of text, of which only the last may hold a line break.
 */
export function dispatchLines(name: string, lines: string[]): void {
  window.dispatchEvent(new CustomEvent(name, { detail: lines.join('\n') }));
}

export function linesOf(event: Event, count: number): string[] {
  const detail: unknown = 'detail' in event ? event.detail : undefined;
  if (typeof detail !== 'string') return [];
  const head = detail.split('\n', count - 1);
  return [...head, detail.slice(head.join('\n').length + 1)];
}
