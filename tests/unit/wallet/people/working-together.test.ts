import { describe, expect, test } from 'vitest';
import { watchRound } from '../../../../lib/wallet/watch/rounds';
import { bob as outsider } from '../../../support/forge';
import { credentialAbout } from '../../../support/full-wallet';
import { checked, LOG, publishFrom, restoredOn, ROTATE } from '../../../support/hosted-did';
import { issue, verdictOf } from '../../../support/issuing';
import { judge, parseLog } from '../../../support/other-implementations/didwebvh-ts';
import { PAPER_PHRASE, PASSWORD } from '../../../support/secrets';
import { signAs } from '../../../support/signing';
import { changeAndPublish, personNamed, serviceNamed, team } from '../../../support/team';
import { disown, expose, exposureOf, followSteps, shownOf } from '../../../support/theft';

const seenBy = async (wallet, id) => {
  await wallet.call('host.check', { id });
  const { status, alarm } = await wallet.get(id);
  return [status, alarm?.kind];
};

test("either writes any number of entries in a row, and each reveals only its signer's key", async () => {
  const { alice, bob, host, id } = await team();
  for (const [author, edits] of [
    [bob, 3],
    [alice, 2],
    [bob, 1],
  ]) {
    if ((await checked(author, id))[0] === 'news') await author.catchUp(id);
    const waiting = (await author.get(id)).updateKeys.find(({ isOwn }) => !isOwn).key;
    for (let left = edits; left > 0; left--) {
      await changeAndPublish(author, id, ROTATE);
      const { parameters } = parseLog(host.files.get(LOG)).at(-1);
      expect(parameters).toMatchObject({
        updateKeys: [expect.any(String)],
        nextKeyHashes: [expect.any(String), waiting],
      });
    }
    await judge(host.files.get(LOG));
  }
  await alice.catchUp(id);
  const { entries } = await alice.call('identity.timeline', { id, limit: 9 });
  expect(
    entries
      .map(({ signedBy }) => (signedBy === 'the key of Bob' ? 'B' : signedBy === 'your key' && 'A'))
      .join(''),
  ).toBe('BAABBBAA');
});

test('a colleague who is named "you" is not taken for the user', async () => {
  const { alice, bob, id } = await team();
  await changeAndPublish(bob, id, ROTATE);
  await alice.catchUp(id);
  const person = (await personNamed(alice, id, 'Bob')).id;
  await alice.call('person.rename', { id, person, name: 'you' });
  const { entries } = await alice.call('identity.timeline', { id, limit: 2 });
  expect(entries.map(({ isColleagues }) => isColleagues)).toEqual([true, false]);
  expect(entries[0].signedBy).not.toBe(entries[1].signedBy);
});

test.each(['did:webvh:1.0', 'did:webplus'])(
  "a rotation leaves the other's keys in use (%s)",
  async (format) => {
    const { alice, bob, host, id } = await team({ format });
    for (const [author, other] of [
      [bob, alice],
      [alice, bob],
    ]) {
      const held = async () => (await other.get(id)).keys.filter(({ isHeld }) => isHeld);
      const before = await held();
      await changeAndPublish(author, id, ROTATE);
      await other.catchUp(id);
      expect(await held()).toEqual(before);
      expect(await verdictOf(await signAs(other, id), host)).toBe('good');
    }
  },
);

describe("a colleague's entry", () => {
  const SIGN_IN_KEY = {
    type: 'addOutsideKey',
    publicKey: outsider.multikey,
    relationships: ['authentication'],
  };

  test.each([[ROTATE], [serviceNamed('inbox')], [{ type: 'setTtl', seconds: 60 }]])(
    '%j is news, to the locked watch too',
    async (edit) => {
      const { alice, bob, id } = await team();
      await alice.call('watch.set', { id, isOn: true });
      await changeAndPublish(bob, id, edit);
      await alice.call('wallet.lock');
      alice.time += 2 * 3_600_000;
      await watchRound(alice.wallet);
      expect([alice.badge, alice.notifications]).toEqual([0, []]);
      await alice.call('wallet.unlock', { password: PASSWORD });
      expect((await alice.get(id)).status).toBe('news');
      expect(await alice.call('elsewhere.get', { id })).toMatchObject({
        isNews: true,
        colleagues: 'Bob',
      });
    },
  );

  test.each([
    [{ type: 'addUpdateKey', publicKey: outsider.multikey }],
    [SIGN_IN_KEY],
    [{ ...SIGN_IN_KEY, relationships: ['assertionMethod'] }],
    [{ type: 'setTwin', on: true }],
    [{ type: 'endPortability' }],
    [{ type: 'leave', keepsSignatures: true }],
    [{ type: 'deactivate' }],
  ])('%j has to be answered for', async (edit) => {
    const { alice, bob, id } = await team();
    await bob.change(id, serviceNamed('first'));
    await changeAndPublish(bob, id, edit);
    expect(await seenBy(alice, id)).toEqual(['host-ahead', 'foreign']);
  });

  test("that takes out someone else's key has to be answered for", async () => {
    const { alice, bob, id } = await team();
    const { id: key } = (await bob.get(id)).keys.find(({ isHeld }) => !isHeld);
    await changeAndPublish(bob, id, { type: 'removeKey', id: key });
    expect(await seenBy(alice, id)).toEqual(['host-ahead', 'foreign']);
  });

  test("is an alarm until they have a name, and one by the user's own key always is", async () => {
    const { alice, bob, host, id, did } = await team();
    const restored = await restoredOn(host, did);
    await changeAndPublish(bob, id, ROTATE);
    expect(await seenBy(restored, id)).toEqual(['host-ahead', 'foreign']);
    await restored.catchUp(id);
    await changeAndPublish(restored, id, ROTATE);
    expect(await seenBy(alice, id)).toEqual(['host-ahead', 'foreign']);
  });
});

test('of two who change at once, the later is told, and makes the same change on top', async () => {
  const { alice, bob, host, id } = await team();
  const { document, versionId } = await bob.get(id);
  await bob.change(id, {
    type: 'replaceDocument',
    json: JSON.stringify({ ...document, note: 'by Bob' }),
    editedFrom: versionId,
  });
  await bob.change(id, ROTATE);
  await changeAndPublish(alice, id, serviceNamed('alices'));
  await expect(publishFrom(bob, id)).rejects.toMatchObject({ code: 'history_conflict' });
  expect(await bob.catchUp(id)).toMatchObject({
    isNews: true,
    canOverwrite: false,
    displaced: { length: 2 },
  });

  for (let left = 2; left > 0; left--)
    await changeAndPublish(bob, id, (await bob.get(id)).overtaken.edits);
  expect((await bob.get(id)).overtaken).toBeNull();
  const { doc } = await judge(host.files.get(LOG));
  expect([doc.note, doc.service[0].id]).toEqual(['by Bob', expect.stringContaining('#alices')]);
});

test('a paper phrase is not kept with the change that it was typed for', async () => {
  const { alice, id } = await team();
  await alice.change(id, { type: 'setPaperPhrase', phrase: PAPER_PHRASE });
  expect(await alice.decrypted()).not.toContain(PAPER_PHRASE);
});

describe('files beside the log', () => {
  test("whois.vp keeps both people's credentials, and what one takes back stays out", async () => {
    const { alice, bob, host, id, did } = await team();
    const shown = () =>
      JSON.parse(host.files.get('https://example.com/whois.vp'))
        .verifiableCredential.map(({ name }) => name)
        .sort();
    async function setPublished(wallet, name, isPublished) {
      await wallet.call('credential.add', {
        id,
        file: JSON.stringify({ ...JSON.parse(credentialAbout(did)), name }),
      });
      const [{ credentialId }] = (await wallet.call('credentials.list', { id })).credentials;
      await wallet.call('credential.setPublished', { id, credentialId, isPublished });
      await publishFrom(wallet, id);
    }
    await setPublished(alice, 'a', true);
    await setPublished(bob, 'b', true);
    expect([shown(), await checked(alice, id), await checked(bob, id)]).toEqual([
      ['a', 'b'],
      ['live'],
      ['live'],
    ]);
    await setPublished(alice, 'a', false);
    await changeAndPublish(bob, id, ROTATE);
    expect(shown()).toEqual(['b']);
  });

  test("each person's status list is left alone by the other", async () => {
    const { alice, bob, host, id } = await team({ twin: true });
    const texts = [];
    for (const wallet of [alice, bob]) {
      const batch = await issue(wallet, id, { form: 'proof' });
      await wallet.call('issued.revoke', { id, batchId: batch.batchId, position: 0 });
      await publishFrom(wallet, id);
      texts.push(...batch.texts.slice(0, 2));
    }
    await alice.call('copy.revoke', { file: texts[3] });
    for (const wallet of [alice, bob]) await publishFrom(wallet, id);
    expect(await Promise.all(texts.map((text) => verdictOf(text, host)))).toEqual([
      'revoked',
      'good',
      'revoked',
      'revoked',
    ]);
  });

  test('someone with no key for documents keeps the proof of the domain', async () => {
    const { alice, bob, id } = await team({ rights: ['change'] });
    await changeAndPublish(alice, id, { type: 'setDomainLinkage', on: true });
    await bob.catchUp(id);
    await changeAndPublish(bob, id, serviceNamed('inbox'));
    await alice.catchUp(id);
    expect([await checked(alice, id), await checked(bob, id)]).toEqual([['live'], ['live']]);
  });
});

test("an exposure replaces that person's keys alone, and the other is told what to look at", async () => {
  const { alice, bob, host, id } = await team();
  const [alices, bobs] = [await signAs(alice, id), await signAs(bob, id)];
  await expose(bob);
  expect(await followSteps(bob, id)).toEqual(['repair', 'publish']);
  expect([await verdictOf(alices, host), await verdictOf(bobs, host)]).toEqual([
    'good',
    'key_not_listed',
  ]);
  const { isNews, effects } = await alice.catchUp(id);
  expect([isNews, effects[0].words]).toEqual([
    true,
    expect.stringContaining('A key of Bob has been revoked'),
  ]);
  await changeAndPublish(alice, id, ROTATE);
  await bob.catchUp(id);
  expect(await shownOf(bob, id)).toEqual(['live', 'clear']);
});

test("a thief with a colleague's key is undone without a new phrase, and that key is no longer trusted", async () => {
  const { alice, bob, id } = await team();
  await changeAndPublish(await bob.clone(), id, serviceNamed('thiefs'));
  await disown(alice, id);
  expect(await followSteps(alice, id)).toEqual(['secure-host', 'repair']);
  const { uncertainKeys, leftovers } = await exposureOf(alice, id);
  expect([uncertainKeys.length, leftovers]).toMatchObject([
    2,
    [{ words: expect.stringContaining("someone else's update key") }],
  ]);
  await alice.call('exposure.keep', { id, mark: leftovers[0].mark });
  const { id: person, isSuspect } = await personNamed(alice, id, 'Bob');
  await changeAndPublish(alice, id, { type: 'removePerson', person, keepsSignatures: false });
  expect([isSuspect, await shownOf(alice, id), (await alice.get(id)).services]).toEqual([
    true,
    ['live', 'clear'],
    [],
  ]);
});
