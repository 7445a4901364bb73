import { browser } from '@wxt-dev/browser';
import { defineBackground } from 'wxt/utils/define-background';
import { progressListeners } from '@/lib/did/log/chain';
import { announce } from '@/lib/protocol/announcements';
import { routeMessage } from '@/lib/wallet/api/router';
import { extensionPlatform } from '@/lib/wallet/platform/extension-platform';
import { openAlarmsOnClick, WATCH_ALARM } from '@/lib/wallet/platform/extension-watch';
import { noteClosedWindow } from '@/lib/wallet/sites/request-endings';
import { Wallet } from '@/lib/wallet/wallet';
import { watchRound } from '@/lib/wallet/watch/rounds';

// Listeners are added before anything is awaited, or the event that woke the worker is lost.
export default defineBackground(() => {
  const wallet = new Wallet(extensionPlatform());

  progressListeners.add((done, total) => announce({ kind: 'announce.progress', done, total }));

  browser.runtime.onMessage.addListener((message: unknown, sender, respond) => {
    void routeMessage(wallet, location.origin, message, sender).then(respond);
    return true;
  });
  browser.windows.onRemoved.addListener((windowId) => void noteClosedWindow(wallet, windowId));
  browser.alarms.onAlarm.addListener(
    ({ name }) => void (name === WATCH_ALARM ? watchRound(wallet) : wallet.session.watchClock()),
  );
  // A restart or an update can lose the browser's alarms and the badge.
  browser.runtime.onStartup.addListener(() => void watchRound(wallet));
  // Firefox drops them when the add-on is disabled, and enabling it fires no event.
  void browser.alarms.get(WATCH_ALARM).then((alarm) => (alarm ? undefined : watchRound(wallet)));
  openAlarmsOnClick();
  browser.runtime.onInstalled.addListener(({ reason }) => {
    if (reason === 'install')
      void browser.tabs.create({ url: browser.runtime.getURL('/wallet.html') });
    else void watchRound(wallet);
  });
});
