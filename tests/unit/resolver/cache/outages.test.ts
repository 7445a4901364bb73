// What a cache still knows after a store, a watcher or a witness was missing for a while.
import { expect, test } from 'vitest';
import { HistoryCache } from '../../../../lib/index';
import {
  approval,
  asLog,
  bob,
  carol,
  dave,
  forgeEntries,
  keyNamed,
  witnessList,
} from '../../../support/forge';
import { did, forkOf, LOG, logOf, outcomeOf, using } from '../../../support/rotated-did';
import { memoryHost } from '../../../support/servers/memory-host';
import { mapStore } from '../../../support/servers/static-host';

/** While `isBlind`, reads find nothing, as in Keyv. The outage ends with the next write. */
function recoveringStore() {
  const inner = mapStore();
  const store = {
    isBlind: false,
    get: async (key) => (store.isBlind ? undefined : inner.get(key)),
    set: (key, value) => ((store.isBlind = false), inner.set(key, value)),
    delete: (key) => inner.delete(key),
  };
  return store;
}
const signIn = (cache, log, key) => outcomeOf(key, { ...memoryHost({ [LOG]: log }), cache });

test('a store that returns just before a write does not make a process forget', async () => {
  const store = recoveringStore();
  await new HistoryCache({ store }).forget(did);
  const cache = new HistoryCache({ honoursTtl: false, store });
  store.isBlind = true;
  expect(await signIn(cache, logOf(3), dave)).toMatch(/^ok/);
  expect(await signIn(cache, logOf(1), bob)).not.toMatch(/^ok/);
});

test('a store that returns just before a write keeps its branch', async () => {
  const store = recoveringStore();
  const started = () => new HistoryCache({ honoursTtl: false, store });
  expect(await signIn(started(), logOf(2), carol)).toBe('ok');
  store.isBlind = true;
  await signIn(started(), forkOf(3), bob);
  store.isBlind = false;
  expect(await signIn(started(), forkOf(3), bob)).toBe('history_conflict');
});

test('a fork between watchers stands when one of them falls silent', async () => {
  const watchers = ['https://one.example', 'https://two.example'];
  const [one, two] = watchers.map((watcher) => `${watcher}/log?scid=${did.split(':')[2]}`);
  const host = memoryHost({ [one]: logOf(2), [two]: forkOf(3) });
  const network = { ...host, watchers, cache: new HistoryCache() };
  expect(await outcomeOf(bob, network)).toBe('history_conflict');
  host.files.delete(one);
  expect(await outcomeOf(bob, network)).toBe('history_conflict');
});

test("a former witness's proof stays in the store, so a restart allows no rollback", async () => {
  const [former, present] = ['former', 'present'].map(keyNamed);
  const entries = forgeEntries([
    using(bob, { parameters: { witness: witnessList(1, former) } }),
    using(carol, { parameters: { witness: witnessList(1, present) } }),
    using(dave),
  ]);
  const store = mapStore();
  const started = () => new HistoryCache({ honoursTtl: false, store });
  function signInAt(cache, length, witnesses, key) {
    const host = memoryHost({
      [LOG]: asLog(entries.slice(0, length)),
      [LOG.replace('did.jsonl', 'did-witness.json')]: JSON.stringify([
        approval(entries[length - 1], witnesses),
      ]),
    });
    return outcomeOf(key, { ...host, cache }, entries[0].state.id);
  }
  const cache = started();
  expect(await signInAt(cache, 3, [former], dave)).toBe('witness_threshold_not_met');
  expect(await signInAt(cache, 3, [former, present], dave)).toBe('ok');
  expect(await signInAt(started(), 1, [former], bob)).not.toMatch(/^ok/);
});
