import { createHash, createPublicKey, verify } from 'node:crypto';
import { base58 } from '@scure/base';
import canonicalize from 'canonicalize';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { verifyHistory } from '../../../../lib/resolver/verify-history';
import { judge, parseLog } from '../../../support/other-implementations/didwebvh-ts';
import { asLog, bob } from '../../../support/forge';
import { PAPER_PHRASE } from '../../../support/secrets';
import { newWallet } from '../../../support/test-wallet';

const ROTATE = { type: 'rotateKeys' };
const SERVICE = {
  type: 'addService',
  name: 'home',
  serviceType: 'LinkedDomains',
  endpoint: 'https://a.example',
};
const MOVE = { type: 'move', address: 'new.example' };
const ADD_KEY = { type: 'addKey', keyType: 'Ed25519', relationships: ['assertionMethod'] };

const LIVES = {
  'did:webvh:1.0': [SERVICE, ROTATE, MOVE],
  'did:webvh:0.5': [SERVICE, ROTATE, MOVE, { type: 'setPreRotation', on: false }],
  'did:tdw:0.3': [SERVICE, ROTATE, { ...ADD_KEY, keyType: 'P-256' }],
  'did:tdw:1': [
    SERVICE,
    ROTATE,
    ADD_KEY,
    { type: 'setTwin', on: true },
    MOVE,
    { type: 'setTtl', seconds: 5 },
  ],
  'did:webnext:1': [SERVICE, ROTATE, ADD_KEY],
  'did:webplus': [ROTATE, ADD_KEY],
};

async function lived(format, edits = LIVES[format], options = {}) {
  const wallet = await newWallet();
  const id = await wallet.create({ format, ...options });
  for (const edit of edits) await wallet.change(id, edit, options);
  const files = await wallet.files(id);
  return { wallet, id, files, log: files['did.jsonl'] ?? files['did-documents.jsonl'] };
}

function* leavesOf(value, path = []) {
  if (typeof value !== 'object' || value === null) yield path;
  else for (const [name, child] of Object.entries(value)) yield* leavesOf(child, [...path, name]);
}

function altered(value, position) {
  if (typeof value !== 'string') return typeof value === 'number' ? value + 1 : !value;
  const at = position % value.length;
  return value.slice(0, at) + (value[at] === '2' ? '3' : '2') + value.slice(at + 1);
}

describe.each(Object.keys(LIVES))('a written %s log', (format) => {
  test('is valid, and the phrase restores control of it', async () => {
    const { id, log } = await lived(format);
    expect(await verifyHistory(log)).toMatchObject({
      valid: true,
      format,
      versions: LIVES[format].length + 1,
    });
    const again = await newWallet();
    again.time += 60_000;
    await again.call('import.add', { name: 'Again', source: { kind: 'log', log } });
    expect((await again.get(id)).keys.every(({ isHeld }) => isHeld)).toBe(true);
    await again.change(
      id,
      format === 'did:tdw:1'
        ? { type: 'replaceKey', id: (await again.get(id)).keys[0].id }
        : ROTATE,
    );
    const ending = again.change(id, { type: 'deactivate' });
    if (format === 'did:webnext:1')
      await expect(ending).rejects.toMatchObject({ code: 'unsupported_feature' });
    else await ending.then(async () => expect((await again.get(id)).deactivated).toBe(true));
  });

  test('works from paper keys', async () => {
    const { wallet, id } = await lived(format, [ROTATE, ROTATE], { paperPhrase: PAPER_PHRASE });
    await expect(wallet.change(id, ROTATE)).rejects.toMatchObject({ code: 'key_not_held' });
  });

  test('is refused once any one value in it is changed', async () => {
    const { log } = await lived(format);
    const paths = [...leavesOf(parseLog(log))];
    const property = fc.asyncProperty(fc.noBias(fc.nat(999)), async (position) => {
      for (const path of paths) {
        const entries = parseLog(log);
        const parent = path.slice(0, -1).reduce((value, name) => value[name], entries);
        parent[path.at(-1)] = altered(parent[path.at(-1)], position);
        expect((await verifyHistory(asLog(entries))).valid, path.join('/')).toBe(false);
      }
    });
    await fc.assert(property, { seed: 7, numRuns: 3 });
  });
});

test('0.5 turns features off with null, and didwebvh-ts reads it before and after the upgrade', async () => {
  const { wallet, id } = await lived('did:webvh:0.5');
  await wallet.change(id, { type: 'setWitnesses', policy: { threshold: 1, witnesses: [bob.did] } });
  await wallet.change(id, { type: 'setWitnesses', policy: null });
  await wallet.witness(id, [bob]);
  const { cautions } = await wallet.change(id, { type: 'upgrade' });
  await wallet.change(id, ROTATE);
  const files = await wallet.files(id);
  expect(
    parseLog(files['did.jsonl'])
      .slice(4, 8)
      .map(({ parameters }) => parameters),
  ).toMatchObject([
    { nextKeyHashes: null },
    { witness: { threshold: 1, witnesses: [{ id: bob.did, weight: 1 }] } },
    { witness: null },
    { method: 'did:webvh:1.0' },
  ]);
  expect(cautions.join()).toContain('didwebvh-py');
  expect(
    await verifyHistory(files['did.jsonl'], { witnessFile: files['did-witness.json'] }),
  ).toMatchObject({ valid: true, format: 'did:webvh:1.0' });
  await judge(await (await lived('did:webvh:0.5', [ROTATE, { type: 'upgrade' }, ROTATE])).log);
});

test('0.3 is in the form that the Swiss registry takes', async () => {
  const entries = parseLog((await lived('did:tdw:0.3')).log);
  const [signer] = entries[0][2].updateKeys;
  expect(entries[0][2]).toEqual({
    method: 'did:tdw:0.3',
    scid: expect.any(String),
    updateKeys: [signer],
    portable: false,
  });
  for (const [versionId, , , { value }, [{ proofValue, ...options }]] of entries) {
    expect(options).toMatchObject({
      challenge: versionId,
      created: expect.any(String),
      proofPurpose: 'authentication',
    });
    for (const { id, ...method } of value.verificationMethod) {
      expect(method).toMatchObject({
        controller: id.split('#')[0],
        type: 'JsonWebKey2020',
        publicKeyJwk: { crv: 'P-256', kid: id.split('#')[1] },
      });
    }
    const x = Buffer.from(
      base58.decode(options.verificationMethod.split('#z')[1]).slice(2),
    ).toString('base64url');
    const signed = Buffer.concat(
      [options, value].map((part) => createHash('sha256').update(canonicalize(part)).digest()),
    );
    expect(
      verify(
        null,
        signed,
        createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x }, format: 'jwk' }),
        base58.decode(proofValue.slice(1)),
      ),
    ).toBe(true);
  }
});

test('did:tdw:1 uses patches, nextKeys and a declared move, and has a twin that keeps the SCID', async () => {
  const { id, log, files } = await lived('did:tdw:1');
  const entries = parseLog(log);
  expect(entries[0][3]).toMatchObject({
    prerotation: true,
    nextKeys: [expect.stringMatching(/^[a-z2-7]{52}$/), expect.any(String)],
  });
  expect(entries[5].slice(3, 5)).toMatchObject([
    { moved: `did:tdw:new.example:${id}` },
    { patch: expect.any(Array) },
  ]);
  expect(JSON.parse(files['did.json']).id).toBe(`did:web:new.example:${id}`);
  expect(new Set((await verifyHistory(log)).warnings.map(({ code }) => code))).toEqual(
    new Set(['document_first_signature']),
  );
});

test.each(['did:tdw:0.3', 'did:tdw:1'])(
  'a %s DID is succeeded by a 1.0 DID that keeps its document',
  async (format) => {
    const { wallet, id } = await lived(format);
    const old = await wallet.get(id);
    const successor = await wallet.create({ succeeds: id, address: 'next.example' });
    const { doc } = await judge(await wallet.log(successor));
    expect(doc.alsoKnownAs).toContain(old.did);
    expect(doc.service).toContainEqual(expect.objectContaining({ id: `${doc.id}#home` }));
    expect((await wallet.get(successor)).keys.slice(2).map(({ publicKey }) => publicKey)).toEqual(
      old.keys.map(({ publicKey }) => publicKey),
    );
    await wallet.change(successor, ROTATE);
  },
);

test('did:tdw:1 keeps a spare for each key of its document, so that all can rotate', async () => {
  const { wallet, id } = await lived('did:tdw:1', [ADD_KEY, ADD_KEY]);
  const before = (await wallet.get(id)).keys.map(({ publicKey }) => publicKey);
  await wallet.change(id, ROTATE);
  expect(
    (await wallet.get(id)).keys.filter(
      ({ publicKey, isRetired }) => before.includes(publicKey) && !isRetired,
    ),
  ).toEqual([]);
});

test('0.5 deactivates with null, where an empty list is forbidden', async () => {
  const { log } = await lived('did:webvh:0.5', [
    { type: 'setPreRotation', on: false },
    { type: 'deactivate' },
  ]);
  expect(parseLog(log).at(-1).parameters).toEqual({ updateKeys: null, deactivated: true });
  expect((await judge(log)).meta.deactivated).toBe(true);
});

test('0.3 takes no outside key of a type that the Swiss registry would refuse', async () => {
  const edit = { type: 'addOutsideKey', publicKey: bob.did, relationships: ['authentication'] };
  await expect(lived('did:tdw:0.3', [edit])).rejects.toThrow('only P-256');
});
