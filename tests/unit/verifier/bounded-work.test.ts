// Small inputs that anyone can send to a site, and that must not cost it seconds or gigabytes.
import { createHash } from 'node:crypto';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { afterEach, expect, test, vi } from 'vitest';
import { HistoryCache, resolve, verifyDocument, verifyJwt } from '../../../lib/index';
import { Exchange } from '../../../lib/network/exchange';
import {
  alice,
  approval,
  asLog,
  bob,
  dave,
  documentKeys,
  forgeEntries,
  keyNamed,
  witnessList,
} from '../../support/forge';
import {
  codesOf,
  credentialWith,
  FUTURE,
  ISSUER,
  ISSUER_URL,
  issuerHost,
  presentationOf,
  statusAt,
  tokenOf,
  withProof,
} from '../../support/issuer';
import { memoryHost } from '../../support/servers/memory-host';
import { LOG } from '../../support/rotated-did';

afterEach(() => vi.restoreAllMocks());

const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
const digestOf = (text) => createHash('sha256').update(text).digest('base64url');

/** In processor time, which a busy machine does not stretch. */
async function quickly(work) {
  const before = process.cpuUsage();
  const result = await work();
  expect(process.cpuUsage(before).user / 1e6).toBeLessThan(3);
  return result;
}

test('a proof cannot name an earlier one over and over', async () => {
  const proof = { ...withProof({}, dave).proof, id: 'a', previousProof: Array(5000).fill('a') };
  expect(await quickly(() => codesOf(verifyDocument({ proof }, memoryHost())))).toBe(
    'invalid_proof',
  );
});

test.each([
  ['one long name', 1, 100_000],
  ['a chain of disclosures', 200, 500],
])("an SD-JWT's claims cannot lie under %s", async (_, links, length) => {
  const disclosures = Array.from({ length: 300 }, (_, index) => encode(['salt', `n${index}`, 1]));
  let _sd = disclosures.map(digestOf);
  for (let link = 0; link < links; link++) {
    disclosures.push(encode(['salt', 'x'.repeat(length), [{ _sd }]]));
    _sd = [digestOf(disclosures.at(-1))];
  }
  const token = [await tokenOf({ iss: ISSUER, _sd }), ...disclosures, ''].join('~');
  expect(await quickly(() => codesOf(verifyJwt(token, issuerHost())))).toBe('too_large');
});

test('one verification tries only so many signatures', async () => {
  const keys = Array.from({ length: 32 }, (_, index) => keyNamed(`key ${index}`));
  const listed = documentKeys(
    Object.fromEntries(keys.map((key, index) => [index, [key, 'assertionMethod']])),
  );
  const host = issuerHost({ [ISSUER_URL]: JSON.stringify({ id: ISSUER, ...listed }) });
  const verify = (key, count) => {
    const credential = withProof(credentialWith(), { ...key, url: ISSUER });
    const presentation = presentationOf(dave.did, ...Array(count).fill(credential));
    return codesOf(verifyDocument(withProof(presentation, dave), host));
  };
  expect(await verify(keys[29], 64)).toContain('key_not_named');
  expect(await verify(keys[0], 64)).toBe('too_large');
});

test("a signer's many keys are read once, not for each credential", async () => {
  const onP384 = 'z82LkvCwHNreneWpsgPEbV3gu1C6NFJEBg4srfJ5gdxEsMGRJUz2sG9FE42shbn2xkZJh54';
  const verificationMethod = Array.from({ length: 150 }, (_, index) => ({
    id: `#${index}`,
    publicKeyMultibase: onP384,
    expires: FUTURE,
  }));
  const assertionMethod = [{ id: '#key', publicKeyMultibase: bob.multikey }];
  const document = JSON.stringify({ id: ISSUER, verificationMethod, assertionMethod });
  const presentation = presentationOf(dave.did, ...Array(64).fill(withProof(credentialWith())));
  const host = issuerHost({ [ISSUER_URL]: document });
  expect(await quickly(() => codesOf(verifyDocument(withProof(presentation, dave), host)))).toEqual(
    [],
  );
});

test('a key is not read from any number of copies', async () => {
  const assertionMethod = Array(17).fill({ id: '#key', publicKeyMultibase: bob.multikey });
  const host = issuerHost({ [ISSUER_URL]: JSON.stringify({ id: ISSUER, assertionMethod }) });
  expect(await codesOf(verifyJwt(await tokenOf({ iss: ISSUER }), host))).toBe('invalid_document');
});

test("a status list's address of many dots", async () => {
  const statusListCredential = `https://a${'.'.repeat(100_000)}example/1`;
  const credential = credentialWith({ credentialStatus: statusAt(1, { statusListCredential }) });
  expect(await quickly(() => codesOf(verifyDocument(withProof(credential), issuerHost())))).toBe(
    'status_unreachable',
  );
});

test("a watcher's address of many slashes", async () => {
  const watchers = [`https://watcher.example${'/'.repeat(100_000)}a`];
  const entries = forgeEntries([{ parameters: { watchers } }]);
  const cache = new HistoryCache({ honoursTtl: false });
  const look = (files) => resolve(entries[0].state.id, { ...memoryHost(files), cache });
  expect((await look({ [LOG]: asLog(entries) })).didDocument).not.toBeNull();
  expect((await quickly(() => look({}))).didResolutionMetadata.error).toBe('notFound');
});

test("watchers get ten seconds past a verification's deadline, for all its signers together", async () => {
  const watched = memoryHost();
  const credentials = [];
  let [late, answers] = [0, 0];
  for (const address of ['a.example', 'b.example', 'c.example']) {
    const state = documentKeys({ key: [bob, 'assertionMethod'] });
    const entries = forgeEntries([{ state }], { address });
    const issuer = entries[0].state.id;
    watched.files.set(`https://watcher.example/log?scid=${issuer.split(':')[2]}`, async () => {
      await new Promise((done) => setTimeout(done, 20));
      [late, answers] = [late + 21_000, answers + 1];
      return new Response(asLog(entries));
    });
    credentials.push(withProof(credentialWith({ issuer }), { ...bob, url: `${issuer}#key` }));
  }
  const now = performance.now.bind(performance);
  vi.spyOn(performance, 'now').mockImplementation(() => now() + late);
  const presentation = withProof(presentationOf(dave.did, ...credentials), dave);
  const options = { ...watched, watchers: ['https://watcher.example'] };
  expect(await codesOf(verifyDocument(presentation, options))).toBe('not_found');
  expect(answers).toBe(2);
});

const padding = ' '.repeat(4 << 20);
test.each([
  ['spaces after the log', (log) => [log + padding]],
  ['a broken entry', (log) => [`${log}x${padding}`]],
  ['a huge witness proof', (log, entry) => [log, approval(entry, [alice], { padding })]],
])('a cache does not hold on to %s beyond its size', async (_, filesOf) => {
  setFlagsFromString('--expose-gc');
  const heapMib = () => {
    runInNewContext('gc(); gc()');
    const { heapUsed, external } = process.memoryUsage();
    return (heapUsed + external) / 2 ** 20;
  };
  const [cache, before] = [new HistoryCache(), heapMib()];
  const isWitnessed = filesOf.length > 1;
  for (let index = 0; index < 24; index++) {
    const parameters = isWitnessed ? { witness: witnessList(1, alice) } : {};
    const entries = forgeEntries([{ parameters }], { address: `host${index}.example` });
    const [log, record] = filesOf(asLog(entries), entries[0]);
    const folder = `https://host${index}.example/.well-known`;
    const host = memoryHost({
      [`${folder}/did.jsonl`]: log,
      [`${folder}/did-witness.json`]: JSON.stringify([record]),
    });
    const first = await resolve(`${entries[0].state.id}?versionNumber=1`, { ...host, cache });
    expect(first.didDocument).not.toBeNull();
  }
  expect(heapMib() - before).toBeLessThan(isWitnessed ? 80 : 60);
  // Keeps the cache alive until it has been measured.
  await cache.forget(ISSUER);
});

test.each([
  ['redirected', { status: 302 }],
  ['too_large', { headers: { 'content-length': '999999999' } }],
])('an answer that is %s and has broken off leaves no stray rejection', async (code, init) => {
  const body = new ReadableStream({ start: (controller) => controller.error(new Error('reset')) });
  const exchange = new Exchange({ fetch: async () => new Response(body, init) });
  const stray = vi.fn();
  process.on('unhandledRejection', stray);
  await expect(exchange.get(LOG)).rejects.toMatchObject({ code });
  await new Promise((done) => setTimeout(done, 10));
  process.off('unhandledRejection', stray);
  expect(stray).not.toHaveBeenCalled();
});
