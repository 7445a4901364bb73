import { expect, test } from 'vitest';
import { verifySignIn } from '../../../../lib/verifier/verify-sign-in';
import { anchor, anchored, NODE, service, thiefOf } from '../../../support/anchored-did';
import { signInWith } from '../../../support/full-wallet';
import { PAPER_PHRASE } from '../../../support/secrets';

const ROTATE = { type: 'rotateKeys' };
const RECOVER = [{ type: 'recover' }, ROTATE];

test('the long form signs in with no node, and a node shows when its key is gone', async () => {
  const { node, wallet, id, did, apply } = await anchored();
  const { signIn, expected } = await signInWith(wallet, id);
  expect(await verifySignIn(signIn, expected)).toMatchObject({ did });
  await apply(wallet, ROTATE);
  const withNode = { ...expected, sidetreeNode: NODE, fetch: node.fetch };
  await expect(verifySignIn(signIn, withNode)).rejects.toMatchObject({ code: 'key_not_listed' });
  expect(await verifySignIn((await signInWith(wallet, id)).signIn, withNode)).toMatchObject({
    did,
  });
});

test('an operation is done only when the node shows it, and is only ever resent as it was', async () => {
  const { node, wallet, id } = await anchored();
  await wallet.change(id, service('home'));
  for (const then of [() => {}, node.drop]) {
    await wallet.call('host.publish', { id });
    await then();
    expect(await wallet.get(id)).toMatchObject({ status: 'pending', services: [] });
  }
  await expect(wallet.call('draft.discard', { id })).rejects.toMatchObject({
    code: 'draft_pending',
  });
  await anchor(wallet, id, node);
  expect([node.submissions.length, new Set(node.submissions).size]).toEqual([4, 2]);
  expect((await wallet.get(id)).services).toHaveLength(1);
});

test('what ION would refuse is explained and never written', async () => {
  const { wallet, id } = await anchored();
  const addKey = { type: 'addKey', keyType: 'secp256k1', relationships: ['authentication'] };
  expect((await wallet.call('change.review', { id, edits: [addKey] })).cautions).toContainEqual(
    expect.stringMatching(/uses \d+ of the 1000 bytes/),
  );
  for (const [edits, words] of [
    [Array(5).fill(addKey), 'ION allows 1000'],
    [service('a', '["https://a.example"]'), 'one URI or one object'],
    ...['https:/x', 'wss:x', 'urn:foo', 'urn:uuid:1'].map((uri) => [
      service('a', uri),
      'well-formed URI',
    ]),
    [service('dotted.id'), 'at most 50 letters'],
    [{ type: 'addAlias', alias: 'did:example:a' }, 'cannot have aliases'],
  ]) {
    await expect(wallet.change(id, edits)).rejects.toThrow(words);
  }
});

test.each(['did', 'shortDid'])(
  'the phrase and the %s restore every key from what the node shows',
  async (form) => {
    const original = await anchored();
    const { node, id, apply } = original;
    for (const edit of [ROTATE, service('a'), ROTATE, service('b')])
      await apply(original.wallet, edit);

    const wallet = await original.restore(original[form]);
    expect(await wallet.get(id)).toMatchObject({
      custody: 'wallet',
      recoveryCustody: 'wallet',
      keys: (await original.wallet.get(id)).keys.map(({ publicKey, isRetired }) => ({
        publicKey,
        isRetired,
        isHeld: true,
      })),
    });
    expect(
      (await wallet.get(id)).keys.filter(({ isHeld, isRetired }) => isHeld && isRetired),
    ).toHaveLength(2);
    for (const edits of [service('c'), RECOVER, ROTATE, { type: 'deactivate' }])
      await apply(wallet, edits);
    expect((await node.resolve(original.shortDid)).didDocumentMetadata.deactivated).toBe(true);
  },
);

test('a second browser catches up, and does not reuse a spent key', async () => {
  const { wallet, id, apply } = await anchored();
  const other = await wallet.clone();
  for (const name of ['a', 'b', 'c']) await apply(other, service(name));
  await wallet.catchUp(id);
  await apply(wallet, service('d'));
  expect((await wallet.get(id)).services).toHaveLength(4);
});

test('a recovery key on paper takes the DID back from a thief who has the vault', async () => {
  const { node, wallet, id, shortDid, apply } = await anchored();
  await apply(wallet, { type: 'setPaperPhrase', phrase: PAPER_PHRASE, recoveryOnly: true });
  expect(await wallet.get(id)).toMatchObject({ custody: 'wallet', recoveryCustody: 'paper' });

  const thief = await thiefOf(wallet);
  await expect(thief.change(id, { type: 'deactivate' })).rejects.toMatchObject({
    code: 'key_not_held',
  });

  await apply(thief, [ROTATE, service('theirs')]);

  await apply(wallet, RECOVER, { paperPhrase: PAPER_PHRASE });
  expect((await node.resolve(shortDid)).didDocument.service).toBeUndefined();
  await apply(wallet, service('mine'));
});
