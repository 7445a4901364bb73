import { createHash } from 'node:crypto';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { LogbookError } from '../lib/data/error';
import { trimmedText } from '../lib/data/text-file';
import { joinEntries } from '../lib/did/log/log-file';
import { hostingOf } from '../lib/did/method/method';
import { didFileUrl, isLocalhost } from '../lib/did/address/web-location';
import { readHistory, requireHead } from '../lib/resolver/history/history';

/** Stands in for a static web host: it takes a valid log, and serves it where its DID says. */
export class DidHost {
  constructor(
    private readonly folder: string,
    private readonly origin: URL,
  ) {}

  async publish(log: Uint8Array, witnessFile?: Uint8Array): Promise<{ did: string; url: string }> {
    const history = await readHistory(log, () => witnessFile, Date.now());
    const { method, entries } = history;
    const did = requireHead(history).document.id;
    const location = hostingOf(method).locate(did);
    const url = didFileUrl(location, method.logFileName);
    if (!isLocalhost(location.host) || new URL(url).port !== this.origin.port) {
      const message = `This log belongs at ${url}. The demo hosts DIDs made for ${this.origin.host}.`;
      throw new LogbookError('did_mismatch', message);
    }
    await mkdir(this.folder, { recursive: true });
    const witnessFileName = method.approving?.file?.name;
    if (witnessFile && witnessFileName !== undefined) {
      await writeFile(
        this.pathFor(didFileUrl(location, witnessFileName)),
        trimmedText(witnessFile),
      );
    }
    await writeFile(this.pathFor(url), joinEntries(entries.map(({ text }) => text)));
    return { did, url };
  }

  read(url: string): Promise<Buffer | undefined> {
    return readFile(this.pathFor(url)).catch(() => undefined);
  }

  async write(url: string, content: Uint8Array): Promise<void> {
    await mkdir(this.folder, { recursive: true });
    await writeFile(this.pathFor(url), content);
  }

  remove(url: string): Promise<void> {
    return rm(this.pathFor(url), { force: true });
  }

  /** Named by hash, so that no URL can lead outside the folder. */
  private pathFor(url: string): string {
    return join(this.folder, createHash('sha256').update(url).digest('hex'));
  }
}
