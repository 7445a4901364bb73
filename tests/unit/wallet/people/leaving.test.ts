import { describe, expect, test } from 'vitest';
import { verifyHistory, verifySignIn } from '../../../../lib/index';
import { signInWith } from '../../../support/full-wallet';
import { checked, publishedDid, publishFrom, ROTATE } from '../../../support/hosted-did';
import { verdictOf } from '../../../support/issuing';
import { judge } from '../../../support/other-implementations/didwebvh-ts';
import { signAs } from '../../../support/signing';
import {
  askToJoin,
  changeAndPublish,
  peopleOf,
  personNamed,
  team,
  USUAL_RIGHTS,
} from '../../../support/team';

const LEAVE = { type: 'leave', keepsSignatures: true };
const removing = async (wallet, id, name, keepsSignatures) => ({
  type: 'removePerson',
  person: (await personNamed(wallet, id, name)).id,
  keepsSignatures,
});

describe.each([
  ['did:webvh:1.0', true],
  ['did:webvh:1.0', false],
  ['did:webplus', true],
])('%s, with pre-rotation %s', (format, preRotation) => {
  test.each([true, false])(
    'a removed person can neither change nor sign in (signatures kept: %s)',
    async (keeps) => {
      const { alice, bob, host, id } = await team({ format, preRotation });
      const earlier = await signAs(bob, id);
      await changeAndPublish(bob, id, ROTATE);
      const [later, { signIn, expected }] = [await signAs(bob, id), await signInWith(bob, id)];
      await alice.catchUp(id);
      const { cautions } = await changeAndPublish(
        alice,
        id,
        await removing(alice, id, 'Bob', keeps),
      );
      expect(cautions.join()).toMatch(
        keeps ? /stays valid.*password or token/ : /password or token.*stops verifying/,
      );
      await expect(verifySignIn(signIn, { ...expected, fetch: host.fetch })).rejects.toMatchObject({
        name: 'LogbookError',
      });
      for (const signed of [earlier, later])
        expect((await verdictOf(signed, host)) === 'good').toBe(keeps);

      expect((await bob.catchUp(id)).effects[0]).toEqual({
        words: 'This takes you out of the DID.',
        isGrave: true,
      });
      expect([await checked(bob, id), await checked(alice, id)]).toEqual([['removed'], ['live']]);
      await expect(bob.change(id, ROTATE)).rejects.toMatchObject({ code: 'key_not_held' });
      await expect(signAs(bob, id)).rejects.toThrow('no longer have a part');
    },
  );

  test('the founder hands the DID over', async () => {
    const { alice, bob, host, id } = await team({ format, preRotation });
    const signed = await signAs(alice, id);
    const { cautions } = await changeAndPublish(alice, id, LEAVE);
    expect(cautions.join()).toContain('Nobody who stays has signed an entry yet');
    await bob.catchUp(id);
    await changeAndPublish(bob, id, ROTATE);
    await expect(bob.change(id, LEAVE)).rejects.toThrow('You are the last');
    expect([(await alice.get(id)).status, await verdictOf(signed, host)]).toEqual([
      'removed',
      'good',
    ]);
    expect(await personNamed(bob, id, 'Alice')).toMatchObject({
      hasLeft: true,
      rights: ['documents'],
    });
    const log = Object.values(await bob.files(id))[0];
    expect(await verifyHistory(log)).toMatchObject({ valid: true });
    if (format !== 'did:webplus') await judge(log);
  });
});

test('the last controller cannot leave, even to someone who only signs, or when both leave at once', async () => {
  const alone = await publishedDid();
  await expect(alone.wallet.change(alone.id, LEAVE)).rejects.toThrow('You are the last');
  const withSigner = await team({ rights: ['documents', 'signIn'] });
  await expect(withSigner.alice.change(withSigner.id, LEAVE)).rejects.toThrow('You are the last');

  const { alice, bob, id } = await team();
  await bob.change(id, LEAVE);
  await changeAndPublish(alice, id, LEAVE);
  await expect(publishFrom(bob, id)).rejects.toMatchObject({ code: 'history_conflict' });
  await bob.catchUp(id);
  await expect(bob.change(id, (await bob.get(id)).overtaken.edits)).rejects.toThrow(
    'You are the last',
  );
  await changeAndPublish(bob, id, ROTATE);
  expect(await checked(bob, id)).toEqual(['live']);
});

test('someone who was removed joins again with new keys, and never with the old request', async () => {
  const { alice, bob, id, did, request } = await team();
  await changeAndPublish(alice, id, await removing(alice, id, 'Bob', false));
  await bob.catchUp(id);
  const admit = ({ text }) =>
    changeAndPublish(alice, id, {
      type: 'admit',
      request: text,
      name: 'Bob again',
      rights: USUAL_RIGHTS,
    });
  await expect(admit(request)).rejects.toThrow('used already');
  await admit(await askToJoin(bob, did));
  await bob.catchUp(id);
  await changeAndPublish(bob, id, ROTATE);
  expect([await checked(bob, id), (await peopleOf(bob, id)).length]).toEqual([['live'], 2]);
});
