import type { Clock } from '../../data/timestamp';
import type { BrowsingContext } from '../../protocol/browsing-context';

export interface SessionStore {
  get(key: string): Promise<unknown>;
  set(key: string, value: unknown): Promise<void>;
  remove(key: string): Promise<void>;
}

/** All that the wallet needs from the browser, apart from IndexedDB and WebCrypto. */
export interface Platform {
  now: Clock;
  fetch: typeof fetch;
  /** Memory that outlasts the worker but not the browser. */
  sessionStore: SessionStore;
  wakeAt(time: number): Promise<void>;
  announceChange(): void;
  /** The next round of the watch is in this many minutes, or at the usual pace, or with `null` never. */
  scheduleWatch(minutes: number | null | undefined): Promise<void>;
  /** On the toolbar's button. */
  showAlarms(count: number): Promise<void>;
  /** Does nothing unless the user has allowed notifications. */
  notify(message: string): Promise<void>;
  /** Whether an upload's user name, password or token may leave the browser. */
  hasUploadConsent(): Promise<boolean>;
  openApprovalWindow(requestId: string, context: BrowsingContext): Promise<number | undefined>;
  closeWindow(windowId: number): Promise<void>;
  isWindowOpen(windowId: number): Promise<boolean>;
  /** The browser may still list a window that it has just reported as closed. */
  hasPrivateWindow(closedWindowId: number): Promise<boolean>;
  isTabWaiting(tabId: number, requestId: string): Promise<boolean>;
  originOfTab(tabId: number): Promise<string | undefined>;
  contextOfTab(tabId: number): Promise<BrowsingContext>;
}
