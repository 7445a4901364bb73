// No file on a host is replaced or deleted unless it came from this DID's own log, or the user has
// seen what would be lost.
import { multihashOf } from '../../../crypto/hash';
import { LogbookError } from '../../../data/error';
import { count, printable } from '../../../data/printable';
import type { Loss } from '../../../protocol/api/publishing';
import {
  keptDidsOf,
  requireAnswered,
  saveIdentity,
  type Identity,
} from '../../identities/identity';
import { siteOf } from '../../identities/published';
import type { Change } from '../../storage/table';

/** A hostile file can hold any number of things. */
const MAX_SENTENCES = 20;

/** It is named by its address alone, since a failing host may give another reason every time. */
function unreadMarkOf(url: string): string {
  return multihashOf(`unread ${url}`);
}

export function unreadLoss(url: string, reason: string): Loss {
  const sentences = [`Logbook cannot see what is there. ${reason}`];
  return { url, mark: unreadMarkOf(url), kind: 'unread', sentences };
}

/** Its kind does not tell, since an unread status list weighs as a file that was seen. */
export function isOfUnreadFile({ url, mark }: Loss): boolean {
  return mark === unreadMarkOf(url);
}

/** None, if `lost` is empty. */
export function lossOf(
  url: string,
  served: string,
  lost: string[],
  kind: Loss['kind'] = 'file',
): Loss[] {
  if (lost.length === 0) return [];
  return [{ url, mark: multihashOf(`${url} ${served}`), kind, sentences: fewOf(lost) }];
}

export function fewOf(sentences: string[]): string[] {
  const more = sentences.length - MAX_SENTENCES;
  return [
    ...sentences.slice(0, MAX_SENTENCES).map(printable),
    ...(more > 0 ? [`And ${count(more, 'more thing')}.`] : []),
  ];
}

export function requireNothingLost(
  identity: Identity,
  losses: Loss[],
  action: 'uploaded' | 'downloaded',
): void {
  requireAnswered(identity, `Nothing was ${action}. `);
  const loss = losses.find(({ mark }) => !identity.hosts.overwritable.includes(mark));
  if (!loss) return;
  const isOfLog = identity.hosts.addresses.some(({ url }) => url === loss.url);
  const would = isOfUnreadFile(loss) ? 'might' : 'would';
  throw new LogbookError(
    isOfLog ? 'history_conflict' : 'file_conflict',
    `Nothing was ${action}, since it ${would} replace ${loss.url}. ${loss.sentences[0] ?? ''} The DID's page lists all that ${would} be lost.`,
  );
}

/** Takes the user's leave to replace these files, as they were seen. */
export function allowOverwrite(identity: Identity, marks: string[]): Change[] {
  requireAnswered(identity);
  const losses = keptDidsOf(identity).flatMap((did) => siteOf(identity, did).report?.losses ?? []);
  if (!marks.every((mark) => losses.some((loss) => loss.mark === mark)))
    throw new LogbookError('stale_change', 'The file on the host has changed since. Look again.');
  const overwritable = [...new Set([...identity.hosts.overwritable, ...marks])];
  return saveIdentity({ ...identity, hosts: { ...identity.hosts, overwritable } });
}
