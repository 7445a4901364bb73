// The reference implementation decides what each of these stories ends in.
import { expect, test } from 'vitest';
import { seedOf } from '../../../../lib/crypto/derivation';
import { publicKeyOf, signerOf } from '../../../../lib/crypto/key-pair';
import { sidetree } from '../../../../lib/methods/sidetree/method';
import { SpentKeys } from '../../../../lib/methods/sidetree/spent-keys';
import { readUnwitnessedHistory } from '../../../../lib/resolver/history/history';
import { verifyHistory } from '../../../../lib/resolver/verify-history';
import { BY_SIGNER } from '../../../../lib/wallet/keys/signer-numbering';
import { anchor, anchored, NODE, service, thiefOf } from '../../../support/anchored-did';
import { alice, bob, carol, proofOver } from '../../../support/forge';
import { memoryHost } from '../../../support/servers/memory-host';
import { PAPER_PHRASE, PASSWORD, PHRASE, THIRD_PHRASE } from '../../../support/secrets';
import { referenceNode } from '../../../support/servers/sidetree-node';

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
    await apply(thief, ROTATE, { despite: ['left_phrase'] });
    await apply(thief, service('big', `https://a.example/${'a'.repeat(600)}`));
    owner = await restore(form);
    await apply(owner, RECOVER);
    expect(await owner.get(id)).toMatchObject({ ...ALL_HELD, services: [], custody: 'wallet' });
  }
});

test('paper keys work from two browsers and after restores, and a recovery leaves them on paper', async () => {
  const { wallet, id, did, apply, restore } = await anchored(ON_PAPER);
  const other = await wallet.clone();
  await apply(other, service('a'), ON_PAPER);
  await wallet.catchUp(id);
  for (const name of 'bc') await apply(wallet, service(name), ON_PAPER);
  await other.catchUp(id);
  await apply(other, service('d'), ON_PAPER);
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
  await expect(wallet.change(id, { ...STRANGER, name: 'auth-workstation' })).rejects.toThrow(
    'longer or shorter id',
  );
  await apply(await restore(shortDid), RECOVER);
});

test.each([true, false])(
  'a recovery takes the place of a waiting update (anchored meanwhile: %s)',
  async (isAnchored) => {
    const { node, wallet, id, apply } = await anchored();
    await wallet.change(id, service('stuck'));
    await wallet.call('host.publish', { id });
    await (isAnchored ? node.anchor() : node.drop());
    const { cautions } = await wallet.change(id, RECOVER);
    expect(cautions.join()).toMatch(/undoes the waiting update.*#stuck/);
    await expect(wallet.call('draft.discard', { id })).rejects.toMatchObject({
      code: 'draft_pending',
    });
    await anchor(wallet, id, node);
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

async function restoredOnLaggingNode(options?) {
  const story = await anchored(options);
  for (const name of 'abc') await story.apply(story.wallet, service(name), options);
  const [restored, lagging] = [await story.restore(story.did), referenceNode()];
  for (const payload of story.node.submissions.slice(0, 2)) {
    await lagging.answer('/operations', payload);
    await lagging.anchor();
  }
  restored.fetch = lagging.fetch;
  await restored.call('host.check', { id: story.id });
  return { ...story, restored };
}

test('a lagging node does not roll the wallet back, and is sent nothing', async () => {
  const { node, id, apply, restored } = await restoredOnLaggingNode();
  expect(await restored.get(id)).toMatchObject({ status: 'host-behind', services: { length: 3 } });
  await expect(restored.call('host.publish', { id })).rejects.toThrow('never saw');
  restored.fetch = node.fetch;
  await apply(restored, service('d'));
});

test('with paper keys a lagging node cannot be told, and the right one puts things right', async () => {
  const { node, id, apply, restored } = await restoredOnLaggingNode(ON_PAPER);
  expect((await restored.get(id)).next).toBe('answer');
  restored.fetch = node.fetch;
  await apply(restored, service('d'), ON_PAPER);
  expect((await restored.get(id)).services).toHaveLength(4);
});

test('a recovery that was anchored and built on elsewhere before the wallet looked is caught up with', async () => {
  const { node, wallet, id, did, apply, restore } = await anchored();
  await wallet.change(id, RECOVER);
  await wallet.call('host.publish', { id });
  await node.anchor();
  await apply(await restore(did), service('a'));
  await wallet.catchUp(id);
  await apply(wallet, service('b'));
  expect((await wallet.get(id)).services).toHaveLength(2);
});

test('imported signers lead to different keys, and a key that the log shows is refused', async () => {
  const { node, wallet, apply } = await anchored();
  await apply(wallet, RECOVER);
  const log = node.submissions.join('\n');
  const [created, recovered] = (await readUnwitnessedHistory(log, Date.now())).versions;
  const seed = await seedOf(THIRD_PHRASE);
  const next = [alice, bob, carol].map(
    ({ multikey }) =>
      BY_SIGNER.keysAfter({ version: created, keys: [] }, multikey, seed).recoveryKey,
  );
  expect(new Set(next).size).toBe(3);
  const requireUnspent = (version, earlier) =>
    new SpentKeys(earlier).requireUnspent(version, earlier.at(-1));
  expect(() => requireUnspent(recovered, [created])).not.toThrow();
  expect(() => requireUnspent(created, [created, recovered])).toThrow('has been spent');
});

test('an unsent deactivation that a backup brings back can be discarded again', async () => {
  const { wallet, id, apply } = await anchored();
  await wallet.change(id, { type: 'deactivate' });
  const file = await wallet.call('backup.create', { password: PASSWORD });
  await wallet.call('draft.discard', { id });
  await wallet.call('backup.restore', { file, password: PASSWORD });
  await wallet.call('draft.discard', { id });
  await apply(wallet, ROTATE);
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

test("the node is asked about a Sidetree issuer in another DID's whois", async () => {
  const { wallet, did: issuer, keys } = await anchored();
  const id = await wallet.create();
  const { did } = await wallet.get(id);
  const proof = proofOver({}, bob, { verificationMethod: keys[1].id });
  const credential = {
    type: ['VerifiableCredential'],
    issuer,
    credentialSubject: { id: did },
    proof,
  };
  await wallet.call('credential.add', { id, file: JSON.stringify(credential) });
  const [{ credentialId }] = (await wallet.call('credentials.list', { id })).credentials;
  await wallet.call('credential.setPublished', { id, credentialId, isPublished: true });
  const files = await wallet.call('identity.export', { id });
  const host = memoryHost(Object.fromEntries(files.map(({ url, content }) => [url, content])));
  wallet.fetch = host.fetch;
  await wallet.call('resolver.resolve', { didUrl: `${did}/whois` });
  expect(host.requests.map(({ url }) => url)).toContain(`${NODE}/identifiers/${issuer}`);
});
