import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import * as v from 'valibot';
import { multihashOf } from '../crypto/hash';
import { messageOf } from '../data/error';
import { lastSeenSchema, type LastSeenStore } from '../resolver/history/last-seen';
import { printProblem } from './command';

export const DEFAULT_DATA_FOLDER = join(homedir(), '.did-logbook');

/** A file for each DID that has been resolved. Resolving still works where nothing can be written. */
export function folderMemory(dataFolder: string): LastSeenStore {
  const pathOf = (scid: string): string => join(dataFolder, 'seen', `${multihashOf(scid)}.json`);
  return {
    recall: (scid) =>
      readFile(pathOf(scid), 'utf8')
        .then((text) => v.parse(lastSeenSchema, JSON.parse(text)))
        .catch(() => undefined),
    async remember(scid, seen) {
      try {
        await mkdir(dirname(pathOf(scid)), { recursive: true, mode: 0o700 });
        await writeFile(pathOf(scid), JSON.stringify(seen));
      } catch (error) {
        printProblem('Warning', {
          code: 'storage_failed',
          message: `This version cannot be remembered (${messageOf(error)}).`,
        });
      }
    },
  };
}
