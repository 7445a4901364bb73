import { LogbookError } from '@/lib/data/error';
import type { PublishingView } from '@/lib/protocol/api/publishing';
import { callWallet } from '@/lib/protocol/wallet-client';
import { saveFile } from '../../primitives/save-file';

export async function downloadFile(
  id: string,
  { former }: PublishingView,
  url: string,
): Promise<void> {
  const file = (await callWallet('identity.export', { id, former })).find(
    (found) => found.url === url,
  );
  if (!file) throw new LogbookError('stale_change', 'The DID has just changed. Try again.');
  saveFile(file.path.at(-1) ?? '', file.content);
}

export async function downloadEach(id: string): Promise<void> {
  for (const { path, content } of await callWallet('identity.export', { id }))
    saveFile(path.at(-1) ?? '', content);
}

/** Laid out for the site's root. */
export async function downloadZip(id: string, { former, address }: PublishingView): Promise<void> {
  const files = await callWallet('identity.export', { id, former });
  // Named here, so that the bundler leaves out the rest of the library.
  const { strToU8, zipSync } = await import('fflate');
  const contents = Object.fromEntries(
    files.map(({ path, content }) => [path.join('/'), strToU8(content)]),
  );
  // No .nojekyll: unpacked over a site that uses Jekyll, it would break that site.
  const zip = zipSync(contents);
  saveFile(`${address.replace(/[^\w.-]+/g, '-')}.zip`, new Uint8Array(zip));
}
