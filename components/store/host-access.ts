import { browser } from '@wxt-dev/browser';
import { isLoopback } from '@/lib/did/address/web-location';

/** Asks to reach these hosts. It must be called straight from a click. A refusal is no error. */
export async function askHostAccess(urls: string[]): Promise<void> {
  await browser.permissions.request({ origins: patternsOf(urls) }).catch(() => false);
}

/** Those for which access could help: it can be given, and has not been. */
export async function lackingAccess(urls: string[]): Promise<string[]> {
  const hasAccess = await Promise.all(
    urls.map((url) =>
      browser.permissions.contains({ origins: patternsOf([url]) }).catch(() => true),
    ),
  );
  return urls.filter((_, index) => !hasAccess[index]);
}

function patternsOf(urls: string[]): string[] {
  const patterns = urls.flatMap((url) => {
    if (!URL.canParse(url)) return [];
    const { protocol, hostname } = new URL(url);
    return protocol === 'https:' || (protocol === 'http:' && isLoopback(hostname))
      ? [`${protocol}//${hostname}/*`]
      : [];
  });
  return [...new Set(patterns)];
}
