import { codedError } from '../../data/error';
import { parseDidUrl } from '../../did/address/did-url';
import type { Version } from '../../did/log/version';
import { hostingOf } from '../../did/method/method';
import { requireMethodOfDid } from '../../methods/registry';
import { Exchange } from '../../network/exchange';
import { addressIn, addressUrlOf, digestOf, markOf, type HostFacts } from '../identities/address';
import { awaitsRedated, hostProblemOf } from '../identities/host-findings';
import { areNews } from '../identities/news';
import { entryId, storableEntries } from '../identities/stored-entry';
import { watchedEntries, type Watched } from '../identities/watched';
import { isSeenDatedAhead, readLogAt, shownLogOf } from '../looks/read-log';
import type { Wallet } from '../wallet';
import type { WaitingLook } from './watch-records';

const TIMEOUT_MS = 10_000;

/** Gives `silence` where no answer came, and `unchanged` for the sound file that was last seen. */
export async function lookAtLog(
  wallet: Wallet,
  { id, did }: { id: string; did: string },
  watched: Watched,
  facts: HostFacts,
): Promise<WaitingLook | 'silence' | 'unchanged'> {
  const { platform } = wallet;
  // The browser then asks with the validators of its cached copy, and that needs no CORS preflight.
  const revalidating: typeof fetch = (url, init) =>
    platform.fetch(url, { ...init, cache: 'no-cache' });
  const exchange = new Exchange({ fetch: revalidating, allowLocalhost: true }, TIMEOUT_MS);
  const method = requireMethodOfDid(parseDidUrl(watched.did));
  const location = hostingOf(method).locate(did);
  const { url, shownLog: last, newest } = addressIn(facts, addressUrlOf(method, did));

  const answer = await exchange.send(url).catch(codedError);
  // Entries that are dated in the future become a fork with no change to the file.
  const isSound =
    last && hostProblemOf(last, newest) === undefined && !awaitsRedated(facts, { newest }, last);
  // Where witnesses have a file, the log alone does not tell.
  if (isSound && !watched.isWitnessed && !(answer instanceof Error)) {
    const digest = await digestOf(answer.body);
    if (markOf({ digest, witnessed: last.entries }) === last.mark) return 'unchanged';
  }
  const { hostAnswer } = await readLogAt(wallet, exchange, { id, method, location }, answer);
  if (!hostAnswer) return 'silence';
  if (isSound && hostAnswer.defect === null && markOf(hostAnswer) === last.mark) return 'unchanged';
  const { digest, hostTime, history } = hostAnswer;
  const shared = await sharedWithWallet(wallet, watched, history?.versions ?? []);
  const shownLog = shownLogOf(hostAnswer, shared, platform.now());
  const isOwn = shownLog.entries === shared && shownLog.witnessed <= watched.settled;
  return {
    url,
    digest,
    hostTime,
    shownLog,
    isDatedAhead: isSeenDatedAhead(hostAnswer, platform.now()),
    isOrdinary: !isOwn && areNews(history?.versions ?? [], shownLog, watched.trust),
    log: isOwn || !history ? undefined : storableEntries(history),
  };
}

/** An entry's id stands for all the entries before it, so a few of them are enough to compare. */
async function sharedWithWallet(
  { records }: Wallet,
  { entries }: Watched,
  versions: Version[],
): Promise<number> {
  let [least, most] = [0, Math.min(entries, versions.length)];
  for (let number = most; least < most; number = Math.ceil((least + most) / 2)) {
    const { scid = '', versionId } = versions[number - 1] ?? {};
    // A record from before the first unlock of this release has only the newest ids.
    const own = (await records.getPlain(watchedEntries, entryId(scid, number))) ?? versionId;
    if (own === versionId) least = number;
    else most = number - 1;
  }
  return least;
}
