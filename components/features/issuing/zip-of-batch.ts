import { fileNameOf, holderTableOf, type HolderFile } from '@/lib/credentials/issuing/holder-files';
import type { Bytes } from '@/lib/crypto/encoding';
import type { Results } from '@/lib/protocol/wallet-api';
import { callWallet } from '@/lib/protocol/wallet-client';

/** Gives nothing once it is stopped. */
export async function zipOfBatch(
  batch: { id: string; batchId: string },
  stop: AbortSignal,
  onProgress: (progress: [number, number]) => void,
): Promise<{ bytes: Bytes; files: number } | undefined> {
  const files: HolderFile[] = [];
  for (let start: number | null = 0; start !== null;) {
    if (stop.aborted) return undefined;
    const page: Results['batch.sign'] = await callWallet('batch.sign', { ...batch, start });
    files.push(...page.files);
    onProgress([page.next ?? page.count, page.count]);
    start = page.next;
  }
  // Named here, so that the bundler leaves out the rest of the library.
  const { strToU8, zipSync } = await import('fflate');
  const contents = Object.fromEntries(files.map((file) => [fileNameOf(file), strToU8(file.text)]));
  // Packing thousands of small files would hold up the screen, and halve a size that does not matter.
  const zip = zipSync({ ...contents, 'holders.csv': strToU8(holderTableOf(files)) }, { level: 0 });
  return { bytes: new Uint8Array(zip), files: files.length };
}
