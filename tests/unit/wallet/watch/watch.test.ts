import { expect, test } from 'vitest';
import { NO_HOST_FACTS } from '../../../../lib/wallet/identities/address';
import { saveWatchedEntry, watchedDids } from '../../../../lib/wallet/identities/watched';
import { watchRound } from '../../../../lib/wallet/watch/rounds';
import { asLog, forgeEntries, forgeLog } from '../../../support/forge';
import {
  LOG,
  MINUTE,
  publishedDid,
  publishFrom,
  ROTATE,
  setClock,
} from '../../../support/hosted-did';
import { PASSWORD } from '../../../support/secrets';
import { NOT_MINE, TestWallet } from '../../../support/test-wallet';
import { expose, followSteps, shownOf } from '../../../support/theft';

const HOUR = 60 * MINUTE;
const alias = (name) => ({ type: 'addAlias', alias: `did:example:${name}` });

async function watchedDid(options = {}) {
  const published = await publishedDid(options);
  const { host, wallet, id } = published;
  const other = await wallet.clone();
  await wallet.call('watch.set', { id, isOn: true });
  const round = () => watchRound(wallet.wallet);
  /** With a round every quarter of an hour, each in a new worker. The wallet locks on the way. */
  async function hours(amount) {
    for (let step = 0; step < amount * 4; step++) {
      wallet.time = host.time += HOUR / 4;
      wallet.restartWorker();
      await round();
    }
  }
  const unlock = () => setClock(wallet, host.time);
  const kinds = async () => (
    await unlock(),
    (await wallet.call('alarms.list')).map(({ kind }) => kind)
  );
  return { ...published, other, round, hours, unlock, kinds };
}

test('a foreign entry raises one alarm while the wallet is locked, which catching up ends', async () => {
  const { wallet, other, id, hours, kinds } = await watchedDid();
  await other.change(id, alias('thief'));
  await publishFrom(other, id);
  await hours(1);
  expect(await wallet.call('wallet.state')).toEqual({ phase: 'locked' });
  await other.change(id, ROTATE);
  await publishFrom(other, id);
  await hours(4);
  expect([wallet.badge, wallet.notifications]).toEqual([
    1,
    ['The DID at example.com has an entry that this wallet did not write.'],
  ]);

  expect(await kinds()).toEqual(['foreign']);
  expect((await wallet.call('elsewhere.get', { id })).entries.at(-1).sentences).toContain(
    'Adds the alias did:example:thief',
  );
  const statuses = async () => [
    (await wallet.get(id)).status,
    (await wallet.call('identities.list', { search: '', limit: 1 })).identities[0].status,
  ];
  await wallet.call('alarm.dismiss', { id });
  expect(await statuses()).toEqual(['host-ahead', 'host-ahead']);
  await wallet.catchUp(id);
  expect([wallet.badge, ...(await statuses())]).toEqual([0, 'live', 'live']);
  await hours(3);
  expect([wallet.badge, wallet.notifications.length]).toEqual([0, 1]);
});

test("the wallet's own entries raise none: unpublished, uploaded by hand, partly, or after a move", async () => {
  const { host, wallet, id, hours, unlock } = await watchedDid();
  const logs = [];
  for (const name of 'abc') {
    await wallet.change(id, alias(name));
    logs.push(await wallet.log(id));
  }
  for (const log of [host.files.get(LOG), ...logs]) {
    host.files.set(LOG, log);
    await hours(2);
  }
  await unlock();
  await wallet.change(id, { type: 'move', address: 'new.example' });
  await hours(24);
  expect(wallet.notifications).toEqual([]);
  expect(host.requests.slice(-2).map(({ url }) => new URL(url).host)).toEqual([
    'new.example',
    'example.com',
  ]);
});

test.each([
  ['fork', 1, () => forgeLog([{}])],
  ['rollback', 3, ({ earlier }) => earlier],
  ['gone', 10, () => undefined],
  ['gone', 10, () => '<p>For sale</p>'],
  ['gone', 10, () => () => new Response('', { status: 503 })],
])(
  '%s is raised within %i hours, and ends when the log is back (%#)',
  async (kind, within, serve) => {
    const { host, wallet, other, id, hours, kinds } = await watchedDid();
    const earlier = await other.log(id);
    await wallet.change(id, alias('a'));
    await publishFrom(wallet, id);
    const good = host.files.get(LOG);
    host.files.set(LOG, await serve({ earlier }));
    await hours(within);
    expect([await kinds(), wallet.notifications.length]).toEqual([[kind], 1]);
    host.files.set(LOG, good);
    await hours(13);
    expect(wallet.badge).toBe(0);
  },
);

test('a cache that lags for a while, or a short outage, raises none', async () => {
  const { host, wallet, id, hours } = await watchedDid();
  const old = host.files.get(LOG);
  await wallet.change(id, alias('a'));
  await publishFrom(wallet, id);
  const good = host.files.get(LOG);
  for (const [served, lasts] of [
    [old, 0.5],
    [good, 2],
    [undefined, 3],
    [good, 6],
  ]) {
    host.files.set(LOG, served);
    await hours(lasts);
  }
  expect(wallet.notifications).toEqual([]);
});

test('it asks about hourly, backs off while offline, and raises nothing for that', async () => {
  const { host, wallet, id, hours, unlock } = await watchedDid();
  const asked = async (amount) => {
    const { length } = host.requests;
    await hours(amount);
    return host.requests.length - length;
  };
  expect(await asked(12)).toBe(12);
  expect(host.requests.at(-1).cache).toBe('no-cache');
  host.files.set(LOG, () => Promise.reject(new TypeError('offline')));
  expect(await asked(72)).toBeLessThan(14);
  await unlock();
  expect([wallet.notifications, (await wallet.call('watch.get', { id })).isFailing]).toEqual([
    [],
    true,
  ]);
});

test('a dismissed alarm stays quiet until something else happens', async () => {
  const { wallet, other, id, hours, unlock } = await watchedDid();
  for (const expected of [1, 2]) {
    await other.change(id, ROTATE);
    await publishFrom(other, id);
    await hours(1);
    await unlock();
    await wallet.call('alarm.dismiss', { id });
    await hours(2);
    expect([wallet.badge, wallet.notifications.length]).toEqual([0, expected]);
  }
});

test('it is opt-in, keeps no name or key in the clear, leaves nothing behind, and is not restored', async () => {
  const { host, wallet, id, keys, round } = await watchedDid();
  const plainIn = async (each) =>
    JSON.stringify((await each.rows()).filter(([key]) => key.startsWith('watch')));
  await round();
  await wallet.call('wallet.changePassword', { password: PASSWORD, newPassword: PASSWORD });
  expect(await plainIn(wallet)).toContain('example.com');
  expect(await plainIn(wallet)).not.toMatch(new RegExp(`Alice|${keys[0].publicKey}`));

  const restored = Object.assign(new TestWallet(), { fetch: host.fetch });
  await restored.call('backup.restore', {
    password: PASSWORD,
    file: await wallet.call('backup.create', { password: PASSWORD }),
  });
  const removed = await wallet.clone();
  await removed.call('identity.remove', { id });
  await wallet.call('watch.set', { id, isOn: false });
  await round();
  expect([
    await plainIn(restored),
    await plainIn(removed),
    await plainIn(wallet),
    wallet.nextRound,
  ]).toEqual(['[]', '[]', '[]', null]);
});

test('a clock that was far ahead does not stop the watch', async () => {
  const { host, wallet, round, hours } = await watchedDid();
  wallet.time += 9000 * HOUR;
  await round();
  const { length } = host.requests;
  await hours(1);
  expect(host.requests.length).toBeGreaterThan(length);
});

test('1,000 DIDs are looked at four at a time, with one notification for all', async () => {
  const { host, wallet, round } = await watchedDid();
  const rows = Array.from({ length: 1000 }, (_, n) => {
    const [entry, next] = forgeEntries([{}, {}], { address: `d${n}.example` });
    host.files.set(
      `https://d${n}.example/.well-known/did.jsonl`,
      asLog(n % 100 ? [entry] : [entry, next]),
    );
    const { scid } = entry.parameters;
    return [
      watchedDids.put(scid, {
        did: entry.state.id,
        entries: 1,
        settled: 1,
        isWitnessed: false,
        hosts: NO_HOST_FACTS,
      }),
      saveWatchedEntry({ scid, number: 1, versionId: entry.versionId }),
    ];
  });
  await wallet.write(...rows.flat());
  let [open, most] = [0, 0];
  wallet.fetch = async (...request) => {
    most = Math.max(most, ++open);
    await new Promise(setImmediate);
    return host.fetch(...request).finally(() => open--);
  };
  const { length } = host.requests;
  do await round();
  while (wallet.nextRound === 1);
  expect([host.requests.length - length, most, wallet.badge]).toEqual([1001, 4, 10]);
  expect(wallet.notifications.length).toBeLessThan(3);
});

test('a fork that is shorter than the log is a fork at once, and stays until it is answered', async () => {
  const { host, wallet, other, id, hours, kinds } = await watchedDid();
  await other.change(id, alias('thief'));
  for (let n = 0; n < 70; n++) await wallet.change(id, alias(n));
  await publishFrom(wallet, id);
  const good = host.files.get(LOG);
  host.files.set(LOG, await other.log(id));
  await hours(0.25);
  expect(wallet.notifications).toEqual([expect.stringContaining('another history')]);

  host.files.set(LOG, good);
  await hours(3);
  expect([wallet.badge, await kinds()]).toEqual([1, ['fork']]);
  await wallet.answer(id, NOT_MINE);
  expect(wallet.badge).toBe(0);
});

test('a fork ends "Clear"', async () => {
  const { host, wallet, other, id, hours, unlock } = await watchedDid();
  await other.change(id, alias('thief'));
  await expose(wallet);
  await followSteps(wallet, id);
  expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
  host.files.set(LOG, await other.log(id));
  await hours(1);
  await unlock();
  expect(await shownOf(wallet, id)).toEqual(['host-differs', 'unanswered']);
});

test('an entry that was signed again is a fork once the host has had the new one', async () => {
  const { host, wallet, id, hours, unlock, kinds } = await watchedDid();
  await setClock(wallet, host.time + 1000 * HOUR);
  await wallet.change(id, alias('a'), { despite: ['clock_ahead'] });
  await publishFrom(wallet, id, { despite: ['clock_ahead'] });
  const old = host.files.get(LOG);
  await unlock();
  await wallet.call('dates.sign', { id, ...(await wallet.call('dates.review', { id })) });
  await hours(2);
  expect(await kinds()).toEqual([]);

  await publishFrom(wallet, id);
  host.files.set(LOG, old);
  await hours(1);
  expect(await kinds()).toEqual(['fork']);
});

test('checking the host does not end the alarm of a rollback', async () => {
  const { host, wallet, id, hours, kinds } = await watchedDid();
  const old = host.files.get(LOG);
  await wallet.change(id, ROTATE);
  await publishFrom(wallet, id);
  host.files.set(LOG, old);
  await hours(3);
  expect(await kinds()).toEqual(['rollback']);
  await wallet.call('host.check', { id });
  await hours(2);
  expect([wallet.badge, await kinds(), wallet.notifications.length]).toEqual([1, ['rollback'], 1]);
});

test.each(['rollback', 'gone'])(
  'setting the clock back does not end the alarm "%s"',
  async (kind) => {
    const { host, wallet, id, hours, kinds } = await watchedDid();
    const old = host.files.get(LOG);
    await wallet.change(id, ROTATE);
    await publishFrom(wallet, id);
    host.files.set(LOG, kind === 'rollback' ? old : '<p>For sale</p>');
    await hours(10);
    await setClock(wallet, (host.time -= 10 * HOUR));
    await wallet.call('host.check', { id });
    expect(await kinds()).toEqual([kind]);
  },
);

test('the lock screen is told, and a worker that stops before notifying does so next time', async () => {
  const { wallet, other, id, round, hours } = await watchedDid();
  await other.change(id, ROTATE);
  await publishFrom(other, id);
  await wallet.call('wallet.lock');
  wallet.wallet.platform.notify = () => Promise.reject(new Error('stopped'));
  await expect(round()).rejects.toThrow('stopped');
  expect(await wallet.call('alarms.notice')).toContain('example.com has an entry');
  await hours(0.25);
  expect(wallet.notifications).toHaveLength(1);
});

test('a host that shows a new fork at every look does not fill the disk', async () => {
  const { host, wallet, other, id, hours, unlock } = await watchedDid();
  other.fetch = () => Promise.reject(new TypeError('offline'));
  for (let n = 0; n < 9; n++) {
    const forker = await other.clone();
    await forker.change(id, alias(n));
    host.files.set(LOG, await forker.log(id));

    await hours(1);
  }
  const waiting = new Map(await wallet.rows()).get(`watch-waiting/${id}`);
  expect(waiting.filter(({ log }) => log)).toHaveLength(4);
  await unlock();
  expect((await wallet.call('elsewhere.get', { id })).entries[0].sentences).toContain(
    'Adds the alias did:example:8',
  );
  expect((await wallet.rows()).filter(([key]) => key.startsWith('branch/'))).toHaveLength(4);
});
