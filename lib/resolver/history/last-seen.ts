import * as v from 'valibot';
import type { Problem } from '../../data/error';
import { wholeNumberSchema } from '../../data/schema';
import type { Version } from '../../did/log/version';

/** The newest version that a resolver has seen. The hash in its id stands for all before it. */
export interface LastSeen {
  number: number;
  versionId: string;
}

export const lastSeenSchema: v.GenericSchema<LastSeen> = v.object({
  number: wholeNumberSchema,
  versionId: v.string(),
});

/** By SCID, so unlike a `HistoryCache` it also covers a DID's other addresses, and files. It only warns. */
export interface LastSeenStore {
  recall(scid: string): Promise<LastSeen | undefined>;
  remember(scid: string, seen: LastSeen): Promise<void>;
}

export async function warningsFromMemory(
  versions: Version[],
  memory: LastSeenStore,
): Promise<Problem[]> {
  const seen = versions[0] && (await memory.recall(versions[0].scid));
  if (!seen || versions[seen.number - 1]?.versionId === seen.versionId) return [];
  if (versions.length < seen.number) {
    const message = `The history has shrunk: it had ${seen.number} entries when last seen, and now has ${versions.length}. Keys that were replaced may be back.`;
    return [{ code: 'history_shrank', message }];
  }
  const message = `The history has forked: entry ${seen.number} was ${seen.versionId} when last seen, and is now another.`;
  return [{ code: 'history_forked', message, entry: seen.number }];
}

/** A history that shrank or forked is not remembered, so the warning stands until it is mended. */
export async function compareAndRemember(
  versions: Version[],
  memory: LastSeenStore,
  startsAfresh = false,
): Promise<Problem[]> {
  const warnings = startsAfresh ? [] : await warningsFromMemory(versions, memory);
  const head = versions.at(-1);
  if (head && warnings.length === 0)
    await memory.remember(head.scid, { number: head.number, versionId: head.versionId });
  return warnings;
}
