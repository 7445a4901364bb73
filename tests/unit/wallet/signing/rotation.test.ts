import { decodeProtectedHeader } from 'jose';
import { describe, expect, test } from 'vitest';
import { resolve } from '../../../../lib/resolver/resolve';
import { verifyJwt } from '../../../../lib/verifier/verify-jwt';
import { verifySignIn } from '../../../../lib/verifier/verify-sign-in';
import { anchored, NODE } from '../../../support/anchored-did';
import { bob } from '../../../support/forge';
import { requestFromPage, signInWith } from '../../../support/full-wallet';
import {
  browserOn,
  hostWithClock,
  publishedDid,
  publishFrom,
  restoredOn,
  ROTATE,
} from '../../../support/hosted-did';
import { joseVerify } from '../../../support/other-implementations/jose';
import { PASSWORD, THIRD_PHRASE } from '../../../support/secrets';
import { signAs } from '../../../support/signing';

const password = PASSWORD;
const retiredOf = async (wallet, id) =>
  (await wallet.get(id)).keys.filter(({ isRetired }) => isRetired);
const signerOfToken = (token) => decodeProtectedHeader(token).kid.split('#')[1];

async function expectSignIn(wallet, id, network) {
  const { signIn, expected } = await signInWith(wallet, id);
  expect(await verifySignIn(signIn, { ...expected, ...network })).toMatchObject({
    did: signIn.did,
  });
}

describe.each(['did:webvh:1.0', 'did:webvh:0.5', 'did:webplus', 'did:tdw:0.3'])('%s', (format) => {
  test('signs in at every step of two rotations, and its credential lasts until it is revoked', async () => {
    const { host, wallet, id, did } = await publishedDid({ format });
    const network = { fetch: host.fetch };
    const token = await signAs(wallet, id);
    for (let round = 0; round < 2; round++) {
      await wallet.change(id, ROTATE);
      await expectSignIn(wallet, id, network);
      expect(await verifyJwt(await signAs(wallet, id), network)).toMatchObject({ did });
      // Uploaded by hand, so the wallet does not see it happen.
      const [{ url, content }] = await wallet.call('identity.export', { id });
      await expectSignIn(wallet, id, network);
      host.files.set(url, content);
      await expectSignIn(wallet, id, network);
      expect(signerOfToken(await signAs(wallet, id))).toMatch(/^sign-/);
    }
    const served = async () => (await resolve(did, network)).didDocument;
    await joseVerify(token, await served());
    expect(await verifyJwt(token, network)).toMatchObject({ did });

    const { cautions } = await wallet.change(id, {
      type: 'removeKey',
      id: `${did}#${signerOfToken(token)}`,
    });
    expect(cautions.join()).toMatch(/stops verifying/);
    await publishFrom(wallet, id);
    await expect(joseVerify(token, await served())).rejects.toThrow('does not list');
    await expect(verifyJwt(token, network)).rejects.toMatchObject({ code: 'key_not_listed' });
  });
});

test.each(['did:tdw:1', 'did:webnext:1'])(
  '%s keeps what it has signed through rotations',
  async (format) => {
    const { host, wallet, id, did } = await publishedDid({ format });
    const tokens = [];
    for (let round = 0; round < 3; round++) {
      tokens.push(await signAs(wallet, id));
      await wallet.change(id, ROTATE);
      await publishFrom(wallet, id);
    }
    expect(new Set(tokens.map(signerOfToken)).size).toBe(3);
    for (const token of tokens)
      expect(await verifyJwt(token, { fetch: host.fetch })).toMatchObject({ did });
  },
);

test('a Sidetree DID signs all through a rotation, and a recovery revokes, however many keys are retired', async () => {
  const { node, wallet, id, did, apply, restore } = await anchored();
  const network = { fetch: node.fetch, sidetreeNode: NODE };
  const tokens = [];
  for (let round = 0; round < 6; round++) {
    await wallet.change(id, ROTATE);
    tokens.push(await signAs(wallet, id));
    await wallet.call('host.publish', { id });
    await expectSignIn(wallet, id, network);
    await node.anchor();
    await expectSignIn(wallet, id, network);
    await wallet.call('host.check', { id });
  }
  for (const token of tokens) await verifyJwt(token, network);
  expect(await retiredOf(await restore(did), id)).toHaveLength(6);
  expect((await apply(wallet, { type: 'recover' })).cautions.join()).toContain('stops verifying');
  await expect(verifyJwt(tokens[0], network)).rejects.toMatchObject({ code: 'key_not_listed' });
});

test('a witnessed DID signs while its rotation is a draft, and after that is discarded', async () => {
  const { host, wallet, id } = await publishedDid();
  await wallet.change(id, { type: 'setWitnesses', policy: { threshold: 1, witnesses: [bob.did] } });
  await wallet.witness(id, [bob]);
  await publishFrom(wallet, id);
  for (const step of [
    () => wallet.change(id, ROTATE),
    () => wallet.call('draft.discard', { id }),
  ]) {
    await step();
    await expectSignIn(wallet, id, { fetch: host.fetch });
    await verifyJwt(await signAs(wallet, id), { fetch: host.fetch });
  }
});

describe('a rotation retires the signing key', () => {
  test('though this browser has signed nothing with it, and only the user removes it', async () => {
    const { wallet, id } = await publishedDid();
    for (let round = 0; round < 3; round++)
      expect((await wallet.change(id, ROTATE)).cautions.join()).toContain(
        'does not stop someone who has stolen',
      );
    const retired = await retiredOf(wallet, id);
    expect(retired).toHaveLength(3);

    const { cautions } = await wallet.change(
      id,
      retired.map((key) => ({ type: 'removeKey', id: key.id })),
    );
    expect(cautions.filter((caution) => caution.includes('stops verifying'))).toHaveLength(3);
    expect(await retiredOf(wallet, id)).toEqual([]);
  });

  test('where it waits for a node too', async () => {
    const { wallet, id, apply } = await anchored();
    for (let round = 0; round < 3; round++) await apply(wallet, ROTATE);
    expect(await retiredOf(wallet, id)).toHaveLength(3);
  });
});

test('a restore tells a retired key from the one in use', async () => {
  const { host, wallet, id, did } = await publishedDid();
  for (let round = 0; round < 2; round++) {
    await signAs(wallet, id);
    await wallet.change(id, ROTATE);
    await publishFrom(wallet, id);
  }
  expect(await retiredOf(await restoredOn(host, did), id)).toEqual(await retiredOf(wallet, id));
  expect(await retiredOf(wallet, id)).toHaveLength(2);
});

test('a retired key that also signed in loses that role', async () => {
  const { wallet, id, keys } = await publishedDid();
  await wallet.change(id, [
    { type: 'removeKey', id: keys[1].id },
    {
      type: 'setRelationships',
      id: keys[0].id,
      relationships: ['authentication', 'assertionMethod'],
    },
  ]);
  await signAs(wallet, id);
  await wallet.change(id, ROTATE);
  expect((await wallet.get(id)).keys).toMatchObject([
    { relationships: ['authentication', 'assertionMethod'], isRetired: false },
    { id: keys[0].id, relationships: ['assertionMethod'], isRetired: true },
  ]);
});

describe('the key that the host serves is not used', () => {
  const keyFor = async (wallet, method, params) => {
    const id = await requestFromPage(wallet, method, params);
    return (await wallet.call('approval.get', { id })).choices[0];
  };

  test.each([
    ['replaced', (keys) => ({ type: 'replaceKey', id: keys[0].id })],
    [
      'revoked',
      (keys) => [
        { type: 'removeKey', id: keys[0].id },
        { type: 'addKey', keyType: 'Ed25519', relationships: ['authentication'] },
      ],
    ],
  ])('once it has been %s, and the new one is known to be unpublished', async (_, editsFor) => {
    const { wallet, id, keys } = await publishedDid();
    await wallet.change(id, editsFor(keys));
    const { key, isUnpublished } = await keyFor(wallet, 'signIn', { challenge: 'c' });
    expect([key.id === keys[0].id, isUnpublished]).toEqual([false, true]);
  });

  test('once it is exposed, and rotating then revokes it, retired or not', async () => {
    const { wallet, id, keys } = await publishedDid();
    await signAs(wallet, id);
    await wallet.change(id, ROTATE);
    await wallet.call('exposure.begin', { password, phrase: THIRD_PHRASE });
    await expect(signAs(wallet, id)).rejects.toThrow('exposed');
    await wallet.change(id, ROTATE);
    expect((await wallet.get(id)).keys).toHaveLength(2);
    expect((await keyFor(wallet, 'signIn', { challenge: 'c' })).key.id).not.toBe(keys[0].id);
  });

  test('and a log that was downloaded is not called unpublished, nor does the page cause a fetch', async () => {
    const host = hostWithClock();
    const wallet = await browserOn(host);
    await wallet.log(await wallet.create());
    const { length } = host.requests;
    expect(await keyFor(wallet, 'signIn', { challenge: 'c' })).toMatchObject({
      isUnpublished: false,
      asksHost: true,
    });
    expect(host.requests).toHaveLength(length);
  });
});
