import { afterEach, describe, expect, test, vi } from 'vitest';
import { dereference, HistoryCache, resolve } from '../../../../lib/index';
import { checkSigned } from '../../../../lib/lookup/check-signed';
import { signersOnNetwork } from '../../../../lib/verifier/signers/signer-source';
import {
  alice,
  approval,
  asLog,
  bob,
  carol,
  dave,
  documentKeys,
  forgeEntries,
  forgeLog,
  witnessList,
} from '../../../support/forge';
import { tokenOf } from '../../../support/issuer';
import { memoryHost } from '../../../support/servers/memory-host';
import { did, forkOf, LOG, logOf, outcomeOf, using } from '../../../support/rotated-did';
import { staticFile } from '../../../support/servers/static-host';

afterEach(() => vi.useRealTimers());

function site(options = { honoursTtl: false }) {
  const host = { ...memoryHost(), cache: new HistoryCache(options) };
  const signIn = (served, key) => (host.files.set(LOG, served), outcomeOf(key, host));
  return { host, signIn };
}

test('a shorter log is answered from the known history', async () => {
  const { signIn } = site();
  expect(await signIn(logOf(2), carol)).toBe('ok');
  expect(await signIn(logOf(1), bob)).toBe('invalid_signature');
  expect(await signIn(logOf(1), carol)).toBe('ok history_shrank');
  expect(await signIn(logOf(3), dave)).toBe('ok');
});

test.each([2, 3, 4])(
  'a fork of %i entries is refused until the known history is back',
  async (length) => {
    const { signIn } = site();
    await signIn(logOf(3), dave);
    expect(await signIn(forkOf(length), bob)).toBe('history_conflict');
    expect(await signIn(logOf(1), dave)).toBe('history_conflict');
    expect(await signIn(logOf(3), dave)).toBe('ok');
  },
);

test('forget takes the host at its word again', async () => {
  const { signIn, host } = site();
  await signIn(logOf(2), carol);
  await signIn(forkOf(2), bob);
  await host.cache.forget(`${did}#key`);
  expect(await signIn(forkOf(2), bob)).toBe('ok');
});

test('a fork that a bad key id brings to light ends the ttl', async () => {
  const { signIn } = site({});
  await signIn(logOf(2), carol);
  expect(await signIn(forkOf(3), bob)).toBe('history_conflict');
  expect(await signIn(forkOf(3), carol)).toBe('history_conflict');
});

test.each([
  ['not_found', undefined],
  ['http_error', () => new Response('', { status: 503 })],
  ['wrong_file', '<html></html>'],
  ['invalid_json', `${logOf(1)}{`],
  ['did_mismatch', forgeLog([{}, {}, {}])],
])('what is known outlasts a fetch that ends in %s', async (code, served) => {
  const { signIn } = site();
  await signIn(logOf(2), carol);
  expect(await signIn(served, carol)).toBe(code);
  expect(await signIn(logOf(1), bob)).toBe('invalid_signature');
  expect(await signIn(logOf(2), carol)).toBe('ok');
});

test('the valid start of a broken log is remembered, and a broken old log hides no known version', async () => {
  const { signIn, host } = site();
  await signIn(`${logOf(2)}{`, carol);
  host.files.set(LOG, `${logOf(1)}{`);
  const { didDocumentMetadata } = await resolve(`${did}?versionTime=2026-01-01T00:00:00Z`, host);
  expect(didDocumentMetadata.versionId).toMatch(/^2-/);
});

test('huge logs push a history out, but not its head', async () => {
  const { signIn, host } = site();
  await signIn(logOf(2), carol);
  const filler = { state: { filler: 'x'.repeat(900_000) } };
  for (const name of ['a', 'b', 'c']) {
    const huge = forgeEntries([filler, ...Array(12).fill({})], { address: `${name}.example` });
    host.files.set(`https://${name}.example/.well-known/did.jsonl`, asLog(huge));
    expect((await resolve(huge[0].state.id, host)).didDocument).not.toBeNull();
  }
  expect(await signIn(logOf(1), bob)).toBe('history_conflict');
  expect(await signIn(logOf(3), dave)).toBe('ok');
});

test('a hundred sign-ins at once make one fetch', async () => {
  const { host } = site();
  host.files.set(LOG, async () => {
    await vi.waitFor(() => expect(started).toBe(100));
    await new Promise((done) => setTimeout(done, 300));
    return new Response(logOf(1));
  });
  let started = 0;
  const outcomes = await Promise.all(
    Array.from({ length: 100 }, () => (started++, outcomeOf(bob, host))),
  );
  expect([...new Set(outcomes), host.requests.length]).toEqual(['ok', 1]);
});

describe.each([[['etag']], [['range']], [['rust-range']], [['etag', 'range']], [[]]])(
  'a host with %j',
  (features) => {
    function served() {
      const { host } = site();
      const file = staticFile(features);
      host.files.set(LOG, file.answer);
      return { file, signIn: (content, key) => ((file.content = content), outcomeOf(key, host)) };
    }
    const lastEntry = (length) => logOf(length).length - logOf(length - 1).length;

    test('sends only what it must', async () => {
      const { file, signIn } = served();
      const outcomes = [
        await signIn(logOf(2), carol),
        await signIn(logOf(2), carol),
        await signIn(logOf(3), dave),
      ];
      const ranges = features.join().includes('range');
      expect(outcomes).toEqual(['ok', 'ok', 'ok']);
      expect(file.sent).toEqual([
        logOf(2).length,
        features.includes('etag') ? 0 : ranges ? lastEntry(2) : logOf(2).length,
        ranges ? lastEntry(2) + lastEntry(3) : logOf(3).length,
      ]);
    });

    test('can hide neither a rollback nor a fork', async () => {
      const { signIn } = served();
      await signIn(logOf(3), dave);
      expect(await signIn(logOf(1), dave)).toBe('ok history_shrank');
      expect(await signIn(logOf(2), dave)).toBe('ok history_shrank');
      expect(await signIn(forkOf(4), bob)).toBe('history_conflict');
      expect(await signIn(logOf(3).replaceAll('\n', '\r\n'), dave)).toMatch(/^ok/);
    });
  },
);

describe('when the host is gone', () => {
  const WATCHER = 'https://watcher.example';
  const witnessed = forgeEntries([
    using(bob, {
      parameters: {
        watchers: ['did:web:watcher.example', WATCHER],
        witness: witnessList(1, alice),
      },
    }),
    using(carol),
  ]);
  const signer = witnessed[0].state.id;
  const scid = signer.split(':')[2];
  const filesAt = (length, log, witness) => ({
    [log]: asLog(witnessed.slice(0, length)),
    [witness]: JSON.stringify([approval(witnessed[length - 1], [alice])]),
  });
  const atWatcher = (length) =>
    filesAt(length, `${WATCHER}/log?scid=${scid}`, `${WATCHER}/witness?scid=${scid}`);
  const atHost = (length) => filesAt(length, LOG, LOG.replace('did.jsonl', 'did-witness.json'));

  test("the caller's watcher answers, and the result says so", async () => {
    const host = memoryHost(atWatcher(2));
    expect(await outcomeOf(carol, host, signer)).toBe('not_found');
    expect(await outcomeOf(carol, { ...host, watchers: [WATCHER] }, signer)).toBe(
      'ok from_watcher',
    );
    host.files.delete(`${WATCHER}/witness?scid=${scid}`);
    expect(await outcomeOf(carol, { ...host, watchers: [WATCHER] }, signer)).toBe('not_found');
  });

  const plainLogAt = (watcher) => `${watcher}/log?scid=${did.split(':')[2]}`;

  test('a watcher cannot end a fork', async () => {
    const { signIn, host } = site();
    await signIn(logOf(2), carol);
    await signIn(forkOf(2), bob);
    const gone = { ...memoryHost({ [plainLogAt(WATCHER)]: logOf(2) }), watchers: [WATCHER] };
    expect(await outcomeOf(carol, { ...gone, cache: host.cache })).toBe('history_conflict');
    expect(await signIn(logOf(2), carol)).toBe('ok');
  });

  test('watchers may lag behind each other, and may not disagree', async () => {
    const watchers = [WATCHER, 'https://other.example'];
    const asking = (...logs) => ({
      ...memoryHost(Object.fromEntries(watchers.map((each, at) => [plainLogAt(each), logs[at]]))),
      watchers,
    });
    expect(await outcomeOf(dave, asking(logOf(2), logOf(3)))).toBe('ok from_watcher');
    expect(await outcomeOf(bob, asking(logOf(2), forkOf(3)))).toBe('history_conflict');
  });

  test("a key is not called current on a watcher's word", async () => {
    const entries = forgeEntries([{ state: documentKeys({ key: [bob, 'assertionMethod'] }) }]);
    const iss = entries[0].state.id;
    const host = memoryHost({ [`${WATCHER}/log?scid=${iss.split(':')[2]}`]: asLog(entries) });
    const token = await tokenOf({ iss }, bob, { kid: '#key' });
    expect(
      await checkSigned(token, signersOnNetwork({ ...host, watchers: [WATCHER] })),
    ).toMatchObject({
      signatures: [{ keyStatus: 'unconfirmed' }],
    });
  });

  test("the DID's own watcher answers, and cannot roll it back", async () => {
    const cache = new HistoryCache({ honoursTtl: false });
    await outcomeOf(carol, { ...memoryHost(atHost(2)), cache }, signer);
    const gone = { ...memoryHost(atWatcher(1)), cache };
    expect(await outcomeOf(bob, gone, signer)).toBe('invalid_signature');
    expect(await outcomeOf(carol, gone, signer)).toBe('ok history_shrank from_watcher');
    expect(await outcomeOf(carol, { ...gone, watchers: [] }, signer)).toBe('not_found');
  });
});

test('a caller who edits an answer changes nothing in the cache', async () => {
  const { host, signIn } = site({});
  host.files.set(LOG, logOf(1));
  (await resolve(did, host)).didDocument.authentication.length = 0;
  (await dereference(`${did}#key`, host)).contentStream.publicKeyMultibase = carol.multikey;
  expect(await signIn(logOf(1), bob)).toBe('ok');
});
