import { describe, expect, test } from 'vitest';
import { seedOf } from '../../../../lib/crypto/derivation';
import { publicKeyOf } from '../../../../lib/crypto/key-pair';
import { anchored } from '../../../support/anchored-did';
import { publishedDid, publishFrom, restoredOn, ROTATE } from '../../../support/hosted-did';
import { PASSWORD, PHRASE } from '../../../support/secrets';

const password = PASSWORD;
const add = (use, name = '') => ({
  type: 'addKey',
  keyType: 'Ed25519',
  relationships: [use],
  name,
});
const publicKeysOf = async (wallet, id) =>
  (await wallet.get(id)).keys.map(({ publicKey }) => publicKey);

describe.each(['did:webvh:1.0', 'did:webplus'])('%s', (format) => {
  test.each([
    ['a rotation', add('assertionMethod'), ROTATE],
    ['a rotation, though it was for signing in', add('authentication'), ROTATE],
    ['another key for the same use', add('authentication'), add('authentication')],
    [
      'a key of the same name for another use',
      add('assertionMethod', 'a'),
      add('authentication', 'a'),
    ],
  ])(
    'a key from an unpublished entry does not come back after a restore, in %s',
    async (_, lost, next) => {
      const { host, wallet, id, did } = await publishedDid({ format });
      await wallet.change(id, lost);
      const key = (await publicKeysOf(wallet, id)).at(-1);
      await wallet.call('key.export', { id, key, password });
      const restored = await restoredOn(host, did);
      await restored.change(id, next);
      expect(await publicKeysOf(restored, id)).not.toContain(key);
    },
  );
});

test('nor does one of a Sidetree operation that was never anchored', async () => {
  const { wallet, id, did, restore, apply } = await anchored();
  await wallet.change(id, add('authentication'));
  const [operation] = Object.values(await wallet.files(id));
  const { x } = JSON.parse(operation).delta.patches[0].publicKeys[0].publicKeyJwk;
  const restored = await restore(did);
  await apply(restored, ROTATE);
  expect(JSON.stringify((await restored.get(id)).document)).not.toContain(x);
});

test('a Sidetree key is found again after its uses have changed, and cannot be renamed out of reach', async () => {
  const { wallet, id, did, restore, apply } = await anchored();
  await apply(wallet, add('authentication', 'laptop'));
  await apply(wallet, {
    type: 'setRelationships',
    id: `${did}#laptop`,
    relationships: ['assertionMethod'],
  });
  expect((await (await restore(did)).get(id)).keys.map(({ isHeld }) => isHeld)).toEqual([
    true,
    true,
    true,
  ]);
  const { document, versionId } = await wallet.get(id);
  const json = JSON.stringify(document).replaceAll('#laptop', '#other');
  await expect(
    wallet.change(id, { type: 'replaceDocument', json, editedFrom: versionId }),
  ).rejects.toMatchObject({ code: 'invalid_change' });
});

test('a key that was committed to in advance is exported only once its entry is published', async () => {
  const { wallet, id } = await publishedDid({ format: 'did:tdw:1' });
  await wallet.change(id, add('assertionMethod'));
  const request = { id, password, key: (await publicKeysOf(wallet, id)).at(-1) };
  await expect(wallet.call('key.export', request)).rejects.toMatchObject({ code: 'not_published' });
  await publishFrom(wallet, id);
  expect(await wallet.call('key.export', request)).toMatchObject({
    publicKeyMultibase: request.key,
  });
});

test('the keys that are signed are those that were reviewed', async () => {
  const { wallet, id } = await publishedDid();
  const { digest, salt, json } = await wallet.call('change.review', { id, edits: [ROTATE] });
  await wallet.call('change.sign', { id, edits: [ROTATE], digest, salt });
  expect((await wallet.get(id)).document).toEqual(JSON.parse(json).document);
});

test('a later document key has the documented path', async () => {
  const { wallet, id } = await publishedDid();
  await wallet.change(id, {
    ...add('', 'laptop'),
    relationships: ['authentication', 'assertionMethod'],
  });
  const path = { context: `${id}#laptop`, role: 'document', type: 'Ed25519', entry: 2, slot: 3 };
  expect((await publicKeysOf(wallet, id)).at(-1)).toBe(
    publicKeyOf((await seedOf(PHRASE)).derive(path)),
  );
});
