// Update rules, retirement and witnesses' weights.
import { describe, expect, test } from 'vitest';
import { resolve } from '../../../../lib/resolver/resolve';
import { verifyHistory } from '../../../../lib/resolver/verify-history';
import { verifySignIn } from '../../../../lib/verifier/verify-sign-in';
import { judge, parseLog } from '../../../support/other-implementations/didwebvh-ts';
import { alice, bob, carol } from '../../../support/forge';
import { signInWith } from '../../../support/full-wallet';
import { checked, derivedBy, publishedDid, restoredOn, ROTATE } from '../../../support/hosted-did';
import { fuzz, mutatedJson } from '../../../support/mutations';
import { PHRASE, THIRD_PHRASE } from '../../../support/secrets';
import { MINE, newWallet } from '../../../support/test-wallet';
import { judgeMicroledger } from '../../../support/servers/webplus-registry';

const key = (text, weight = 1) => ({ key: text, weight });
const group = (needed, of, weight = 1) => ({ needed, of, weight });

async function webplusDid(preRotation = true) {
  const wallet = await newWallet();
  const id = await wallet.create({ format: 'did:webplus', preRotation });
  const own = async () => (await wallet.get(id)).updateKeys.find(({ isOwn }) => isOwn).key;
  const log = async () => (await wallet.files(id))['did-documents.jsonl'];
  const setRule = (rule) => wallet.change(id, { type: 'setUpdateRules', rule });
  return { wallet, id, own, log, setRule };
}

describe.each([true, false])('update rules, with pre-rotation %s', (preRotation) => {
  const leaf = { [preRotation ? 'hashedKey' : 'key']: expect.any(String) };

  test('are written, said in words, kept by a rotation and found by a restore', async () => {
    const { wallet, id, own, log, setRule } = await webplusDid(preRotation);
    const others = group(2, [key(bob.did), key(carol.multikey)], 2);
    const { sentences, cautions } = await setRule(group(2, [key(await own(), 2), others]));
    expect(sentences.join()).toMatch(
      /need 2 points from \(the key \S+, worth 2; all of \(the key \S+; the key \S+\), worth 2\)/,
    );
    expect(cautions.join()).toContain('The others can change this DID without you');
    expect(cautions.join()).not.toContain('You cannot change');
    await wallet.change(id, ROTATE);
    expect(judgeMicroledger(await log()).updateRules).toEqual({
      atLeast: 2,
      of: [
        { ...leaf, weight: 2 },
        { all: [leaf, leaf], weight: 2 },
      ],
    });
    expect((await derivedBy(PHRASE, await log())).slice(0, 3)).toEqual([true, false, false]);

    await setRule(group(1, [key(await own())]));
    expect(judgeMicroledger(await log()).updateRules).toEqual(leaf);
  });

  test('that the user cannot meet alone say so, and then wait for a co-signer', async () => {
    const { wallet, id, own, log, setRule } = await webplusDid(preRotation);
    const friend = await newWallet(THIRD_PHRASE);
    const { did } = await friend.call('witness.create', { name: 'Wendy' });
    const { cautions } = await setRule(
      group(2, [key(await own()), group(1, [key(did), key(bob.did)])]),
    );
    expect(cautions.join()).toContain('You cannot change this DID alone');

    expect((await wallet.change(id, ROTATE)).cautions.join()).toContain(
      'meet the present update rules',
    );
    expect(judgeMicroledger(await log()).versionId).toBe(1);
    const request = { log: await wallet.call('draft.request', { id }) };
    const proof = await friend.call('witness.sign', request);
    await wallet.call('draft.addProofs', { id, file: JSON.stringify(proof) });
    expect(judgeMicroledger(await log())).toMatchObject({
      versionId: 2,
      updateRules: { all: [leaf, { any: [leaf, leaf] }] },
    });
  });
});

test.each([
  ['Nobody could meet', (own) => group(4, [key(own, 2), key(bob.did)])],
  ['Nobody could meet', (own) => group(1, [key(own), group(2, [key(bob.did)])])],
  ['anyone could change', (own) => group(0, [key(own)])],
  ['has no keys', (own) => group(1, [key(own), group(0, [])])],
  ['Give each weight', (own) => group(1, [key(own, 0), key(bob.did)])],
  ['Give each weight', (own) => group(1, [key(own, 1.5)])],
  ['twice in one group', (own) => group(2, [key(own), key(bob.did), key(bob.multikey)])],
  ['lock you out', () => group(1, [key(bob.did)])],
  ['private key', (own) => group(1, [key(own), key(bob.secretMultikey)])],
])('rules are refused: %s', async (words, ruleWith) => {
  const { own, setRule } = await webplusDid();
  await expect(setRule(ruleWith(await own()))).rejects.toThrow(words);
});

test('any rules give a review or a coded refusal', async () => {
  const { wallet, id, own } = await webplusDid();
  const sound = group(2, [key(await own(), 2), group(1, [key(bob.did), key(carol.did)])]);
  await fuzz(60, mutatedJson([sound]), async (rule) => {
    const edits = [{ type: 'setUpdateRules', rule }];
    const outcome = await wallet.call('change.review', { id, edits }).catch((error) => error);
    expect(outcome.code).not.toBe('internal');
  });
});

const RETIRE = { type: 'retire' };

test.each([
  ['did:webvh:1.0', false, []],
  ['did:webvh:1.0', true, []],
  ['did:webvh:0.5', true, null],
])(
  'a retired %s DID (pre-rotation %s) resolves, signs in and never changes',
  async (format, preRotation, none) => {
    const { wallet, host, id, did } = await publishedDid({ format, preRotation });
    if (preRotation) {
      expect((await wallet.change(id, RETIRE)).cautions.join()).toContain(
        'does not retire the DID yet',
      );
      expect(await wallet.get(id)).toMatchObject({ isRetired: false, custody: 'wallet' });
    }
    expect((await wallet.change(id, RETIRE)).cautions[0]).toContain('This cannot be undone');
    await wallet.call('host.publish', { id });
    const log = await wallet.log(id);
    expect(parseLog(log).at(-1).parameters).toEqual({ updateKeys: none });
    expect((await judge(log)).meta.deactivated).toBe(false);
    expect((await resolve(did, { fetch: host.fetch })).didDocument.id).toBe(did);
    expect(await checked(wallet, id)).toEqual(['live']);

    const restored = await restoredOn(host, did);
    await restored.answer(id, MINE);
    expect(await restored.get(id)).toMatchObject({ isRetired: true, custody: 'none' });
    const { signIn, expected } = await signInWith(restored, id);
    expect(await verifySignIn(signIn, { ...expected, fetch: host.fetch })).toMatchObject({ did });
    for (const edit of [ROTATE, { type: 'deactivate' }])
      await expect(wallet.change(id, edit)).rejects.toThrow('retired');
  },
);

test('retiring waits for witnesses, and can be discarded until then', async () => {
  const wallet = await newWallet();
  const id = await wallet.create({
    preRotation: false,
    witnessPolicy: { threshold: 1, witnesses: [alice.did] },
  });
  await wallet.witness(id, [alice]);
  await wallet.change(id, RETIRE);
  expect((await wallet.get(id)).isRetired).toBe(false);
  await wallet.call('draft.discard', { id });
  expect((await wallet.get(id)).custody).toBe('wallet');
});

test.each(['did:webplus', 'did:tdw:1'])('%s cannot be retired', async (format) => {
  const wallet = await newWallet();
  await expect(wallet.change(await wallet.create({ format }), RETIRE)).rejects.toThrow(
    'cannot be retired',
  );
});

const policy = { threshold: 3, witnesses: [alice.did, bob.did, carol.did], weights: [2, 1, 1] };

test("in 0.5, witnesses' weights count towards the threshold", async () => {
  const wallet = await newWallet();
  const id = await wallet.create({ format: 'did:webvh:0.5' });
  const { sentences } = await wallet.change(id, { type: 'setWitnesses', policy });
  expect(sentences).toContain('Requires a weight of 3 from 3 witnesses, weighted 2, 1, 1');
  await wallet.change(id, ROTATE);
  await wallet.witness(id, [alice]);
  expect((await wallet.get(id)).hasDraft).toBe(true);
  await wallet.witness(id, [bob]);
  const files = await wallet.files(id);
  expect(parseLog(files['did.jsonl'])[1].parameters.witness.witnesses[0]).toEqual({
    id: alice.did,
    weight: 2,
  });
  expect(
    await verifyHistory(files['did.jsonl'], { witnessFile: files['did-witness.json'] }),
  ).toMatchObject({ valid: true, versions: 3 });
});

test.each([
  ['did:webvh:1.0', policy, 'have no weights'],
  ['did:webvh:0.5', { ...policy, weights: [2, 1] }, 'each witness a weight'],
  ['did:webvh:0.5', { ...policy, weights: [3, 0, 1] }, 'each witness a weight'],
  ['did:webvh:0.5', { ...policy, threshold: 5 }, 'from 1 to 4'],
])('unsound weights are refused in %s', async (format, witnessPolicy, words) => {
  const wallet = await newWallet();
  await expect(wallet.create({ format, witnessPolicy })).rejects.toThrow(words);
  const edit = { type: 'setWitnesses', policy: witnessPolicy };
  await expect(wallet.change(await wallet.create({ format }), edit)).rejects.toThrow(words);
});
