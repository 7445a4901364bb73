// The worker's regular look at each watched DID. It needs no key, so it goes on while the wallet is locked.
import { isString } from '../../data/json';
import { watchedDids } from '../identities/watched';
import type { Wallet } from '../wallet';
import { notifyOfAlarms, showAlarms } from './alarms';
import { lookAtLog } from './look-at-host';
import { migrateWatch } from './migrate-watch';
import { factsAfter, withWaitingLook } from './waiting-looks';
import { schedules, waitingLooks, type WaitingLook } from './watch-records';

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const MAX_PAUSE_MS = 12 * HOUR_MS;
const AT_ONCE = 4;
/** A browser stops a worker that has only fetched for 30 seconds. The rest waits for the next round. */
const ROUND_MS = 15_000;

export function watchRound(wallet: Wallet): Promise<void> {
  return wallet.rounds.run(async () => {
    const { platform, records } = wallet;
    await migrateWatch(wallet);
    const [watched, known] = [
      await records.listPlain(watchedDids),
      await records.listPlain(schedules),
    ];
    const now = platform.now();
    const nextAt = (id: string): number => {
      const schedule = known.get(id);
      // A look that is planned for further ahead than any pause was planned by a wrong clock.
      const isPlanned =
        schedule &&
        schedule.did === watched.get(id)?.did &&
        schedule.nextAt <= now + MAX_PAUSE_MS + HOUR_MS;
      return isPlanned ? schedule.nextAt : 0;
    };
    const due = [...watched.keys()]
      .filter((id) => nextAt(id) <= now)
      .sort((left, right) => nextAt(right) - nextAt(left));

    const startedAt = performance.now();
    const work = async (): Promise<void> => {
      while (performance.now() < startedAt + ROUND_MS) {
        const id = due.pop();
        if (id === undefined) return;
        await watchOne(wallet, id);
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, work));

    await showAlarms(wallet);
    await notifyOfAlarms(wallet);
    await platform.scheduleWatch(watched.size === 0 ? null : due.length > 0 ? 1 : undefined);
    if (watched.size > 0) platform.announceChange();
  });
}

async function watchOne(wallet: Wallet, id: string): Promise<void> {
  const { records, platform } = wallet;
  const asked = await records.getPlain(watchedDids, id);
  if (!asked) return;
  const waiting = async (): Promise<WaitingLook[]> =>
    (await records.getPlain(waitingLooks, id)) ?? [];
  const startedAt = performance.now();
  const facts = factsAfter(asked, await waiting());
  const answers = await Promise.all(
    [asked.did, ...asked.formerDids].map((did) => lookAtLog(wallet, { id, did }, asked, facts)),
  );

  await wallet.exclusive(async () => {
    const watched = await records.getPlain(watchedDids, id);
    if (!watched) return;
    // Once the DID has changed, the look may be of either state. Only entries from elsewhere count.
    const isOutdated = JSON.stringify(watched) !== JSON.stringify(asked);
    const looks = answers.flatMap((look) =>
      isString(look) || (isOutdated && !look.log) ? [] : look,
    );
    if (isOutdated && looks.length === 0) return;
    for (const { url } of looks) wallet.lastLooks.set(`${id} ${url}`, startedAt);
    const before = await records.getPlain(schedules, id);
    const { seenAt = null, failures = 0 } = before?.did === watched.did ? before : {};
    const hasLog = answers.some((look) =>
      isString(look) ? look === 'unchanged' : look.shownLog.defect === null,
    );
    const now = platform.now();
    const pause = hasLog ? HOUR_MS : Math.min(MAX_PAUSE_MS, (HOUR_MS / 2) * 2 ** failures);
    await records.commitQuietly([
      schedules.put(id, {
        did: watched.did,
        nextAt: isOutdated ? now : now + spread(pause),
        seenAt: hasLog ? now : seenAt,
        failures: hasLog ? 0 : failures + 1,
        notified: before?.notified ?? null,
      }),
      ...(looks.length > 0
        ? [waitingLooks.put(id, looks.reduce(withWaitingLook, await waiting()))]
        : []),
    ]);
  });
}

/** Keeps many DIDs on one host from being asked for in one burst. */
function spread(pause: number): number {
  return pause * (0.8 + 0.2 * Math.random());
}
