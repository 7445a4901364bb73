// A host's status list may have revocations from another browser, and no upload may undo those.
import { codedError, LogbookError } from '../../../data/error';
import { count } from '../../../data/printable';
import type { Exchange } from '../../../network/exchange';
import type { Loss } from '../../../protocol/api/publishing';
import { hasLeftWallet } from '../../identities/backup-note';
import { requireSettled } from '../../identities/identity';
import { siteOf } from '../../identities/published';
import {
  isServedWhole,
  listsAt,
  revocationsOf,
  unionOf,
  type OwnList,
} from '../../identities/status-list';
import type { OwnLogAt } from '../../identities/stored-log';
import { listUrlOf, readListFile, type ListCopy } from '../../issuing/list-file';
import type { Wallet } from '../../wallet';
import { staleList } from './faults';
import { checkFile, lostOfOtherFile, type FileCheck } from './file-check';
import { lossOf } from './losses';
import { readText } from './served-file';
import { isFallbackPage, isSourceView } from './source-view';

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
  const read = (file: string): Promise<ListCopy | undefined> =>
    readListFile(identity, list, file, wallet.platform.now());

  const found = await checkFile(exchange, url, true, async (file) => {
    // A site that answers every address with a page may be down, and still have the list.
    if (
      isFallbackPage(exchange, file) &&
      isFallbackPage(exchange, await readText(exchange, siteOf(identity, did).url))
    )
      throw new LogbookError('wrong_file', 'The host answers with a web page.');
    const copy = await read(file);
    const served = copy?.signer === 'present' ? copy.revoked : null;
    const uncached = isSourceView(exchange)
      ? undefined
      : await read(await readPastCaches(exchange, url));
    const seen = unionOf(
      copy?.signer ? copy.revoked : [],
      uncached?.signer ? uncached.revoked : [],
    );
    const merged = { ...list, seen: unionOf(list.seen, seen) };
    const known = new Set(revocationsOf(merged));
    const strange = copy?.revoked.filter((index) => !known.has(index)).length;
    const lost =
      strange === undefined
        ? lostOfOtherFile(exchange, file)
        : strange > 0
          ? [
              `It revokes ${count(strange, 'credential')} that this wallet has not, and no key of the DID has signed it.`,
            ]
          : [];
    return {
      lists: [{ name, served, seen }],
      losses: lossOf(url, file, lost),
      faults: isServedWhole(merged, served ?? undefined) ? [] : [staleList(url, served !== null)],
    };
  });
  // It may hold revocations, so it stops a download even where the whole host is silent.
  const mayBeThere = await hasLeftWallet(wallet, identity);
  const losses = found.losses.map((loss): Loss =>
    loss.kind === 'unread' && mayBeThere
      ? {
          ...loss,
          kind: 'file',
          sentences: [
            ...loss.sentences,
            'If another browser has revoked a credential in this list, that would be undone.',
          ],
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
