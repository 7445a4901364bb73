// The rules in docs/resolving.md, where a store outage, a watcher, a move and a fork meet.
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { engine } from '../../../../lib/crypto/engine.node';
import { HistoryCache, resolve } from '../../../../lib/index';
import { heapSizeOfHistory } from '../../../../lib/resolver/cache/heap-size';
import { readUnwitnessedHistory } from '../../../../lib/resolver/history/history';
import {
  alice,
  approval,
  asLog,
  bob,
  carol,
  dave,
  forgeEntries,
  keyNamed,
  witnessList,
} from '../../../support/forge';
import { fuzz } from '../../../support/mutations';
import { did, forkOf, LOG, logOf, outcomeOf, using } from '../../../support/rotated-did';
import { memoryHost } from '../../../support/servers/memory-host';
import { mapStore } from '../../../support/servers/static-host';
import { newWallet } from '../../../support/test-wallet';

afterEach(() => void vi.useRealTimers());

const NEW_LOG = 'https://new.example/.well-known/did.jsonl';
const WATCHER = 'https://watcher.example';
const pass = (seconds) => vi.setSystemTime(Date.now() + seconds * 1000);

/** It fails aloud, or in silence as Keyv does. */
function failingStore() {
  const inner = mapStore();
  const ask =
    (method) =>
    async (...args) => {
      if (store.outage === 'loud') throw new Error('down');
      return store.outage === 'silent' ? undefined : inner[method](...args);
    };
  const store = {
    values: inner.values,
    outage: null,
    get: ask('get'),
    set: ask('set'),
    delete: ask('delete'),
  };
  return store;
}

test('a branch that was seen during an outage does not displace the stored one', async () => {
  const store = failingStore();
  const [first, second] = [1, 2].map(() => new HistoryCache({ honoursTtl: false, store }));
  const signIn = (cache, log, key) => outcomeOf(key, { ...memoryHost({ [LOG]: log }), cache });
  await signIn(first, logOf(2), carol);
  const stored = new Map(store.values);
  store.outage = 'loud';
  expect(await signIn(second, forkOf(4), bob)).toBe('ok storage_failed');
  for (const outage of [null, null, 'loud']) {
    store.outage = outage;
    expect(await signIn(second, forkOf(4), bob)).toBe('history_conflict');
  }
  expect(store.values).toEqual(stored);
  store.outage = null;
  await second.forget(did);
  expect(await signIn(second, forkOf(4), bob)).toBe('ok');
});

test("a watcher's longer log is never taken as the host's word", async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const entries = forgeEntries([
    using(bob, { parameters: { ttl: 60, watchers: [WATCHER] } }),
    using(carol, { parameters: { ttl: 86_400 } }),
  ]);
  const [signer, host] = [entries[0].state.id, memoryHost({ [LOG]: asLog(entries.slice(0, 1)) })];
  const network = { ...host, cache: new HistoryCache() };
  await outcomeOf(bob, network, signer);
  host.files.delete(LOG);
  host.files.set(`${WATCHER}/log?scid=${signer.split(':')[2]}`, asLog(entries));
  pass(61);
  for (let round = 0; round < 2; round++)
    expect(await outcomeOf(carol, network, signer)).toBe('ok from_watcher');
  host.files.set(LOG, asLog(entries));
  expect(await outcomeOf(carol, network, signer)).toBe('ok');
});

test('a good entry before a broken one is refused every time', async () => {
  const host = memoryHost({ [LOG]: logOf(1) });
  const network = { ...host, cache: new HistoryCache() };
  await outcomeOf(bob, network);
  host.files.set(LOG, logOf(3).replace(dave.multikey, alice.multikey));
  for (let round = 0; round < 3; round++)
    expect(await outcomeOf(carol, network)).not.toMatch(/^ok/);
});

test('only new entries and their proofs are checked, however the host orders the members', async () => {
  const witnesses = [bob, carol, dave];
  const entries = forgeEntries([
    { parameters: { witness: witnessList(3, ...witnesses) } },
    {},
    {},
    {},
  ]);
  const cache = new HistoryCache({ honoursTtl: false, store: mapStore() });
  const checks = vi.spyOn(engine, 'verifyEd25519');
  async function checksFor(served) {
    const witnessFile = JSON.stringify(served.map((entry) => approval(entry, witnesses)));
    const host = memoryHost({
      [LOG]: asLog(served),
      [LOG.replace('did.jsonl', 'did-witness.json')]: witnessFile,
    });
    checks.mockClear();
    const { didDocumentMetadata } = await resolve(entries[0].state.id, { ...host, cache });
    expect(didDocumentMetadata.versionId).toBe(served.at(-1).versionId);
    return checks.mock.calls.length;
  }
  const reordered = entries.map((entry) => Object.fromEntries(Object.entries(entry).reverse()));
  const counts = [];
  for (const served of [entries.slice(0, 3), entries, reordered, reordered])
    counts.push(await checksFor(served));
  expect(counts).toEqual([12, 4, 4, 0]);
});

// Three branches of one DID. Each version has a key of its own, so a sign-in tells which was believed.
const KEYS = Array.from({ length: 9 }, (_, index) => keyNamed(`version ${index}`));
const start = using(KEYS[0], { parameters: { portable: true, ttl: 60, watchers: [WATCHER] } });
const moved = { id: 'did:webvh:{SCID}:new.example', alsoKnownAs: ['did:webvh:{SCID}:example.com'] };
const step = (index, more = {}) => ({ state: { ...using(KEYS[index]).state, ...more } });
const BRANCHES = {
  main: forgeEntries([start, step(1), step(2), step(3)]),
  fork: forgeEntries([start, step(4), step(5), step(6)]),
  move: forgeEntries([start, step(1), step(7, moved), step(8)]),
};
const [OLD, NEW] = [BRANCHES.move[0].state.id, BRANCHES.move[3].state.id];
const logsOf = (branch) => [1, 2, 3, 4].map((length) => BRANCHES[branch].slice(0, length));
const keyOf = (log) =>
  KEYS.find(({ multikey }) => JSON.stringify(log.at(-1).state).includes(multikey));
const startsWith = (log, other) =>
  other.every(({ versionId }, index) => log[index]?.versionId === versionId);

test.for([true, false])(
  "a move refuses the old address's older log (in one process: %s)",
  async (isSame) => {
    const store = mapStore();
    const host = memoryHost({
      [LOG]: asLog(BRANCHES.move.slice(0, 1)),
      [NEW_LOG]: asLog(BRANCHES.move),
    });
    const cache = new HistoryCache(isSame ? {} : { store });
    if (isSame) expect(await outcomeOf(KEYS[0], { ...host, cache }, OLD)).toBe('ok');
    expect(await outcomeOf(KEYS[8], { ...host, cache }, NEW)).toBe('ok');
    const network = { ...host, cache: isSame ? cache : new HistoryCache({ store }) };
    for (const key of [KEYS[0], KEYS[1], KEYS[8]])
      expect(await outcomeOf(key, network, OLD)).toBe('history_conflict');
    // Whoever holds a replaced update key can write a move, and must not shut the DID out with it.
    host.files.set(LOG, asLog(BRANCHES.main));
    expect(await outcomeOf(KEYS[3], network, OLD)).toBe('ok');
  },
);

const anyLog = fc.constantFrom(...Object.keys(BRANCHES).flatMap(logsOf));
const anyProcess = fc.nat(2);
const action = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({
      serve: anyLog,
      defect: fc.constantFrom(null, null, null, 'broken', 'gone'),
    }),
  },
  { weight: 6, arbitrary: fc.record({ signIn: anyProcess }) },
  fc.record({ visitNewAddress: anyProcess }),
  fc.record({ restart: anyProcess }),
  fc.record({ outage: fc.constantFrom(null, null, 'loud', 'silent') }),
  fc.record({ wait: fc.constantFrom(6, 61) }),
);

test('processes that share a failing store keep the rules, whatever the host does', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const outcomes = new Set();
  await fuzz(150, fc.array(action, { minLength: 15, maxLength: 40 }), async (actions) => {
    const store = failingStore();
    const started = () => ({ cache: new HistoryCache({ store }), accepted: [], sawMove: false });
    const processes = [started(), started(), started()];
    const host = memoryHost({ [LOG]: asLog(logsOf('main')[0]), [NEW_LOG]: asLog(BRANCHES.move) });
    let [served, defect] = [logsOf('main')[0], null];
    const everServed = [served];

    async function signIn(process) {
      const network = { ...host, cache: process.cache };
      for (const log of [served, ...everServed.slice(-3), BRANCHES.move]) {
        const outcome = await outcomeOf(keyOf(log), network, OLD);
        outcomes.add(outcome);
        if (!outcome.startsWith('ok')) {
          expect(await outcomeOf(keyOf(log), network, OLD), 'accepted on the next try').not.toMatch(
            /^ok/,
          );
          continue;
        }
        expect(startsWith(log, process.accepted), 'rolled back or forked').toBe(true);
        expect(log.at(-1).state.id, "took another address's key").toBe(OLD);
        expect(process.sawMove && startsWith(BRANCHES.move, log), 'missed the move').toBe(false);
        process.accepted = log;
      }
    }

    for (const each of actions) {
      if (each.serve) {
        [served, defect] = [each.serve, each.defect];
        everServed.push(served);
        const log = asLog(served) + (defect === 'broken' ? '{"versionId":"9-x"}\n' : '');
        host.files.set(LOG, defect === 'gone' ? undefined : log);
        host.files.set(`${WATCHER}/log?scid=${OLD.split(':')[2]}`, asLog(served));
      } else if ('signIn' in each) await signIn(processes[each.signIn]);
      else if ('visitNewAddress' in each) {
        const process = processes[each.visitNewAddress];
        expect(await outcomeOf(KEYS[8], { ...host, cache: process.cache }, NEW)).toMatch(/^ok/);
        process.sawMove = true;
      } else if ('restart' in each) processes[each.restart] = started();
      else if ('outage' in each) store.outage = each.outage;
      else pass(each.wait);

      const stored = [...store.values]
        .filter(([key]) => key.includes(`${OLD}/0/`) && /\d$/.test(key))
        .map(([, value]) => JSON.parse(JSON.parse(value).entry));
      expect(
        Object.values(BRANCHES).some((branch) => startsWith(branch, stored)),
        'spliced',
      ).toBe(true);
    }
  });
  expect([...outcomes]).toEqual(
    expect.arrayContaining([
      'ok',
      'ok from_watcher',
      'ok history_shrank',
      'ok storage_failed',
      'history_conflict',
    ]),
  );
});

test('a log of small patches counts as the large documents that it stands for', async () => {
  const wallet = await newWallet();
  const id = await wallet.create({ format: 'did:tdw:0.3' });
  const alsoKnownAs = Array.from({ length: 2000 }, (_, index) => `did:example:${index}`);
  const { document, versionId } = await wallet.get(id);
  await wallet.change(id, {
    type: 'replaceDocument',
    editedFrom: versionId,
    json: JSON.stringify({ ...document, alsoKnownAs }),
  });
  const sizes = [];
  for (const alias of ['did:example:a', 'did:example:b']) {
    await wallet.change(id, { type: 'addAlias', alias });
    sizes.push(heapSizeOfHistory(await readUnwitnessedHistory(await wallet.log(id), Date.now())));
  }
  expect(sizes[1] - sizes[0]).toBeGreaterThan(JSON.stringify(alsoKnownAs).length);
});
