import { browser } from '@wxt-dev/browser';
import { announce } from '../../protocol/announcements';
import { contextOf, PRIVATE } from '../../protocol/browsing-context';
import { isFirefox } from '../../protocol/is-firefox';
import type { TabQuestion } from '../../protocol/page-messages';
import { hasUploadConsent } from '../../protocol/upload-consent';
import { extensionWatch } from './extension-watch';
import type { Platform } from './platform';

const APPROVAL_WINDOW = { width: 440, height: 700 };
/** A tab whose page is stuck in a script must not hold up the whole wallet. */
const TAB_PATIENCE_MS = 1000;

export function extensionPlatform(): Platform {
  const { session } = browser.storage;
  return {
    ...extensionWatch,
    now: () => Date.now(),
    fetch: (input, init) => fetch(input, init),
    sessionStore: {
      get: async (key) => (await session.get(key))[key],
      set: (key, value) => session.set({ [key]: value }),
      remove: (key) => session.remove(key),
    },
    wakeAt: (when) => browser.alarms.create('lock', { when }),
    announceChange: () => announce({ kind: 'announce.changed' }),
    hasUploadConsent,
    async openApprovalWindow(requestId, context) {
      const url = browser.runtime.getURL(`/approval.html#${requestId}`);
      // This keeps the window out of the history. Chrome shows no page of ours in a private one.
      const incognito = context === PRIVATE && isFirefox();
      return (
        await browser.windows.create({
          url,
          type: 'popup',
          focused: true,
          incognito,
          ...APPROVAL_WINDOW,
        })
      )?.id;
    },
    // The user may have closed it first.
    closeWindow: (windowId) => browser.windows.remove(windowId).catch(() => undefined),
    isWindowOpen: (windowId) =>
      browser.windows.get(windowId).then(
        () => true,
        () => false,
      ),
    hasPrivateWindow: async (closedWindowId) =>
      (await browser.windows.getAll()).some(
        ({ id, incognito }) => incognito && id !== closedWindowId,
      ),
    async isTabWaiting(tabId, id) {
      const answer = await askTab(tabId, { kind: 'tab.isWaiting', id });
      return answer === true || answer === TOO_SLOW;
    },
    async originOfTab(tabId) {
      const answer = await askTab(tabId, { kind: 'tab.origin' });
      return typeof answer === 'string' ? answer : undefined;
    },
    contextOfTab: async (tabId) => contextOf(await browser.tabs.get(tabId)),
  };
}

const TOO_SLOW = Symbol('too slow');

/** Gives `undefined` if the tab has no content script to answer. */
function askTab(tabId: number, question: TabQuestion): Promise<unknown> {
  return Promise.race([
    browser.tabs
      .sendMessage<TabQuestion, unknown>(tabId, question, { frameId: 0 })
      .catch(() => undefined),
    new Promise((resolve) => setTimeout(resolve, TAB_PATIENCE_MS, TOO_SLOW)),
  ]);
}
