import { browser } from '@wxt-dev/browser';
import { useSyncExternalStore } from 'react';

export const IS_POPUP = location.pathname === '/popup.html';

function subscribe(onChange: () => void): () => void {
  window.addEventListener('hashchange', onChange);
  return () => window.removeEventListener('hashchange', onChange);
}

/** The parts of the tab's address: `#/did/Qm…/history` gives `['did', 'Qm…', 'history']`. */
export function useRoute(): string[] {
  return useSyncExternalStore(subscribe, () => location.hash)
    .split('/')
    .slice(1);
}

export function hrefOf(...route: string[]): string {
  return `#/${route.join('/')}`;
}

export function navigate(...route: string[]): void {
  location.hash = hrefOf(...route);
}

/** For the popup and the approval window, which hand longer work over to the tab. */
export function openInTab(...route: string[]): void {
  void browser.tabs.create({ url: browser.runtime.getURL(`/wallet.html${hrefOf(...route)}`) });
}
