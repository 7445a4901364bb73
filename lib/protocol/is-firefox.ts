import { browser } from '@wxt-dev/browser';

export function isFirefox(): boolean {
  return browser.runtime.getURL('/').startsWith('moz-extension:');
}
