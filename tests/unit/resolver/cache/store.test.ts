import { expect, test, vi } from 'vitest';
import { HistoryCache } from '../../../../lib/index';
import {
  alice,
  approval,
  asLog,
  bob,
  carol,
  dave,
  forgeEntries,
  witnessList,
} from '../../../support/forge';
import { memoryHost } from '../../../support/servers/memory-host';
import { did, forkOf, LOG, logOf, outcomeOf, using } from '../../../support/rotated-did';
import { mapStore } from '../../../support/servers/static-host';

function processWith(store) {
  const cache = new HistoryCache({ honoursTtl: false, store });
  return {
    cache,
    signIn: (served, key) => outcomeOf(key, { ...memoryHost({ [LOG]: served }), cache }),
  };
}

test('what one process saw binds the others, and those that start later', async () => {
  const store = mapStore();
  const [first, second] = [processWith(store), processWith(store)];
  await second.signIn(logOf(1), bob);
  await first.signIn(logOf(3), dave);
  for (const { signIn } of [second, processWith(store)]) {
    expect(await signIn(logOf(1), dave)).toBe('ok history_shrank');
    expect(await signIn(forkOf(4), bob)).toBe('history_conflict');
  }
});

test('a slow writer puts back no older head', async () => {
  const store = mapStore();
  const fast = vi.fn(() => processWith(store).signIn(logOf(3), dave));
  let overtaking;
  const slow = {
    ...store,
    set: async (key, value) => (await (overtaking ??= fast()), store.set(key, value)),
  };
  await processWith(slow).signIn(logOf(2), carol);
  expect(fast).toHaveResolvedWith('ok');
  expect(await processWith(store).signIn(logOf(2), carol)).toBe('invalid_signature');
});

test('forget reaches the processes that share the store', async () => {
  const store = mapStore();
  const [first, second] = [processWith(store), processWith(store)];
  for (const { signIn } of [first, second]) await signIn(logOf(3), dave);
  await first.cache.forget(did);
  expect(store.values.size).toBe(1);
  for (const { signIn } of [second, first]) expect(await signIn(forkOf(2), bob)).toBe('ok');
});

test('a store that was emptied is filled again, and makes nobody forget', async () => {
  const store = mapStore();
  const { signIn } = processWith(store);
  await signIn(logOf(2), carol);
  store.values.clear();
  expect(await signIn(logOf(1), bob)).toBe('invalid_signature');
  expect(await processWith(store).signIn(logOf(1), bob)).toBe('invalid_signature');
});

test.each([
  [
    'a key that was swapped',
    (value) => value.replaceAll(carol.multikey, dave.multikey),
    'ok damaged',
  ],
  ['no JSON', () => '{', 'ok'],
  ['no text', () => ({ entry: 1 }), 'ok'],
])('%s in the store counts for nothing, and is mended', async (_, tamper, outcome) => {
  const store = mapStore();
  await processWith(store).signIn(logOf(2), carol);
  const sound = new Map(store.values);
  for (const [key, value] of sound) store.values.set(key, tamper(value));
  const { signIn } = processWith(store);
  expect(await signIn(logOf(2), carol)).toBe(outcome);
  expect(await signIn(logOf(2), dave)).toBe('invalid_signature');
  expect(store.values).toEqual(sound);
});

test.each([true, false])(
  'a store that comes back is not taken for a forget (seen before: %s)',
  async (wasSeen) => {
    const store = mapStore();
    await processWith(store).cache.forget(did);
    let isDown = false;
    const { signIn } = processWith({
      ...store,
      get: async (key) => (isDown ? undefined : store.get(key)),
      set: async (key, value) => isDown || store.set(key, value),
    });
    if (wasSeen) await signIn(logOf(1), bob);
    isDown = true;
    for (let round = 0; round < 2; round++)
      expect(await signIn(logOf(2), carol)).toBe('ok storage_failed');
    isDown = false;
    expect(await signIn(logOf(1), bob)).toBe('invalid_signature');
  },
);

test('an entry in the store counts only with its witnesses', async () => {
  const entries = forgeEntries([
    using(bob, { parameters: { witness: witnessList(1, alice) } }),
    using(carol),
  ]);
  const store = mapStore();
  function signIn(length, key) {
    const host = memoryHost({
      [LOG]: asLog(entries.slice(0, length)),
      [LOG.replace('did.jsonl', 'did-witness.json')]: JSON.stringify([
        approval(entries[length - 1], [alice]),
      ]),
    });
    return outcomeOf(key, { ...host, cache: new HistoryCache({ store }) }, entries[0].state.id);
  }
  await signIn(2, carol);
  expect(await signIn(1, carol)).toBe('ok history_shrank');
  for (const [key, value] of store.values)
    store.values.set(key, JSON.stringify({ entry: JSON.parse(value).entry }));
  expect(await signIn(1, carol)).toBe('invalid_signature');
});

test("the store keeps each witness's newest proof, not all of them at every entry", async () => {
  const entries = forgeEntries([
    using(bob, { parameters: { witness: witnessList(1, alice) } }),
    using(carol),
    using(dave),
  ]);
  const store = mapStore();
  function signIn(length) {
    const served = entries.slice(0, length);
    const host = memoryHost({
      [LOG]: asLog(served),
      [LOG.replace('did.jsonl', 'did-witness.json')]: JSON.stringify(
        served.map((entry) => approval(entry, [alice])),
      ),
    });
    return outcomeOf(dave, { ...host, cache: new HistoryCache({ store }) }, entries[0].state.id);
  }
  for (const length of [1, 2, 3]) await signIn(length);
  const kept = [...store.values.values()].map((text) => JSON.parse(JSON.parse(text).witnessFile));
  expect(kept.map(({ length }) => length)).toEqual([1, 1, 1]);
  expect(await signIn(1)).toBe('ok history_shrank');
});

test.each([
  ['fails', () => Promise.reject(new Error('ECONNREFUSED'))],
  ['keeps quiet about failing', async () => undefined],
  ['hangs', () => new Promise(() => undefined)],
])('a store that %s gives a warning, and memory still guards', async (_, down) => {
  const { signIn, cache } = processWith({ get: down, set: down, delete: down });
  expect(await signIn(logOf(2), carol)).toBe('ok storage_failed');
  await Promise.all([
    expect(signIn(logOf(1), bob)).resolves.toBe('invalid_signature'),
    expect(cache.forget(did)).rejects.toMatchObject({ code: 'storage_failed' }),
  ]);
});
