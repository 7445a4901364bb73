// The repair after a theft comes to an end, and "Clear" only once nothing is left.
import { expect, test } from 'vitest';
import { bob, carol } from '../../../support/forge';
import { checked, publishedDid, publishFrom } from '../../../support/hosted-did';
import { PAPER_PHRASE } from '../../../support/secrets';
import {
  disown,
  expose,
  exposureOf,
  followSteps,
  robbed,
  SERVICE,
  shownOf,
  TO_PAPER,
} from '../../../support/theft';

const paper = { paperPhrase: PAPER_PHRASE };
const TWIN = 'https://example.com/.well-known/did.json';
const TTL = { type: 'setTtl', seconds: 60 };
const rules = (needed, ...of) => ({
  type: 'setUpdateRules',
  rule: { weight: 1, needed, of: of.map(([weight, key]) => ({ weight, key })) },
});
const ownKeyOf = async (wallet, id) =>
  (await wallet.get(id)).updateKeys.find(({ isOwn }) => isOwn).key;
function keepingAll(wallet, id) {
  return async () => {
    const { leftovers, uncertainKeys } = await exposureOf(wallet, id);
    for (const { mark } of [...leftovers, ...uncertainKeys])
      await wallet.call('exposure.keep', { id, mark });
  };
}

test("a did:tdw:1 DID is rid of a thief's service, and stays at risk while its stolen paper is in force", async () => {
  const { wallet, thief, id } = await robbed([], {
    format: 'did:tdw:1',
    preRotation: true,
    ...paper,
  });
  await thief.change(id, SERVICE, paper);
  await publishFrom(thief, id);
  await disown(wallet, id);
  await followSteps(wallet, id, paper);
  expect(JSON.stringify((await wallet.get(id)).document)).not.toContain('thief.example');
  expect(await shownOf(wallet, id)).toEqual(['at-risk', 'exposed']);
  expect((await exposureOf(wallet, id)).leftovers[0].words).toContain('Create a successor');
});

test('the repair ends after a thief has taken a co-signer out of a did:webplus rule', async () => {
  const { wallet, id } = await publishedDid({ format: 'did:webplus', preRotation: false });
  await wallet.change(id, rules(2, [2, await ownKeyOf(wallet, id)], [1, bob.did], [1, carol.did]));
  await publishFrom(wallet, id);
  const thief = await wallet.clone();
  await thief.change(id, [rules(2, [2, await ownKeyOf(thief, id)], [1, carol.did])]);
  await publishFrom(thief, id);
  await disown(wallet, id);
  await followSteps(wallet, id, { actions: { decide: keepingAll(wallet, id) } });
  expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
});

test("a thief's swap of two co-signers' weights is shown", async () => {
  const { wallet, id } = await publishedDid({ format: 'did:webplus', preRotation: false });
  await wallet.change(id, rules(2, [2, await ownKeyOf(wallet, id)], [2, bob.did], [1, carol.did]));
  await publishFrom(wallet, id);
  const thief = await wallet.clone();
  await thief.change(id, rules(2, [2, await ownKeyOf(thief, id)], [2, carol.did], [1, bob.did]));
  await publishFrom(thief, id);
  await disown(wallet, id);
  // Carol can now change the DID alone.
  expect((await exposureOf(wallet, id)).leftovers).not.toEqual([]);
});

test('is not "Clear" once a check has seen a stranger\'s key in the twin, while a change waits', async () => {
  const { host, wallet, id } = await publishedDid();
  await wallet.change(id, { type: 'setTwin', on: true });
  await publishFrom(wallet, id);
  await expose(wallet);
  await followSteps(wallet, id);
  expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
  await wallet.change(id, TTL);
  const twin = JSON.parse(host.files.get(TWIN));
  twin.verificationMethod[0].publicKeyMultibase = bob.multikey;
  host.files.set(TWIN, JSON.stringify(twin));
  await wallet.call('host.check', { id });
  expect((await wallet.call('publishing.get', { id })).losses).toMatchObject([{ url: TWIN }]);
  expect((await wallet.get(id)).exposureStatus).not.toBe('clear');
});

test('is not "Clear" when the upload address that held the thief\'s log stops answering', async () => {
  const { host, wallet, thief, id } = await robbed([SERVICE]);
  await thief.change(id, TO_PAPER);
  await disown(wallet, id);
  await followSteps(wallet, id);
  await wallet.call('uploads.set', { id, url: 'https://dav.example/', username: '', password: '' });
  host.files.set('https://dav.example/.well-known/did.jsonl', await thief.log(id));
  await disown(wallet, id);
  await wallet.call('exposure.hostSecured', { id });
  host.files.set(
    'https://dav.example/.well-known/did.jsonl',
    () => new Response('', { status: 401 }),
  );
  await wallet.call('host.check', { id });
  expect((await exposureOf(wallet, id)).state).toBe('unpublished');
});

test.each([
  ['did.json', SERVICE],
  ['did-witness.json', { type: 'setWitnesses', policy: { threshold: 1, witnesses: [bob.did] } }],
])(
  "a thief's entry at the upload address is kept, though %s cannot be read",
  async (name, edit) => {
    const { host, wallet, thief, id } = await robbed([], { twin: true });
    await thief.change(id, edit);
    if (edit !== SERVICE) await thief.witness(id, [bob]);
    await wallet.call('uploads.set', {
      id,
      url: 'https://dav.example/',
      username: '',
      password: '',
    });
    const folder = 'https://dav.example/.well-known';
    host.files.set(`${folder}/did.jsonl`, await thief.log(id));
    host.files.set(`${folder}/${name}`, () => new Response('', { status: 401 }));
    const [status, ...faults] = await checked(wallet, id);
    expect([status, faults[0], faults.at(-1)]).toEqual([
      'host-ahead',
      'host_ahead',
      'source_unread',
    ]);
    expect((await wallet.get(id)).next).toBe('answer');
  },
);

test('a DID whose update keys went to paper after an exposure has not left the new phrase', async () => {
  const { wallet, id } = await publishedDid();
  await expose(wallet);
  await wallet.change(id, { type: 'setPaperPhrase', phrase: null });
  await wallet.change(id, TO_PAPER);
  await followSteps(wallet, id, paper);
  expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
});

test('an update key that the wallet does not know is not offered for removal while it may be the only one', async () => {
  const { wallet, id } = await publishedDid();
  const other = await wallet.clone();
  await other.change(id, TO_PAPER);
  await publishFrom(other, id);
  await wallet.catchUp(id);
  await expose(wallet);
  const updateKeysInDoubt = async () =>
    (await exposureOf(wallet, id)).uncertainKeys.filter(({ name }) => /update key/i.test(name));
  expect(await updateKeysInDoubt()).toMatchObject([{ origin: 'unknown', remove: [] }]);

  await wallet.change(id, (await exposureOf(wallet, id)).edits, paper);
  expect(await updateKeysInDoubt()).toEqual([]);
});
