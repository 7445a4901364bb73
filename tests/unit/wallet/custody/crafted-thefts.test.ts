// Thefts that are made to outlast the repair, or to make it fail.
import { expect, test } from 'vitest';
import { renameDocument } from '../../../../lib/did/document/edits';
import { methodOf } from '../../../../lib/methods/registry';
import { newSalt } from '../../../../lib/wallet/changes/key-supply';
import { nextEntryTime, signEntry } from '../../../../lib/wallet/changes/next-entry';
import { planChange } from '../../../../lib/wallet/changes/plan-change';
import { requireIdentity } from '../../../../lib/wallet/identities/identity';
import { bob, carol } from '../../../support/forge';
import {
  browserOn,
  publishedDid,
  publishFrom,
  restoredOn,
  ROTATE,
} from '../../../support/hosted-did';
import { PAPER_PHRASE, THIRD_PHRASE } from '../../../support/secrets';
import { NOT_MINE } from '../../../support/test-wallet';
import { disown, exposureOf, followSteps, robbed, SERVICE, shownOf } from '../../../support/theft';

const outsideKey = (key, name, use = 'authentication') => ({
  type: 'addOutsideKey',
  publicKey: key.did,
  relationships: [use],
  name,
});
const logUrlOn = (host) => [...host.files.keys()].find((url) => url.endsWith('.jsonl'));

/** The thief signs a state that no screen would make, and appends it to the host's log. */
async function craft({ host, thief, id }, alter, edits = [ROTATE]) {
  const identity = await requireIdentity(thief.wallet, id);
  const { version } = identity.head;
  const request = { id, edits, salt: newSalt(), despite: [] };
  const { state, authorization } = await planChange(thief.wallet, identity, request);
  const time = nextEntryTime(thief.time, version);
  const text = signEntry(methodOf(version), version, alter(state), authorization.signers, time);
  const url = logUrlOn(host);
  host.files.set(url, `${host.files.get(url)}${text}\n`);
}

const movedTo = (rename) => (state) => ({
  ...state,
  document: {
    ...renameDocument(state.document, rename(state.document.id)),
    alsoKnownAs: [state.document.id],
  },
});

test('a thief who replaces the spare keys of a did:tdw:1 DID leaves it repairable', async () => {
  const world = await robbed([], { format: 'did:tdw:1', preRotation: true });
  const { wallet, id } = world;
  await craft(world, (state) => ({
    ...state,
    control: { ...state.control, successors: [bob.hash] },
  }));
  await disown(wallet, id);
  async function decide() {
    for (const { mark } of (await exposureOf(wallet, id)).leftovers)
      await wallet.call('exposure.keep', { id, mark });
  }
  await followSteps(wallet, id, { actions: { decide } });
  expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
});

test("the question can be answered when a thief's did:webvh 0.5 entry names a DID with no address", async () => {
  const world = await robbed([], { format: 'did:webvh:0.5', portable: true });
  const { wallet, id } = world;
  // The wallet refuses an IP address before it asks anyone, and the host is in memory.
  await craft(
    world,
    movedTo((did) => did.replace('example.com', '127.0.0.1')),
  );
  await wallet.call('host.check', { id });
  await wallet.answer(id, NOT_MINE);
  await followSteps(wallet, id);
  expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
});

test("the repair undoes a thief's move to another spelling of the same address", async () => {
  const world = await robbed([]);
  const { wallet, id, did } = world;
  await craft(
    world,
    movedTo((each) => each.replace('example.com', 'ex%61mple.com')),
  );
  await disown(wallet, id);
  await followSteps(wallet, id);
  expect(await wallet.get(id)).toMatchObject({ status: 'live', exposureStatus: 'clear', did });
});

test("the repair takes out a thief's commitment, however long it is", async () => {
  const world = await robbed([]);
  const { wallet, id } = world;
  await craft(world, ({ control, ...state }) => ({
    ...state,
    control: { ...control, commitments: [...control.commitments, 'z'.repeat(5000)] },
  }));
  await disown(wallet, id);
  await followSteps(wallet, id);
  expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
});

test("a thief's change to the weights of a did:webplus rule does not outlive the repair unshown", async () => {
  const { wallet, id, updateKeys } = await publishedDid({
    format: 'did:webplus',
    preRotation: false,
  });
  const rules = (own, weight) => ({
    type: 'setUpdateRules',
    rule: {
      weight: 1,
      needed: 2,
      of: [
        { weight: 2, key: own },
        { weight, key: bob.did },
        { weight: 1, key: carol.did },
      ],
    },
  });
  await wallet.change(id, rules(updateKeys[0].key, 1));
  await publishFrom(wallet, id);
  const thief = await wallet.clone();
  await thief.change(id, rules((await thief.get(id)).updateKeys.find(({ isOwn }) => isOwn).key, 2));
  await publishFrom(thief, id);
  await disown(wallet, id);
  // Bob can now change the DID alone.
  expect((await exposureOf(wallet, id)).leftovers).not.toEqual([]);
});

test("the repair undoes a thief's weighted did:webplus rule that the owner still meets", async () => {
  const format = 'did:webplus';
  const { wallet, thief, id, updateKeys } = await robbed([], { format, preRotation: false });
  const of = [
    { weight: 2, key: updateKeys[0].key },
    { weight: 3, key: bob.did },
  ];
  await thief.change(id, { type: 'setUpdateRules', rule: { weight: 1, needed: 2, of } });
  await publishFrom(thief, id);
  expect((await disown(wallet, id)).ifNotMine).toContain('undo what it did');
  await followSteps(wallet, id);
  expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
});

test('a co-controller whose key signed the disowned entry does not stay under "Clear" unasked', async () => {
  const paper = { paperPhrase: PAPER_PHRASE };
  const { host, wallet, id, did } = await publishedDid({ ...paper, preRotation: false });
  await wallet.change(id, { type: 'addUpdateKey', publicKey: bob.did }, paper);
  await publishFrom(wallet, id);
  const thief = await browserOn(host, THIRD_PHRASE);
  await thief.call('import.add', {
    name: 'T',
    source: { kind: 'did', did },
    keys: bob.secretMultikey,
  });
  await thief.change(id, SERVICE);
  await publishFrom(thief, id);

  await disown(wallet, id);
  await followSteps(wallet, id, paper);
  const { exposureStatus, control } = await wallet.get(id);
  expect([exposureStatus, control.updateKeys.includes(bob.multikey)]).not.toEqual(['clear', true]);
});

test("a thief's removal of a co-controller is undone, or shown to be kept", async () => {
  const { wallet, id } = await publishedDid({ preRotation: false });
  await wallet.change(id, { type: 'addUpdateKey', publicKey: bob.did });
  await publishFrom(wallet, id);
  const thief = await wallet.clone();
  await thief.change(id, { type: 'removeUpdateKey', key: bob.multikey });
  await publishFrom(thief, id);

  await disown(wallet, id);
  await followSteps(wallet, id);
  const { exposureStatus, control } = await wallet.get(id);
  expect([exposureStatus, control.updateKeys.includes(bob.multikey)]).not.toEqual(['clear', false]);
});

test("a thief's removal of someone else's key is undone, or shown, in a restored wallet too", async () => {
  const { host, wallet: thief, id, did } = await publishedDid();
  await thief.change(id, outsideKey(carol, 'server', 'assertionMethod'));
  await publishFrom(thief, id);
  const wallet = await restoredOn(host, did);
  await thief.change(id, { type: 'removeKey', id: `${did}#server` });
  await publishFrom(thief, id);

  await disown(wallet, id);
  await followSteps(wallet, id);
  const { exposureStatus, document } = await wallet.get(id);
  expect([exposureStatus, JSON.stringify(document).includes(carol.multikey)]).not.toEqual([
    'clear',
    false,
  ]);
});
