// The watch looks while the wallet is locked, so what it sees waits until it can be recorded.
import type { HostFacts } from '../identities/address';
import {
  branchOf,
  needsAnswer,
  withBranch,
  withoutLapsedOverwrites,
  withShownLog,
} from '../identities/host-findings';
import { identities, saveIdentity } from '../identities/identity';
import type { StoredEntry } from '../identities/stored-entry';
import { readEntries, replay } from '../identities/stored-log';
import { watchedUrlsOf, type Watched } from '../identities/watched';
import type { HostAnswer } from '../looks/read-log';
import { withLook } from '../looks/record-look';
import { undefinedIfDamaged } from '../storage/records';
import type { Wallet } from '../wallet';
import { waitingLooks, type WaitingLook } from './watch-records';

/** Weeks of a host that flaps. The oldest make way, unless they hold entries. */
const MAX_WAITING = 64;
/** As many forks as the wallet keeps. */
const MAX_LOGS = 4;

/** What the wallet will know once it has recorded these looks. */
export function factsAfter(watched: Watched, looks: WaitingLook[]): HostFacts {
  const { hosts, settled } = watched;
  return looks.reduce((facts, { url, shownLog, isDatedAhead, isOrdinary }) => {
    const asked = needsAnswer(facts, url, shownLog, { settled, isDatedAhead })
      ? withBranch(facts, branchOf(shownLog, { isOrdinary }), ({ mark }) => mark === shownLog.mark)
      : facts;
    return withoutLapsedOverwrites(withShownLog(asked, url, shownLog), watchedUrlsOf(watched));
  }, hosts);
}

export function withWaitingLook(looks: WaitingLook[], look: WaitingLook): WaitingLook[] {
  const isSame = ({ shownLog }: WaitingLook): boolean => shownLog.mark === look.shownLog.mark;
  // Of a run of the same answer, the first two and the last say all that an alarm needs.
  const run = looks.filter(({ url }) => url === look.url).slice(-3);
  let kept =
    run.length === 3 && run.every(isSame) ? looks.filter((each) => each !== run[2]) : looks;
  const isKept = kept.some((earlier) => earlier.log && isSame(earlier));
  const logs = kept.filter(({ log }) => log);
  const lastLog = logs.at(-1);
  if (look.log && !isKept && lastLog && logs.length >= MAX_LOGS)
    kept = kept.filter(({ shownLog }) => shownLog.mark !== lastLog.shownLog.mark);
  const oldest = kept.findIndex(({ log }) => !log);
  if (kept.length >= MAX_WAITING) kept = kept.toSpliced(oldest, 1);
  return [...kept, isKept ? { ...look, log: undefined } : look];
}

/** Hands every waiting look to the one writer. It does nothing while the wallet is locked. */
export async function recordWaitingLooks(wallet: Wallet): Promise<void> {
  const ids = await wallet.records.ids(waitingLooks);
  if (ids.length === 0 || !(await wallet.session.current())) return;
  for (const id of ids)
    await wallet.exclusive(() => recordLooksOf(wallet, id).catch(undefinedIfDamaged));
}

async function recordLooksOf(wallet: Wallet, id: string): Promise<void> {
  const { records } = wallet;
  const looks = (await records.getPlain(waitingLooks, id)) ?? [];
  let identity = await records.get(identities, id);
  const changes = [waitingLooks.delete(id)];
  if (identity && looks.length > 0) {
    const log = await readEntries(wallet, identity);
    for (const look of looks) {
      const theirs = looks.find(
        (each) => each.log && each.shownLog.mark === look.shownLog.mark,
      )?.log;
      const hostAnswer = await hostAnswerOf(
        wallet,
        look,
        theirs ?? log.slice(0, look.shownLog.entries),
      );
      if (!hostAnswer) continue;
      const seen = await withLook(
        wallet,
        { identity, log },
        { at: look.shownLog.at, hostAnswers: [hostAnswer] },
      );
      identity = seen.identity;
      changes.push(...seen.changes);
    }
    changes.push(...saveIdentity(identity));
  }
  await records.commit(changes);
}

/** Nothing in a plain record is taken on trust: its log is verified again, and must end as it says. */
async function hostAnswerOf(
  wallet: Wallet,
  { url, digest, hostTime, shownLog }: WaitingLook,
  log: StoredEntry[],
): Promise<HostAnswer | undefined> {
  const { entries, versionId, witnessed, defect } = shownLog;
  const hostAnswer = { url, digest, hostTime, witnessed, defect };
  if (entries === 0) return hostAnswer;
  const history = await replay(wallet, log).catch(undefinedIfDamaged);
  return history?.versions.at(-1)?.versionId === versionId ? { ...hostAnswer, history } : undefined;
}
