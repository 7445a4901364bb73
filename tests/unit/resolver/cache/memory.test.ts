import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { HistoryCache, resolve } from '../../../../lib/index';
import { MAX_HISTORY_BYTES, Recent } from '../../../../lib/resolver/cache/in-memory';
import { forgeLog } from '../../../support/forge';
import { did } from '../../../support/rotated-did';

test('a DID in use keeps its newest version id while others pass through', () => {
  const [recent, head] = [new Recent(), { number: 3, versionId: '3-x' }];
  recent.set(did, { head });
  for (let index = 0; index < 300_000; index++) {
    recent.set(`${did}:${index}`, { head });
    if (index % 1000 === 0) recent.get(did);
  }
  expect([recent.get(did)?.head, recent.get(`${did}:0`)]).toEqual([head, undefined]);
  expect(recent.heads.has(did)).toBe(true);
});

test.for([
  ['many small objects', (index) => Array.from({ length: 100_000 }, () => ({ [index]: {} }))],
  ['many names', (index) => Array.from({ length: 50_000 }, (_, at) => ({ [`${index}-${at}`]: 0 }))],
  ['many empty lists', () => Array.from({ length: 300_000 }, () => [])],
])('logs of %s keep within the bound on the heap', async ([, paddingOf]) => {
  setFlagsFromString('--expose-gc');
  const heap = () => (runInNewContext('gc(); gc()'), process.memoryUsage().heapUsed);
  const [cache, before] = [new HistoryCache(), heap()];
  for (let index = 0; index < 16; index++) {
    const log = forgeLog([{ state: { padding: paddingOf(index) } }], {
      address: `example.com:${index}`,
    });
    const { didDocument } = await resolve(/did:webvh:Qm[^"]+/.exec(log)[0], {
      cache,
      fetch: async () => new Response(log),
    });
    expect(didDocument === null).toBe(false);
  }
  expect(heap() - before).toBeLessThan(MAX_HISTORY_BYTES);
  await cache.forget(did);
});
