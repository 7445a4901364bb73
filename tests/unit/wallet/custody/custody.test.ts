import { describe, expect, test } from 'vitest';
import { judge } from '../../../support/other-implementations/didwebvh-ts';
import { alice, bob, carol, dave, documentKeys, forgeLog } from '../../../support/forge';
import { PAPER_PHRASE, PASSWORD, PHRASE, THIRD_PHRASE } from '../../../support/secrets';
import { MINE, newWallet } from '../../../support/test-wallet';

const ROTATE = { type: 'rotateKeys' };
const onPaper = { paperPhrase: PAPER_PHRASE };

async function restored(log, phrase = PHRASE, extra = {}) {
  const wallet = await newWallet(phrase);
  wallet.time += 100_000;
  return {
    wallet,
    ...(await wallet.call('import.add', { name: 'Again', source: { kind: 'log', log }, ...extra })),
  };
}

test.each([true, false])(
  'the phrase and the log bring back every key (pre-rotation: %s)',
  async (preRotation) => {
    const original = await newWallet();
    const id = await original.create({ preRotation });
    const add = (keyType, use) => ({ type: 'addKey', keyType, relationships: [use] });
    await original.change(id, [
      { type: 'addOutsideKey', publicKey: dave.did, relationships: [] },
      add('Ed25519', 'authentication'),
      add('P-256', 'authentication'),
    ]);
    await original.change(id, ROTATE);
    await original.change(id, [
      add('X25519', 'keyAgreement'),
      { type: 'move', address: 'new.example' },
    ]);
    await original.change(id, { type: 'setPreRotation', on: !preRotation });

    const { wallet } = await restored(await original.log(id));
    expect((await wallet.get(id)).keys.map(({ isHeld }) => isHeld)).toEqual([
      true,
      true,
      false,
      true,
      true,
      true,
      true,
    ]);
    await wallet.change(id, ROTATE);
    expect((await judge(await wallet.log(id))).meta.versionId).toMatch(/^6-/);
  },
);

describe.each([true, false])('paper keys (pre-rotation: %s)', (preRotation) => {
  test('the vault alone cannot make the next entry, at creation or later', async () => {
    const wallet = await newWallet();
    const [born, moved] = [
      await wallet.create({ preRotation, ...onPaper }),
      await wallet.create({ preRotation }),
    ];
    await wallet.change(moved, { type: 'setPaperPhrase', phrase: PAPER_PHRASE });
    for (const id of [born, moved]) {
      await wallet.change(id, { type: 'addAlias', alias: 'did:example:a' }, onPaper);
      for (const typed of [{}, { paperPhrase: THIRD_PHRASE }]) {
        await expect(wallet.change(id, ROTATE, typed)).rejects.toMatchObject({
          code: 'key_not_held',
        });
      }
      // Nor can a thief who takes the phrase out of the vault.
      const { wallet: thief } = await restored(await wallet.log(id));
      if (id === moved) await thief.answer(id, MINE);
      expect((await thief.get(id)).custody).toBe('none');
    }
    expect(await wallet.decrypted()).not.toContain('acoustic');
  });

  test('they change to a fresh phrase, and back', async () => {
    const wallet = await newWallet();
    const id = await wallet.create({ preRotation, ...onPaper });
    await wallet.change(id, { type: 'setPaperPhrase', phrase: THIRD_PHRASE }, onPaper);
    await expect(wallet.change(id, ROTATE, onPaper)).rejects.toMatchObject({
      code: 'key_not_held',
    });
    await wallet.change(
      id,
      { type: 'setPaperPhrase', phrase: null },
      { paperPhrase: THIRD_PHRASE },
    );
    await wallet.change(id, ROTATE);
    await judge(await wallet.log(id));
  });
});

test('after an exposure, the old phrase derives no key that is in use, and the new one derives all', async () => {
  const wallet = await newWallet();
  const ids = [
    await wallet.create(),
    await wallet.create({ preRotation: false }),
    await wallet.create(onPaper),
  ];
  const borrowed = (await wallet.get(ids[0])).keys[0].publicKey;
  await wallet.change(ids[1], [
    { type: 'addOutsideKey', publicKey: borrowed, relationships: ['authentication'] },
    { type: 'addUpdateKey', publicKey: borrowed },
  ]);
  await wallet.call('exposure.begin', { password: PASSWORD, phrase: THIRD_PHRASE });
  expect((await wallet.call('wallet.health')).exposedDids).toBe(3);

  // The lender goes first, after which its standing no longer has the borrowed key.
  for (const id of ids) {
    const { edits } = (await wallet.call('exposure.get')).dids.find(
      ({ identity }) => identity.id === id,
    );
    await wallet.change(id, edits, id === ids[2] ? onPaper : {});
  }
  expect((await wallet.call('exposure.get')).dids).toMatchObject(
    ids.map(() => ({ state: 'unpublished', edits: [] })),
  );
  for (const id of ids) {
    const source = { kind: 'log', log: await wallet.log(id) };
    const sourcesFor = async (phrase) =>
      new Set(
        (await (await newWallet(phrase)).call('import.preview', { source })).keys.map(
          (key) => key.source,
        ),
      );
    expect(await sourcesFor(PHRASE)).toEqual(new Set([null]));
    expect(await sourcesFor(THIRD_PHRASE)).toEqual(
      new Set(id === ids[2] ? [null, 'phrase'] : ['phrase']),
    );
  }
});

describe('a DID from another tool', () => {
  const log = forgeLog([
    {
      parameters: { nextKeyHashes: [bob.hash] },
      state: documentKeys({ key: [carol, 'authentication'] }),
    },
  ]);

  test('is watch-only until its keys are added, and then rotates onto the phrase', async () => {
    const { wallet, id } = await restored(log);
    await expect(wallet.change(id, ROTATE)).rejects.toMatchObject({ code: 'key_not_held' });
    const request = {
      source: { kind: 'wallet', id },
      keys: [alice, bob, carol].map((key) => key.secretMultikey).join('\n'),
    };
    expect(await wallet.call('import.preview', request)).toMatchObject({
      custody: 'wallet',
      keys: [{ source: 'imported' }, { source: 'imported' }],
      unmatched: [alice.multikey],
    });
    await wallet.call('import.add', { ...request, name: 'Ignored' });
    expect((await wallet.call('wallet.health')).unsaved).toEqual(['2 imported keys']);

    await wallet.change(id, ROTATE);
    const again = await restored(await wallet.log(id));
    expect(await again.wallet.get(id)).toMatchObject({
      custody: 'wallet',
      keys: [{ isHeld: true }],
    });
  });

  test('can leave again: an exported key needs the password, and controls the DID', async () => {
    const wallet = await newWallet();
    const id = await wallet.create();
    const request = { id, key: (await wallet.get(id)).updateKeys[0].key };
    await expect(
      wallet.call('key.export', { ...request, password: 'wrong' }),
    ).rejects.toMatchObject({ code: 'wrong_password' });
    const { privateKeyJwk } = await wallet.call('key.export', { ...request, password: PASSWORD });
    const other = await restored(await wallet.log(id), THIRD_PHRASE, {
      keys: JSON.stringify(privateKeyJwk),
    });
    await other.wallet.change(id, ROTATE);
    await judge(await other.wallet.log(id));
  });
});

test('importing an older log does not shorten the history', async () => {
  const wallet = await newWallet();
  const id = await wallet.create();
  const log = await wallet.log(id);
  await wallet.change(id, ROTATE);
  await wallet.call('import.add', { name: 'Old', source: { kind: 'log', log } });
  expect(await wallet.get(id)).toMatchObject({ entries: 2, name: 'Alice', custody: 'wallet' });
});

test('only the new password opens the wallet after a change', async () => {
  const wallet = await newWallet();
  await wallet.call('wallet.changePassword', {
    password: PASSWORD,
    newPassword: 'another password',
  });
  await wallet.call('wallet.lock');
  await expect(wallet.call('wallet.unlock', { password: PASSWORD })).rejects.toMatchObject({
    code: 'wrong_password',
  });
  await wallet.call('wallet.unlock', { password: 'another password' });
  expect(await wallet.call('phrase.reveal', { password: 'another password' })).toEqual([
    { phrase: PHRASE, status: 'main' },
  ]);
});
