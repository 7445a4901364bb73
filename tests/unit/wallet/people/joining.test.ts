import { describe, expect, test } from 'vitest';
import { verifySignIn } from '../../../../lib/index';
import { signInWith } from '../../../support/full-wallet';
import {
  browserOn,
  checked,
  publishedDid,
  publishFrom,
  restoredOn,
  ROTATE,
} from '../../../support/hosted-did';
import { verdictOf } from '../../../support/issuing';
import { judge } from '../../../support/other-implementations/didwebvh-ts';
import { PASSWORD } from '../../../support/secrets';
import { signAs } from '../../../support/signing';
import {
  askToJoin,
  BOBS_PHRASE,
  changeAndPublish,
  peopleOf,
  personNamed,
  team,
  USUAL_RIGHTS,
} from '../../../support/team';

const admitting = (request, rights = USUAL_RIGHTS) => ({
  type: 'admit',
  request,
  name: 'Bob',
  rights,
});

describe.each([
  ['did:webvh:1.0', true],
  ['did:webvh:1.0', false],
  ['did:webplus', true],
  ['did:webplus', false],
])('%s, with pre-rotation %s', (format, preRotation) => {
  test('a colleague joins, signs and signs in, and their phrase restores their part', async () => {
    const { alice, bob, host, id, did, request, review } = await team({ format, preRotation });
    expect(review.cautions.join()).toMatch(new RegExp(`${request.code}.*can remove you`));
    expect(await checked(bob, id)).toEqual(['live']);
    expect(await peopleOf(bob, id)).toMatchObject([
      { name: 'Alice', isOwn: false, rights: USUAL_RIGHTS },
      { name: null, isOwn: true, rights: USUAL_RIGHTS },
    ]);
    expect(JSON.stringify([...host.files])).not.toMatch(/Bob|Alice/);

    for (const wallet of [bob, await restoredOn(host, did, BOBS_PHRASE)]) {
      expect(await verdictOf(await signAs(wallet, id), host)).toBe('good');
      const { signIn, expected } = await signInWith(wallet, id);
      expect(await verifySignIn(signIn, { ...expected, fetch: host.fetch })).toMatchObject({ did });
    }
    await changeAndPublish(bob, id, ROTATE);
    const restored = await restoredOn(host, did, BOBS_PHRASE);
    await changeAndPublish(restored, id, ROTATE);
    await alice.catchUp(id);
    expect(await personNamed(alice, id, 'Bob')).toMatchObject({ rights: USUAL_RIGHTS });
  });
});

test.each(USUAL_RIGHTS)('someone who may only %s can do nothing else', async (right) => {
  const { host, id, did } = await team({ rights: [right] });
  const bob = await restoredOn(host, did, BOBS_PHRASE);
  const works = (attempt) =>
    attempt.then(
      () => true,
      () => false,
    );
  const can = {
    documents: await works(signAs(bob, id)),
    signIn: await works(signInWith(bob, id)),
    change: await works(bob.change(id, ROTATE)),
  };
  expect(USUAL_RIGHTS.filter((each) => can[each])).toEqual([right]);
});

test('a request shows as waiting, is the same when asked again, and survives mail', async () => {
  const { wallet: alice, host, id, did } = await publishedDid();
  const bob = await browserOn(host, BOBS_PHRASE);
  const { text, code } = await askToJoin(bob, 'example.com');
  expect([await checked(bob, id), (await askToJoin(bob, did)).text]).toEqual([['asked'], text]);
  expect(text.length).toBeLessThan(650);
  const mailed = `Hello!\r\n\r\n> ${text.replace(/.{60}/g, '$&\r\n> ')}\r\nThanks, Bob`;
  expect(await alice.call('join.read', { id, request: mailed })).toEqual({ code });
});

test('a request that is damaged, for another DID, or used twice is refused, and says which', async () => {
  const {
    alice,
    id,
    request: { text },
  } = await team();
  const other = await alice.create({ address: 'other.example' });
  const flipped = (at) =>
    text.slice(0, at) + (text.at(at) === 'A' ? 'B' : 'A') + text.slice(at + 1);
  const { did } = await alice.get(other);
  for (const [target, request, words] of [
    [id, 'hello', 'not a request'],
    [id, text.slice(0, -30), 'cut short'],
    ...[100, 200, 300, 560].map((at) => [id, flipped(at), 'has been changed']),
    [other, text.replace(/did:[^!]+/, did), 'has been changed'],
    [other, text, 'This request is for did:webvh:'],
    [id, text, 'used already'],
  ]) {
    await expect(alice.call('join.read', { id: target, request })).rejects.toThrow(words);
    await expect(alice.change(target, admitting(request))).rejects.toThrow(words);
  }
});

test('only a DID with the capability can be joined, and not by its own controller', async () => {
  const { wallet, host, did } = await publishedDid({ format: 'did:webvh:0.5' });
  await expect(askToJoin(await browserOn(host, BOBS_PHRASE), did)).rejects.toMatchObject({
    code: 'unsupported_feature',
  });
  const id = await wallet.create({ address: 'other.example' });
  await publishFrom(wallet, id);
  await expect(askToJoin(wallet, 'other.example')).rejects.toThrow('can change this DID already');
});

async function approve(author, id, witness) {
  const record = await witness.call('witness.sign', {
    log: await author.call('draft.request', { id }),
  });
  await author.call('draft.addProofs', { id, file: JSON.stringify(record) });
}

test('a colleague who changes and witnesses makes each change need both people', async () => {
  const { wallet: alice, host, id, did } = await publishedDid();
  const bob = await browserOn(host, BOBS_PHRASE);
  await alice.change(id, admitting((await askToJoin(bob, did)).text, ['change', 'witness']));
  for (const witness of [alice, bob]) await approve(alice, id, witness);
  await publishFrom(alice, id);
  expect(await peopleOf(alice, id)).toMatchObject([
    { isOwn: true, rights: [...USUAL_RIGHTS, 'witness'] },
    { name: 'Bob', rights: ['change', 'witness'] },
  ]);

  const restored = await restoredOn(host, did, BOBS_PHRASE);
  await restored.change(id, ROTATE);
  await approve(restored, id, restored);
  expect((await restored.get(id)).hasDraft).toBe(true);
  await approve(restored, id, alice);
  const files = await restored.files(id);
  expect((await judge(files['did.jsonl'], files['did-witness.json'])).meta.versionId).toMatch(
    /^3-/,
  );
});

test('where both must sign a did:webplus entry, each co-signs with the key that they have', async () => {
  const { alice, bob, id } = await team({ format: 'did:webplus' });
  await changeAndPublish(alice, id, { type: 'setThreshold', threshold: 2 });
  for (const [author, other] of [
    [bob, alice],
    [alice, bob],
    [bob, alice],
  ]) {
    await author.catchUp(id);
    await author.change(id, ROTATE);
    await approve(author, id, other);
    await publishFrom(author, id);
  }
  await alice.catchUp(id);
  expect((await peopleOf(alice, id)).map(({ rights }) => rights)).toEqual([
    USUAL_RIGHTS,
    USUAL_RIGHTS,
  ]);
  await expect(signAs(alice, id)).resolves.toBeTypeOf('string');
});

test('names are in the backup, and a witness can have one', async () => {
  const { alice, host, id } = await team();
  const { did: witness } = await (
    await browserOn(host, BOBS_PHRASE)
  ).call('witness.create', { name: 'W' });
  await alice.change(id, { type: 'setWitnesses', policy: { threshold: 1, witnesses: [witness] } });
  await alice.call('person.rename', { id, person: witness, name: 'The notary' });
  const other = await browserOn(host);
  await other.call('backup.restore', {
    password: PASSWORD,
    file: await alice.call('backup.create', { password: PASSWORD }),
  });
  expect(await other.decrypted()).toMatch(/"Bob".*"The notary"/);
});
