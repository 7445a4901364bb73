import { describe, expect, test } from 'vitest';
import { judge, parseLog } from '../../../support/other-implementations/didwebvh-ts';
import { alice } from '../../../support/forge';
import { setClock } from '../../../support/hosted-did';
import { newWallet } from '../../../support/test-wallet';

async function withDid(options?) {
  const wallet = await newWallet();
  return { wallet, id: await wallet.create(options) };
}

describe('a bad change is refused by name, and changes nothing', () => {
  const withMembers =
    (members) =>
    ({ document, versionId }) => ({
      type: 'replaceDocument',
      editedFrom: versionId,
      json: JSON.stringify({ ...document, ...members }),
    });
  test.each([
    [
      'a private key as a public one',
      () => ({ type: 'addOutsideKey', publicKey: alice.secretMultikey, relationships: [] }),
      'invalid_key',
    ],
    ['a private key in the JSON', withMembers({ note: alice.secretMultikey }), 'invalid_document'],
    ['another id', withMembers({ id: 'did:example:other' }), 'invalid_change'],
    ['a reference to no key', withMembers({ authentication: ['#nothing'] }), 'invalid_document'],
    ['a document over 1 MiB', withMembers({ note: 'x'.repeat(1 << 20) }), 'too_large'],
    [
      'text edited from an older version',
      (did) => ({ ...withMembers({ a: 1 })(did), editedFrom: '0-x' }),
      'stale_change',
    ],
    ['no difference', withMembers({}), 'invalid_change'],
    [
      'an X25519 key for signing',
      () => ({ type: 'addKey', keyType: 'X25519', relationships: ['authentication'] }),
      'invalid_document',
    ],
    [
      'an endpoint that is no URL',
      () => ({ type: 'addService', name: 'a', serviceType: 'T', endpoint: 'example.com' }),
      'invalid_document',
    ],
    ['a negative ttl', () => ({ type: 'setTtl', seconds: -1 }), 'invalid_parameter'],
    [
      'removing its own update key',
      ({ updateKeys }) => ({ type: 'removeUpdateKey', key: updateKeys[0].key }),
      'invalid_change',
    ],
  ])('%s', async (_, edit, code) => {
    const { wallet, id } = await withDid();
    const before = await wallet.rows();
    await expect(wallet.change(id, edit(await wallet.get(id)))).rejects.toMatchObject({ code });
    expect(await wallet.rows()).toEqual(before);
  });
});

test('two windows that sign on the same head cannot fork the log', async () => {
  const { wallet, id } = await withDid();
  const requests = [];
  for (const alias of ['did:example:a', 'did:example:b']) {
    const request = { id, edits: [{ type: 'addAlias', alias }] };
    const { digest, salt } = await wallet.call('change.review', request);
    requests.push({ ...request, digest, salt });
  }
  const [first, second] = await Promise.allSettled(
    requests.map((request) => wallet.call('change.sign', request)),
  );
  expect([first.status, second.reason.code]).toEqual(['fulfilled', 'stale_change']);
  expect((await judge(await wallet.log(id))).doc.alsoKnownAs).toEqual(['did:example:a']);
});

test('two DIDs made from one phrase, at one address and in one second, share no key', async () => {
  const keysOf = async ({ wallet, id }) => (await wallet.log(id)).match(/z6Mk\w{44}/g);
  const [first, second] = [await keysOf(await withDid()), await keysOf(await withDid())];
  expect(first.length).toBeGreaterThan(2);
  expect(first.filter((key) => second.includes(key))).toEqual([]);
});

test('a clock that was set back is named, and no entry is dated ahead of resolvers', async () => {
  const { wallet, id } = await withDid();
  await setClock(wallet, wallet.time - 3_600_000);
  await expect(wallet.change(id, { type: 'rotateKeys' })).rejects.toMatchObject({
    code: 'clock_behind',
  });
});

test('a change leaves alone what it does not concern', async () => {
  const { wallet, id } = await withDid();
  const { document, versionId } = await wallet.get(id);
  const custom = {
    ...document,
    constructor: { b: [1, null] },
    service: [{ id: '#s', type: ['A', 'B'], serviceEndpoint: {}, extra: 1 }],
  };
  await wallet.change(id, {
    type: 'replaceDocument',
    editedFrom: versionId,
    json: JSON.stringify(custom),
  });
  await wallet.change(id, { type: 'addAlias', alias: 'did:example:a' });
  expect(JSON.stringify(parseLog(await wallet.log(id)).at(-1).state)).toBe(
    JSON.stringify({ ...custom, alsoKnownAs: ['did:example:a'] }),
  );
});

test.each([true, false])(
  'nothing follows a deactivation (pre-rotation: %s)',
  async (preRotation) => {
    const { wallet, id } = await withDid({ preRotation });
    await wallet.change(id, { type: 'deactivate' });
    expect((await judge(await wallet.log(id))).meta.deactivated).toBe(true);
    await expect(wallet.change(id, { type: 'rotateKeys' })).rejects.toMatchObject({
      code: 'deactivated',
    });
  },
);

test('typed text with half of a Unicode character is refused in words', async () => {
  const wallet = await newWallet();
  const witnessPolicy = { threshold: 1, witnesses: ['did:key:\uD800'] };
  const edit = {
    type: 'addService',
    name: 'a',
    serviceType: 'T',
    endpoint: 'https://a.example/\uD800',
  };
  await expect(wallet.create({ witnessPolicy })).rejects.toThrow('half of a Unicode character');
  await expect(wallet.change(await wallet.create(), edit)).rejects.toThrow(
    'half of a Unicode character',
  );
});
