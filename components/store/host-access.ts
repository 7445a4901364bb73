import { browser } from '@wxt-dev/browser';
import { isLoopback } from '@/lib/did/web-location';

/**
 * Asks to reach these hosts. It must be called straight from a click. A refusal is no error: a
 * host that sends CORS headers can be read without it.
 */
export async function askHostAccess(urls: string[]): Promise<void> {
  const origins = urls.flatMap((url) => {
    if (!URL.canParse(url)) return [];
    const { protocol, hostname } = new URL(url);
    return protocol === 'https:' || (protocol === 'http:' && isLoopback(hostname))
      ? [`${protocol}//${hostname}/*`]
      : [];
  });
  await browser.permissions.request({ origins: [...new Set(origins)] }).catch(() => false);
}
