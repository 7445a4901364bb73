import { generateKeyPairSync, sign } from 'node:crypto';
import { describe, expect, test, vi } from 'vitest';
import { engine } from '../../../../lib/crypto/engine.node';
import { DEFAULT_HASHER, hasherOf, spellKey } from '../../../../lib/methods/webplus/multiformats';
import { sealed, signingPayloadOf } from '../../../../lib/methods/webplus/self-hash';
import { HistoryCache } from '../../../../lib/resolver/cache/history-cache';
import { resolve } from '../../../../lib/resolver/resolve';
import { verifyHistory } from '../../../../lib/resolver/verify-history';
import { verifySignIn } from '../../../../lib/verifier/verify-sign-in';
import { parseLog } from '../../../support/other-implementations/didwebvh-ts';
import { alice, bob, carol } from '../../../support/forge';
import { requestFromPage, signInWith } from '../../../support/full-wallet';
import { memoryHost } from '../../../support/servers/memory-host';
import { THIRD_PHRASE } from '../../../support/secrets';
import { newWallet } from '../../../support/test-wallet';
import { hasVectors, readVector } from '../../../support/vectors';
import { judgeMicroledger } from '../../../support/servers/webplus-registry';

const format = 'did:webplus';
const ROTATE = { type: 'rotateKeys' };
const logOf = async (wallet, id) => (await wallet.files(id))['did-documents.jsonl'];
const urlOf = (id) => `https://example.com/${id}/did-documents.jsonl`;

function rootWith(updateRules, members = {}) {
  const { placeholder } = DEFAULT_HASHER;
  const lists = {
    authentication: [],
    assertionMethod: [],
    keyAgreement: [],
    capabilityInvocation: [],
    capabilityDelegation: [],
  };
  return sealed(
    {
      id: `did:webplus:example.com:${placeholder}`,
      selfHash: placeholder,
      updateRules,
      validFrom: '2025-01-01T00:00:00Z',
      versionId: 0,
      verificationMethod: [],
      ...lists,
      ...members,
    },
    [],
  );
}

describe.skipIf(!hasVectors)("another implementation's log", () => {
  const log = hasVectors
    ? String(readVector({ path: 'webplus/rust-baseline/did-documents.jsonl' }).log)
    : '';

  test('is forgiven its line ends, but not a change of form', async () => {
    expect(await verifyHistory(`\uFEFF${log.replaceAll('\n', '\r\n\r\n')}`)).toMatchObject({
      valid: true,
      warnings: [{ code: 'untidy_file' }],
    });
    const pretty = parseLog(log)
      .map((document) => JSON.stringify(document, null, 2))
      .join('\n');
    expect(await verifyHistory(pretty)).toMatchObject({
      error: { code: 'not_canonical', entry: 1 },
    });
  });

  test("resolves by versionId and selfHash, with the method's metadata, through a gateway", async () => {
    const [root, second, third] = parseLog(log);
    const gateway = 'https://gateway.example/';
    const network = {
      ...memoryHost({
        [`${gateway}webplus/v1/fetch/${encodeURIComponent(root.id)}/did-documents.jsonl`]: log,
      }),
      gateway,
    };
    for (const query of [
      'versionId=1',
      `selfHash=${second.selfHash}`,
      `selfHash=${second.selfHash}&versionId=1`,
    ]) {
      expect(await resolve(`${root.id}?${query}`, network)).toMatchObject({
        didDocument: second,
        didDocumentMetadata: {
          versionId: '1',
          nextVersionId: '2',
          createdMilliseconds: root.validFrom,
          nextUpdateMilliseconds: third.validFrom,
        },
      });
    }
    expect(
      (await resolve(`${root.id}?selfHash=${second.selfHash}&versionId=2`, network))
        .didResolutionMetadata.error,
    ).toBe('notFound');
  });
});

test("a P-521 proof made by Node's own ECDSA verifies", async () => {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-521' });
  const [x, y] = ['x', 'y'].map((name) =>
    Buffer.from(publicKey.export({ format: 'jwk' })[name], 'base64url'),
  );
  const kid = `u${Buffer.concat([Buffer.of(0x82, 0x24, 2 + (y.at(-1) % 2)), x]).toString('base64url')}`;
  const root = rootWith({ key: kid });
  const next = {
    ...JSON.parse(root),
    prevDIDDocumentSelfHash: JSON.parse(root).selfHash,
    versionId: 1,
    validFrom: '2025-01-02T00:00:00Z',
  };
  const header = Buffer.from(
    JSON.stringify({ alg: 'ES512', kid, crit: ['b64'], b64: false }),
  ).toString('base64url');
  const logSigning = (payload) =>
    `${root}\n${sealed(next, [`${header}..${sign('sha512', Buffer.from(`${header}.${payload}`), { key: privateKey, dsaEncoding: 'ieee-p1363' }).toString('base64url')}`])}`;
  expect(await verifyHistory(logSigning(signingPayloadOf(next)))).toMatchObject({
    valid: true,
    versionId: '1',
  });
  expect(await verifyHistory(logSigning('other'))).toMatchObject({
    error: { code: 'invalid_signature' },
  });
});

test.each([true, false])(
  'the registry takes every kind of change, and the phrase restores it (pre-rotation: %s)',
  async (preRotation) => {
    const wallet = await newWallet();
    const id = await wallet.create({ format, preRotation });
    for (const edit of [
      { type: 'addKey', keyType: 'secp256k1', relationships: ['assertionMethod'] },
      ROTATE,
      { type: 'setPreRotation', on: !preRotation },
      { type: 'addUpdateKey', publicKey: bob.did },
      ROTATE,
    ]) {
      await wallet.change(id, edit);
    }
    const again = Object.assign(await newWallet(), { time: wallet.time + 9000 });
    await again.call('import.add', {
      name: 'Again',
      source: { kind: 'log', log: await logOf(wallet, id) },
    });
    // Two rotations have retired two signing keys each.
    expect((await again.get(id)).keys.map(({ isHeld }) => isHeld)).toEqual(Array(7).fill(true));
    await again.change(id, { type: 'deactivate' });
    expect(judgeMicroledger(await logOf(again, id))).toMatchObject({
      versionId: 6,
      updateRules: {},
      verificationMethod: [],
    });
  },
);

test('what the registry would refuse is never written', async () => {
  const wallet = await newWallet();
  const id = await wallet.create({ format });
  const { document, versionId } = await wallet.get(id);
  const withMembers = (members) => ({
    type: 'replaceDocument',
    editedFrom: versionId,
    json: JSON.stringify({ ...document, ...members }),
  });
  for (const edit of [
    { type: 'addAlias', alias: 'did:example:a' },
    withMembers({ note: 1 }),
    withMembers({ authentication: [bob.url] }),
    { type: 'setThreshold', threshold: 0 },
    { type: 'setThreshold', threshold: 2 },
  ]) {
    await expect(wallet.change(id, edit)).rejects.toMatchObject({
      code: expect.stringMatching(/^(unsupported_feature|invalid_(document|change))$/),
    });
  }
});

test('a change that needs two keys waits for the other wallet, which signs only one child', async () => {
  const [wallet, other] = [await newWallet(), await newWallet(THIRD_PHRASE)];
  const id = await wallet.create({ format });
  const { did } = await other.call('witness.create', { name: 'Wendy' });
  await wallet.change(id, [
    { type: 'addUpdateKey', publicKey: did },
    { type: 'addUpdateKey', publicKey: bob.did },
    { type: 'setThreshold', threshold: 2 },
  ]);
  const rival = await wallet.clone();

  for (let round = 0; round < 2; round++) {
    await wallet.change(id, ROTATE);
    expect((await wallet.call('drafts.get', { id })).draft).toMatchObject({
      approved: 1,
      threshold: 2,
    });
    const log = await wallet.call('draft.request', { id });
    expect(await verifyHistory(log)).toMatchObject({
      error: { code: 'unauthorized_key', entry: 3 + round },
    });
    const record = await other.call('witness.sign', { log });
    const forged = {
      ...record,
      proof: [{ jws: record.proof[0].jws.replace(/\.\..{8}/, '..AAAAAAAA') }],
    };
    await expect(
      wallet.call('draft.addProofs', { id, file: JSON.stringify(forged) }),
    ).rejects.toMatchObject({ code: 'invalid_signature' });
    await wallet.call('draft.addProofs', { id, file: JSON.stringify(record) });
  }
  expect(judgeMicroledger(await logOf(wallet, id))).toMatchObject({
    versionId: 3,
    updateRules: { atLeast: 2 },
  });

  await rival.change(id, { type: 'deactivate' });
  await expect(
    other.call('witness.sign', { log: await rival.call('draft.request', { id }) }),
  ).rejects.toMatchObject({ code: 'history_conflict' });
});

test("nested and weighted rules keep their shape when the wallet's own key turns", async () => {
  const others = { all: [bob, carol].map(({ multikey }) => ({ key: spellKey(multikey) })) };
  const wallet = await newWallet();
  const log = rootWith({
    atLeast: 2,
    of: [{ weight: 2, hashedKey: DEFAULT_HASHER.hash(spellKey(alice.multikey)) }, others],
  });
  const { id } = await wallet.call('import.add', {
    name: 'Nested',
    source: { kind: 'log', log },
    keys: alice.secretMultikey,
  });
  await wallet.change(id, ROTATE);
  await wallet.change(id, ROTATE);
  expect(judgeMicroledger(await logOf(wallet, id)).updateRules).toEqual({
    atLeast: 2,
    of: [{ weight: 2, hashedKey: expect.any(String) }, others],
  });
  await expect(wallet.change(id, { type: 'removeUpdateKey', key: bob.multikey })).rejects.toThrow(
    'nested or weighted',
  );
});

test('a sign-in carries the fully qualified key id, and holds until that key is replaced', async () => {
  const wallet = await newWallet();
  const id = await wallet.create({ format });
  const { did, versionId } = await wallet.get(id);
  const { signIn, expected } = await signInWith(wallet, id);
  expect(
    JSON.parse(atob(signIn.jwt.split('.')[0].replaceAll('_', '/').replaceAll('-', '+'))),
  ).toMatchObject({
    alg: 'Ed25519',
    kid: expect.stringContaining(`${did}?selfHash=${versionId}&versionId=0#auth-`),
  });
  const verify = async () =>
    verifySignIn(signIn, { ...expected, ...memoryHost({ [urlOf(id)]: await logOf(wallet, id) }) });
  await wallet.change(id, { type: 'addKey', keyType: 'P-256', relationships: [] });
  expect(await verify()).toMatchObject({ did, versionId: '1' });
  await wallet.change(id, ROTATE);
  await expect(verify()).rejects.toMatchObject({ code: 'key_not_listed' });
});

test('with a cache, the registry is asked every time, and only new documents are verified', async () => {
  const wallet = await newWallet();
  const id = await wallet.create({ format });
  const { did } = await wallet.get(id);
  for (let round = 0; round < 5; round++) await wallet.change(id, ROTATE);
  const network = {
    ...memoryHost({ [urlOf(id)]: await logOf(wallet, id) }),
    cache: new HistoryCache(),
  };
  const versionNow = async () => (await resolve(did, network)).didDocumentMetadata.versionId;
  expect(await versionNow()).toBe('5');

  await wallet.change(id, ROTATE);
  network.files.set(urlOf(id), await logOf(wallet, id));
  const checks = vi.spyOn(engine, 'verifyEd25519');
  expect([await versionNow(), checks.mock.calls.length]).toEqual(['6', 1]);
  vi.restoreAllMocks();
});

test('a new member is refused even if every object inherits one of that name', async () => {
  const wallet = await newWallet();
  const id = await wallet.create({ format: 'did:webplus' });
  const { document, versionId } = await wallet.get(id);
  const json = JSON.stringify({ ...document, toString: 1 });
  await expect(
    wallet.change(id, { type: 'replaceDocument', json, editedFrom: versionId }),
  ).rejects.toMatchObject({ code: 'invalid_document' });
});

test('replacing several own update keys with one is not done silently', async () => {
  const wallet = await newWallet();
  const any = [alice, bob].map(({ multikey }) => ({
    hashedKey: DEFAULT_HASHER.hash(spellKey(multikey)),
  }));
  const { id } = await wallet.call('import.add', {
    name: 'Two',
    source: { kind: 'log', log: rootWith({ any }) },
    keys: `${alice.secretMultikey} ${bob.secretMultikey}`,
  });
  expect((await wallet.change(id, ROTATE)).cautions.join()).toContain('leaves 1 of the 2');
});

test('a key that rules name under any hash function does not sign for a page', async () => {
  const wallet = await newWallet();
  const id = await wallet.create();
  const sha256 = hasherOf('uEiA'.padEnd(47, 'A'));
  const hashedKey = sha256.hash(spellKey((await wallet.get(id)).keys[0].publicKey));
  await wallet.call('import.add', {
    name: 'Other',
    source: { kind: 'log', log: rootWith({ hashedKey }) },
  });
  const request = await requestFromPage(wallet, 'signIn', { challenge: 'c' });
  const { choices } = await wallet.call('approval.get', { id: request });
  expect(choices.find(({ identity }) => identity.id === id).obstacle).toContain('holds no key');
});

test("a key's JWK must carry the key's own id", async () => {
  const { placeholder } = DEFAULT_HASHER;
  const controller = `did:webplus:example.com:${placeholder}`;
  const id = `${controller}?selfHash=${placeholder}&versionId=0#0`;
  const { kty, crv, x } = alice.privateKey.export({ format: 'jwk' });
  const verdictWith = (kid) =>
    verifyHistory(
      rootWith(
        { key: spellKey(bob.multikey) },
        {
          verificationMethod: [
            { id, type: 'JsonWebKey2020', controller, publicKeyJwk: { kid, kty, crv, x } },
          ],
        },
      ),
    );
  expect(await verdictWith(id)).toMatchObject({ valid: true });
  expect((await verdictWith(`${id}1`)).error.code).toBe('invalid_document');
});
