import { generateKeyPairSync } from 'node:crypto';
import { base58 } from '@scure/base';
import { expect, test } from 'vitest';
import { judge, parseLog } from '../../../support/other-implementations/didwebvh-ts';
import { alice, bob, carol, documentKeys, forgeLog } from '../../../support/forge';
import { derivedBy, ROTATE } from '../../../support/hosted-did';
import { PHRASE } from '../../../support/secrets';
import { newWallet } from '../../../support/test-wallet';

const { d, ...jwk } = bob.privateKey.export({ format: 'jwk' });
const base58Key = base58.encode(Buffer.from(jwk.x, 'base64url'));
const method = (id, members = { publicKeyMultibase: bob.multikey }) => ({
  id,
  type: 'Multikey',
  controller: 'did:example:any',
  ...members,
});
const listed = (members) => ({
  verificationMethod: [method('#key', members)],
  authentication: ['#key'],
});

async function imported(states, held = [alice, bob]) {
  const wallet = await newWallet();
  const request = {
    source: { kind: 'log', log: forgeLog([states].flat().map((state) => ({ state }))) },
    keys: held.map(({ secretMultikey }) => secretMultikey).join('\n'),
  };
  const { warnings } = await wallet.call('import.preview', request);
  const { id } = await wallet.call('import.add', { name: 'Old', ...request });
  const lastEntry = async (which = id) => JSON.stringify(parseLog(await wallet.log(which)).at(-1));
  return { wallet, id, warnings, lastEntry };
}

test.each([
  ['also under keyAgreement', documentKeys({ key: [bob, 'authentication', 'keyAgreement'] })],
  ['listed and embedded', { ...listed(), authentication: [method('#key')] }],
  ['embedded twice', { authentication: [method('#key')], capabilityInvocation: [method('#key')] }],
  ['under two ids', documentKeys({ a: [bob, 'authentication'], b: [bob, 'keyAgreement'] })],
  ['with no controller', listed({ publicKeyMultibase: bob.multikey, controller: undefined })],
  ['named by its did:key', { authentication: [{ ...method(bob.url), controller: bob.did }] }],
  ['spelled in two ways', listed({ publicKeyMultibase: bob.multikey, publicKeyJwk: jwk })],
  [
    'as publicKeyBase58',
    listed({ type: 'Ed25519VerificationKey2018', publicKeyBase58: base58Key }),
  ],
  [
    'as publicKeyHex',
    listed({
      type: 'Ed25519VerificationKey2018',
      publicKeyHex: Buffer.from(jwk.x, 'base64url').toString('hex'),
    }),
  ],
  [
    'a multibase with no codec',
    listed({ type: 'Ed25519VerificationKey2020', publicKeyMultibase: `z${base58Key}` }),
  ],
  ['a padded JWK', listed({ type: 'JsonWebKey', publicKeyJwk: { ...jwk, x: `${jwk.x}=` } })],
  ['past its end', listed({ publicKeyMultibase: bob.multikey, expires: '2020-01-01T00:00:00Z' })],
])('a key that is %s rotates onto the phrase', async (_, state) => {
  const { wallet, id, lastEntry } = await imported(state);
  await wallet.change(id, ROTATE);
  for (const old of [bob.multikey, jwk.x, base58Key, 'expires'])
    expect(await lastEntry()).not.toContain(old);
  await wallet.change(id, { type: 'addAlias', alias: 'https://example.org' });
  await wallet.change(id, ROTATE);
  const log = await wallet.log(id);
  expect(new Set(await derivedBy(PHRASE, log))).toEqual(new Set([true]));
  expect((await judge(log)).meta.versionId).toMatch(/^4-/);
});

test.each([
  [
    'bare bytes',
    {
      assertionMethod: [
        method('#a', { type: 'Ed25519VerificationKey2018', publicKeyBase58: base58Key }),
      ],
    },
  ],
  ['two ids', documentKeys({ a: [bob, 'assertionMethod'], b: [bob, 'authentication'] })],
  ['a copy', { ...documentKeys({ a: [bob, 'authentication'] }), assertionMethod: [method('#a')] }],
])('a signing key with %s is retired once, under the id that signed', async (_, state) => {
  const { wallet, id } = await imported(state);
  await wallet.change(id, ROTATE);
  const old = (await wallet.get(id)).keys.filter(({ publicKey }) => publicKey === bob.multikey);
  expect(old).toMatchObject([
    { id: expect.stringMatching(/#a$/), relationships: ['assertionMethod'], isRetired: true },
  ]);
});

const leaking = documentKeys({ key: [{ ...jwk, d }, 'authentication', 'assertionMethod'] });

test.each([
  [ROTATE, [alice, bob], 1],
  [ROTATE, [alice], 0],
  [{ type: 'addAlias', alias: 'https://example.org' }, [alice, bob], 1],
  [{ type: 'deactivate' }, [alice, bob], 0],
])(
  'a published private part is warned of, and %j drops it with its key',
  async (edit, held, left) => {
    const { wallet, id, warnings, lastEntry } = await imported(leaking, held);
    expect(warnings).toMatchObject([{ code: 'private_key_published' }]);
    const { cautions } = await wallet.change(id, edit);
    expect(cautions.join()).toContain('published the private part of #key');
    for (const old of [d, jwk.x]) expect(await lastEntry()).not.toContain(old);
    expect((await wallet.get(id)).keys).toHaveLength(left);
  },
);

test('a successor takes neither the private part nor its key', async () => {
  const { wallet, id, lastEntry } = await imported(leaking);
  const successor = await wallet.create({ address: 'example.org', succeeds: id });
  for (const old of [d, jwk.x]) expect(await lastEntry(successor)).not.toContain(old);
});

test('a private part that only an earlier entry shows still counts', async () => {
  const tidied = documentKeys({ key: [jwk, 'assertionMethod'] });
  const { wallet, id, warnings, lastEntry } = await imported([leaking, tidied]);
  expect(warnings).toMatchObject([{ code: 'private_key_published' }]);
  await wallet.change(id, ROTATE);
  expect(await lastEntry()).not.toContain(jwk.x);
});

test('an update key whose private part is published is warned of until it is rotated', async () => {
  const state = documentKeys({
    key: [alice.privateKey.export({ format: 'jwk' }), 'authentication'],
  });
  const { wallet, id, warnings, lastEntry } = await imported(state, [alice]);
  expect(warnings[0].message).toContain('an update key');
  const edits = [{ type: 'addAlias', alias: 'https://example.org' }];
  const { cautions } = await wallet.call('change.review', { id, edits });
  expect(cautions.join()).toContain('Anyone can still change this DID');
  expect((await wallet.change(id, ROTATE)).cautions.join()).not.toContain('Anyone can still');
  expect(JSON.parse(await lastEntry()).parameters.updateKeys).not.toContain(alice.multikey);
});

test('deleting only the private part in the JSON editor does not keep its key', async () => {
  const { wallet, id, lastEntry } = await imported(leaking);
  const { document, versionId: editedFrom } = await wallet.get(id);
  delete document.verificationMethod[0].publicKeyJwk.d;
  await wallet.change(id, { type: 'replaceDocument', json: JSON.stringify(document), editedFrom });
  expect(await lastEntry()).not.toContain(jwk.x);
});

const multikeyOf = (...bytes) => `z${base58.encode(Buffer.from(bytes))}`;
const jwkOn = (namedCurve) =>
  generateKeyPairSync('ec', { namedCurve }).publicKey.export({ format: 'jwk' });

async function typeKey(members) {
  const { wallet, id } = await imported(listed({ publicKeyMultibase: 'zInherited' }));
  const { document, versionId } = await wallet.get(id);
  document.verificationMethod.push(method('#typed', { type: 'Other', ...members }));
  const json = JSON.stringify(document);
  return wallet.change(id, { type: 'replaceDocument', json, editedFrom: versionId });
}

test.each([
  ['a mistyped multikey', { publicKeyMultibase: carol.multikey.slice(0, -1) }],
  ['a did:key for a multikey', { publicKeyMultibase: carol.did }],
  ['a small-order key', { publicKeyMultibase: multikeyOf(0xed, 1, 1, ...Array(31).fill(0)) }],
  [
    'a point off its curve',
    { publicKeyMultibase: multikeyOf(0x80, 0x24, 2, ...Array(32).fill(255)) },
  ],
  ['a JWK off its curve', { publicKeyJwk: { ...jwkOn('P-256'), y: jwk.x } }],
  ['a type that the format does not take', { publicKeyJwk: jwkOn('secp256k1') }],
])('the JSON editor refuses %s', async (_, members) => {
  await expect(typeKey(members)).rejects.toThrow('The key "#typed"');
});

test.each([{ publicKeyMultibase: carol.multikey }, { publicKeyJwk: jwkOn('P-384') }])(
  'the JSON editor takes a sound key beside an inherited fault',
  async (members) => {
    expect((await typeKey(members)).sentences.join()).toContain('#typed');
  },
);
