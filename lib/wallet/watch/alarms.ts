// Alarms on the toolbar, the lock screen and in notifications. They need no key.
import { count } from '../../data/printable';
import { methodOfDid } from '../../methods/registry';
import type { AlarmKind } from '../../protocol/api/identities';
import type { AlarmView } from '../../protocol/api/watch';
import { alarmOf } from '../identities/host-findings';
import { watchedDids, watchedUrlsOf } from '../identities/watched';
import { allSummaries } from '../status/summary-index';
import type { Wallet } from '../wallet';
import { factsAfter } from './waiting-looks';
import { schedules, waitingLooks } from './watch-records';

const HEADLINES: Record<AlarmKind, string> = {
  foreign: 'has an entry that this wallet did not write',
  fork: 'has been replaced by another history',
  rollback: 'has been rolled back',
  gone: 'is gone from its host',
};

interface Sounding {
  id: string;
  did: string;
  kind: AlarmKind;
  /** The same for as long as it sounds, however many entries follow. */
  episode: string;
}

/** Of watched DIDs, without those that the user has dismissed. */
async function soundingAlarms({ records }: Wallet): Promise<Sounding[]> {
  const [watched, waiting] = await Promise.all([
    records.listPlain(watchedDids),
    records.listPlain(waitingLooks),
  ]);
  return [...watched].flatMap(([id, record]) => {
    const { did } = record;
    const facts = factsAfter(record, waiting.get(id) ?? []);
    const alarm = alarmOf(facts, watchedUrlsOf(record));
    if (!alarm || alarm.mark === facts.dismissed) return [];
    return { id, did, kind: alarm.kind, episode: `${alarm.since} ${facts.dismissed ?? ''}` };
  });
}

/** A DID's name is encrypted, so it goes by its address. */
function noticeOf([first, ...others]: Sounding[]): string | null {
  if (!first) return null;
  const address = methodOfDid(first.did)?.whereaboutsOf(first.did).address ?? first.did;
  const more =
    others.length > 0
      ? ` ${count(others.length, 'more DID needs', 'more DIDs need')} a look too.`
      : '';
  return `The DID at ${address} ${HEADLINES[first.kind]}.${more}`;
}

export async function alarmNotice(wallet: Wallet): Promise<string | null> {
  return noticeOf(await soundingAlarms(wallet));
}

export function showAlarms(wallet: Wallet): Promise<void> {
  return wallet.exclusive(async () =>
    wallet.platform.showAlarms((await soundingAlarms(wallet)).length),
  );
}

/** It is noted only afterwards, so a worker that is stopped in between notifies twice, and not never. */
export function notifyOfAlarms(wallet: Wallet): Promise<void> {
  const { records, platform } = wallet;
  return wallet.exclusive(async () => {
    const known = await records.listPlain(schedules);
    const fresh = (await soundingAlarms(wallet)).filter(
      ({ id, episode }) => known.has(id) && known.get(id)?.notified !== episode,
    );
    const notice = noticeOf(fresh);
    if (notice === null) return;
    await platform.notify(notice);
    await records.commitQuietly(
      fresh.flatMap(({ id, episode }) => {
        const schedule = known.get(id);
        return schedule ? schedules.put(id, { ...schedule, notified: episode }) : [];
      }),
    );
  });
}

export async function alarmViews(wallet: Wallet): Promise<AlarmView[]> {
  return (await allSummaries(wallet)).summaries.flatMap((identity) => {
    const { alarm } = identity;
    return alarm
      ? { identity, kind: alarm.kind, at: alarm.since, headline: HEADLINES[alarm.kind] }
      : [];
  });
}
