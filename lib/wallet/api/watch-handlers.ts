import { hostingOf } from '../../did/method/method';
import { methodOf } from '../../methods/registry';
import type { WatchResults } from '../../protocol/api/watch';
import { changeRecordsOf, requireIdentity, saveIdentity } from '../identities/identity';
import { readEntries, replay } from '../identities/stored-log';
import { saveWatchedEntry } from '../identities/watched';
import { readAssessment } from '../status/identity-views';
import { alarmNotice, alarmViews } from '../watch/alarms';
import { forgetWatch, schedules } from '../watch/watch-records';
import type { Handlers } from './handlers';

export const watchHandlers: Handlers<keyof WatchResults> = {
  async 'watch.get'(wallet, { id }) {
    const { isWatched } = await requireIdentity(wallet, id);
    const { seenAt = null, failures = 0 } = (await wallet.records.getPlain(schedules, id)) ?? {};
    return { isOn: isWatched, seenAt, isFailing: failures > 0 };
  },

  async 'watch.set'(wallet, { id, isOn }) {
    await changeRecordsOf(wallet, id, async (identity) => {
      const saved = saveIdentity({ ...identity, isWatched: isOn });
      if (!isOn) return [...saved, ...forgetWatch(id)];
      hostingOf(methodOf(identity.head.version));
      const { versions } = await replay(wallet, await readEntries(wallet, identity));
      return [...saved, ...versions.map(saveWatchedEntry)];
    });
    if (isOn) await wallet.platform.scheduleWatch(1);
  },

  'alarms.list': alarmViews,

  'alarms.notice': alarmNotice,

  'alarm.dismiss': (wallet, { id }) =>
    changeRecordsOf(wallet, id, async (identity) => {
      const { alarm } = await readAssessment(wallet, identity);
      const hosts = { ...identity.hosts, dismissed: alarm?.mark ?? null };
      return saveIdentity({ ...identity, hosts });
    }),
};
