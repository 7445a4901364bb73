import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { multihashOf } from '../crypto/hash';
import type { Store } from '../resolver/cache/store';

/** A file for each key. A key holds outside text, so only its hash goes into the name. */
export function folderStore(folder: string): Store {
  const pathOf = (key: string): string => join(folder, multihashOf(key));
  return {
    get: (key) =>
      readFile(pathOf(key), 'utf8').catch((error: unknown) => {
        if (error instanceof Error && 'code' in error && error.code === 'ENOENT') return undefined;
        throw error;
      }),
    async set(key, value) {
      await mkdir(folder, { recursive: true, mode: 0o700 });
      // Another process must never read half a file.
      const draft = join(folder, `${randomUUID()}.tmp`);
      await writeFile(draft, value);
      await rename(draft, pathOf(key));
    },
    delete: (key) => rm(pathOf(key), { force: true }),
  };
}
