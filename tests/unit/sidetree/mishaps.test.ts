// The reference implementation decides what each of these stories ends in.
import { expect, test } from 'vitest';
import { verifyHistory } from '../../../lib';
import { seedOf } from '../../../lib/crypto/derivation';
import { publicKeyOf, signerOf } from '../../../lib/crypto/key-pair';
import { sidetree } from '../../../lib/methods/sidetree/method';
import { readUnwitnessedHistory } from '../../../lib/verifier/history';
import { anchor, anchored, service, thiefOf } from '../../support/anchored-did';
import { bob } from '../../support/forge';
import { PAPER_PHRASE, PHRASE } from '../../support/secrets';
import { referenceNode } from '../../support/sidetree-node';

const ROTATE = { type: 'rotateKeys' };
const RECOVER = { type: 'recover' };
const ON_PAPER = { paperPhrase: PAPER_PHRASE };
const STRANGER = {
  type: 'addOutsideKey',
  publicKey: bob.did,
  relationships: ['authentication'],
  name: 'evil',
};
const ALL_HELD = { keys: [{ isHeld: true }, { isHeld: true }] };

test('a recovery overrides updates that the wallet never saw, and they cannot be replayed', async () => {
  const { node, wallet, shortDid, apply } = await anchored();
  const other = await wallet.clone();
  for (const edit of [service('a'), STRANGER]) await apply(other, edit);
  await apply(wallet, RECOVER);
  await apply(wallet, service('mine'));
  const { didDocument } = await node.resolve(shortDid);
  expect([didDocument.authentication.length, didDocument.service.length]).toEqual([1, 1]);
});

test('a recovery warns of a key that it keeps, and can start afresh', async () => {
  const { wallet, id, apply } = await anchored();
  await apply(wallet, STRANGER);
  expect((await apply(wallet, RECOVER)).cautions.join()).toContain('This keeps #evil');
  await apply(wallet, { ...RECOVER, afresh: true });
  expect(await wallet.get(id)).toMatchObject(ALL_HELD);
});

test("after each of two thefts, a restore recovers the DID and keeps nothing of the thief's", async () => {
  const { wallet, id, did, shortDid, apply, restore } = await anchored();
  let owner = wallet;
  for (const form of [did, shortDid]) {
    const thief = await thiefOf(owner);
    await apply(thief, ROTATE);
    await apply(thief, service('big', `https://a.example/${'a'.repeat(600)}`));
    owner = await restore(form);
    await apply(owner, RECOVER);
    expect(await owner.get(id)).toMatchObject({ ...ALL_HELD, services: [], custody: 'wallet' });
  }
});

test('paper keys work from two browsers and after restores, and a recovery leaves them on paper', async () => {
  const { wallet, id, did, apply, restore } = await anchored(ON_PAPER);
  const other = await wallet.clone();
  for (const [by, name] of [
    [other, 'a'],
    [wallet, 'b'],
    [wallet, 'c'],
    [other, 'd'],
  ])
    await apply(by, service(name), ON_PAPER);
  const restored = await restore(did);
  await restored.change(id, ROTATE, ON_PAPER);
  await apply(restored, RECOVER, ON_PAPER);
  expect(await restored.get(id)).toMatchObject({ custody: 'paper', services: { length: 4 } });
  await apply(await restore(did), ROTATE, ON_PAPER);
});

test('the short form keeps leading to the recovery key', async () => {
  const { wallet, id, keys, shortDid, apply, restore } = await anchored();
  await apply(wallet, {
    type: 'addKey',
    keyType: 'Ed25519',
    relationships: ['authentication'],
    name: 'my-signatures1',
  });
  await expect(
    wallet.change(
      id,
      keys.map((key) => ({ type: 'removeKey', id: key.id })),
    ),
  ).rejects.toThrow('one key id must keep it');
  await apply(
    wallet,
    keys.map((key) => ({ type: 'replaceKey', id: key.id })),
  );
  await apply(wallet, ROTATE);
  await apply(await restore(shortDid), RECOVER);
});

test.each([true, false])(
  'a recovery takes the place of a waiting update (anchored meanwhile: %s)',
  async (isAnchored) => {
    const { node, wallet, id, apply } = await anchored();
    await wallet.change(id, service('stuck'));
    await wallet.call('host.publish', { id });
    await (isAnchored ? node.anchor() : node.drop());
    await apply(wallet, RECOVER);
    await apply(wallet, service('next'));
    expect((await wallet.get(id)).services).toHaveLength(1);
  },
);

test('a node that has never heard of the DID gets every operation again', async () => {
  const { wallet, id, shortDid, apply } = await anchored();
  await apply(wallet, service('a'));
  const fresh = referenceNode();
  wallet.fetch = fresh.fetch;
  await wallet.call('host.publish', { id });
  await fresh.anchor();
  await anchor(wallet, id, fresh);
  expect((await fresh.resolve(shortDid)).didDocument.service).toHaveLength(1);
});

test('a lagging node does not roll the wallet back', async () => {
  const { node, wallet, id, did, apply, restore } = await anchored();
  for (const name of 'abc') await apply(wallet, service(name));
  const [restored, lagging] = [await restore(did), referenceNode()];
  for (const payload of node.submissions.slice(0, 2)) {
    await lagging.answer('/operations', payload);
    await lagging.anchor();
  }
  restored.fetch = lagging.fetch;
  await restored.call('change.review', { id, edits: [ROTATE] });
  expect(await restored.get(id)).toMatchObject({ status: 'host-behind', services: { length: 3 } });
  restored.fetch = node.fetch;
  await apply(restored, service('d'));
});

test('with no node, every waiting operation can be downloaded, and another network resolves locally', async () => {
  const { node, wallet } = await anchored();
  const settings = await wallet.call('network.get');
  await wallet.call('network.set', { ...settings, sidetreeNode: '', sidetreeMethod: 'ion:test' });
  const id = await wallet.create({ format: 'sidetree' });
  await wallet.change(id, service('a'));
  expect(Object.keys(await wallet.files(id))).toEqual(['operation-1.json', 'operation-2.json']);

  await wallet.call('network.set', settings);
  const { did } = await wallet.get(id);
  expect((await node.answer(`/identifiers/${did}`)).status).toBe(400);
  expect(await wallet.call('resolver.resolve', { didUrl: did })).toMatchObject({
    document: { id: did },
  });
});

test('importing keys leaves an unsent operation free to be discarded', async () => {
  const { wallet, id } = await anchored();
  await wallet.change(id, service('a'));
  await wallet.call('import.add', { name: 'A', source: { kind: 'wallet', id } });
  await wallet.call('draft.discard', { id });
  expect(await wallet.get(id)).toMatchObject({ hasDraft: false });
});

test('a list of operations that returns to a spent key is refused', async () => {
  const { node, keys } = await anchored();
  const seed = await seedOf(PHRASE);
  const secrets = [0, 1].map((slot) =>
    seed.derive({
      context: keys[0].id.split('#')[1],
      role: 'update',
      type: 'secp256k1',
      entry: 1,
      slot,
    }),
  );
  let log = node.submissions[0];
  for (const [signer, next] of [secrets, secrets.toReversed()]) {
    expect(await verifyHistory(log)).toMatchObject({ valid: true });
    const head = (await readUnwitnessedHistory(log, Date.now())).versions.at(-1);
    const control = { ...head.control, commitments: [sidetree.commitmentTo(publicKeyOf(next))] };
    log += `\n${sidetree.writer.update(head, { ...head, control }, { signer: signerOf(signer) })}`;
  }
  expect((await verifyHistory(log)).error).toMatchObject({ code: 'key_not_committed', entry: 3 });
});
