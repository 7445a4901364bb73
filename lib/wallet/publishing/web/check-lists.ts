// A host's status list may have revocations from another browser, and no upload may undo those.
import { codedError } from '../../../data/error';
import { count } from '../../../data/printable';
import type { Exchange } from '../../../network/exchange';
import type { Loss } from '../../../protocol/api/publishing';
import { requireSettled, siteOf } from '../../identities/identity';
import {
  isServedWhole,
  listsAt,
  revocationsOf,
  unionOf,
  type OwnList,
} from '../../identities/status-list';
import type { OwnLogAt } from '../../identities/stored-log';
import { listUrlOf, readListFile } from '../../issuing/list-file';
import type { Wallet } from '../../wallet';
import { staleList } from './faults';
import { checkFile, lostOfOtherFile, type FileCheck } from './file-check';
import { lossOf } from './losses';
import { readText } from './served-file';
import { isSourceView } from './source-view';

export async function checkLists(
  wallet: Wallet,
  exchange: Exchange,
  own: OwnLogAt,
): Promise<FileCheck[]> {
  const { identity, did } = own;
  const lists = listsAt(requireSettled(identity), identity.statusLists, did);
  return Promise.all(lists.map((list) => checkList(wallet, exchange, own, list)));
}

async function checkList(
  wallet: Wallet,
  exchange: Exchange,
  { identity, did }: OwnLogAt,
  list: OwnList,
): Promise<FileCheck> {
  const { name } = list;
  const url = listUrlOf(identity, list);
  const read = (file: string): Promise<{ revoked: number[]; isSigned: boolean } | undefined> =>
    readListFile(identity, list, file, wallet.platform.now()).catch(
      (error: unknown) => void codedError(error),
    );

  const found = await checkFile(exchange, url, true, async (file) => {
    const copy = await read(file);
    const served = copy?.isSigned ? copy.revoked : null;
    const uncached = isSourceView(exchange)
      ? undefined
      : await read(await readPastCaches(exchange, url));
    const seen = unionOf(served ?? [], uncached?.isSigned ? uncached.revoked : []);
    const merged = { ...list, seen: unionOf(list.seen, seen) };
    const known = new Set(revocationsOf(merged));
    const strange = copy?.revoked.filter((index) => !known.has(index)).length;
    const lost =
      strange === undefined
        ? lostOfOtherFile(exchange, file)
        : strange > 0
          ? [
              `It revokes ${count(strange, 'credential')} that this wallet has not, and no present key of the DID has signed it.`,
            ]
          : [];
    return {
      lists: [{ name, served, seen }],
      losses: lossOf(url, file, lost),
      faults: isServedWhole(merged, served ?? undefined) ? [] : [staleList(url, served !== null)],
    };
  });
  // A download passes most files that cannot be read. One that has been published may hold revocations.
  const wasPublished = name in siteOf(identity, did).lists || revocationsOf(list).length > 0;
  const losses = found.losses.map((loss): Loss =>
    loss.kind === 'unread' && wasPublished
      ? {
          ...loss,
          kind: 'file',
          sentences: [...loss.sentences, 'What another browser has revoked there would be undone.'],
        }
      : loss,
  );
  return { ...found, losses };
}

/** Most caches take an address with a query for another file. */
function readPastCaches(exchange: Exchange, url: string): Promise<string> {
  return readText(exchange, `${url}?${crypto.randomUUID()}`).catch(
    (error: unknown) => (codedError(error), ''),
  );
}
