// How quickly each is refused is measured by `npm run bench`.
import { beforeAll, describe, expect, test } from 'vitest';
import { resolve } from '../../lib/resolver/resolve';
import { verifyDocument } from '../../lib/verifier/verify-document';
import { verifyHistory } from '../../lib/resolver/verify-history';
import { verifyJwt } from '../../lib/verifier/verify-jwt';
import { alice, forgeEntries, forgeLog, proofOver } from '../support/forge';
import { LOGS_OVER_LIMITS } from '../support/over-limits';
import { PASSWORD } from '../support/secrets';
import { newWallet } from '../support/test-wallet';

const MIB = 1024 * 1024;
const nested = (depth) => JSON.parse(`${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`);
const failureOf = (promise) =>
  promise.then(
    ({ error }) => error,
    (error) => error,
  );
const did = forgeEntries([{}])[0].state.id;

let wallet, id;
beforeAll(async () => {
  wallet = await newWallet();
  id = await wallet.create();
});

describe.each(Object.entries(LOGS_OVER_LIMITS))('%s', (_, [code, words, make]) => {
  test('is refused wherever a log comes in, and nothing is stored', async () => {
    const [log, before] = [make(), await wallet.rows()];
    const refusal = { code, message: expect.stringContaining(words) };
    expect(await failureOf(verifyHistory(log))).toMatchObject(refusal);
    for (const [operation, params] of [
      ['resolver.verify', { log }],
      ['witness.sign', { log }],
      ['import.add', { name: 'A', source: { kind: 'log', log } }],
    ])
      expect(await failureOf(wallet.call(operation, params)), operation).toMatchObject(refusal);
    expect(await wallet.rows()).toEqual(before);

    const { didResolutionMetadata } = await resolve(did, { fetch: async () => new Response(log) });
    expect(JSON.stringify(didResolutionMetadata)).toContain(
      log.length > 16 * MIB ? '16 MiB' : words,
    );
  });
});

test('a log at the limits is accepted, in an array too', async () => {
  const entries = forgeEntries([{ state: { deep: nested(62), wide: 'a'.repeat(MIB - 1000) } }]);
  for (const file of [JSON.stringify(entries[0]), JSON.stringify(entries)])
    expect(await verifyHistory(file)).toMatchObject({ valid: true });
});

const FILE_READERS = {
  'backup.restore': (file) => ({ file, password: PASSWORD }),
  'credential.add': (file) => ({ id, file }),
  'import.preview': (keys) => ({ source: { kind: 'log', log: forgeLog([{}]) }, keys }),
};

test.each(Object.entries(FILE_READERS))(
  '%s refuses a file that is too large or too deep',
  async (operation, paramsFor) => {
    const attempt = (file) => failureOf(wallet.call(operation, paramsFor(file)));
    expect(await attempt('a'.repeat(64 * MIB + 1))).toMatchObject({ code: 'too_large' });
    expect(await attempt(JSON.stringify(nested(65)))).toMatchObject({ code: 'too_deep' });
  },
);

test.each([
  ['too_large', { a: 'a'.repeat(MIB) }],
  ['too_deep', nested(64)],
])('a change that would make a document %s is refused', async (code, members) => {
  const { document, versionId } = await wallet.get(id);
  const json = JSON.stringify({ ...document, ...members });
  await expect(
    wallet.change(id, { type: 'replaceDocument', json, editedFrom: versionId }),
  ).rejects.toMatchObject({ code });
});

test('a did:web document is bounded too', async () => {
  for (const [words, members] of [
    ['1 MiB', { a: Array(MIB * 2).fill({}) }],
    ['64 levels', nested(65)],
  ]) {
    const fetch = async () => new Response(JSON.stringify({ id: 'did:web:a.example', ...members }));
    expect(JSON.stringify(await resolve('did:web:a.example', { fetch }))).toContain(words);
  }
});

test('signed documents and tokens are bounded', async () => {
  const long = `z${'2'.repeat(MIB)}`;
  const proof = proofOver({}, alice);
  for (const [code, document] of [
    ['too_deep', nested(65)],
    ['invalid_proof', { proof: { ...proof, proofValue: long } }],
    ['invalid_did', { proof: { ...proof, verificationMethod: `did:key:${long}#a` } }],
  ])
    await expect(verifyDocument(document)).rejects.toMatchObject({ code });
  await expect(verifyJwt(`${'a'.repeat(64 * MIB)}.a.a`)).rejects.toMatchObject({
    code: 'too_large',
  });
});
