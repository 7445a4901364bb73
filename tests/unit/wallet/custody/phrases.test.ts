import { describe, expect, test } from 'vitest';
import { anchored, onNode } from '../../../support/anchored-did';
import { forgeLog } from '../../../support/forge';
import {
  browserOn,
  derivedBy,
  publishedDid,
  publishFrom,
  ROTATE,
} from '../../../support/hosted-did';
import { PAPER_PHRASE, PASSWORD, PHRASE, THIRD_PHRASE } from '../../../support/secrets';

const password = PASSWORD;
const ALL = [true, true, true];
const NONE = [false, false, false];
const statuses = async (wallet) =>
  Object.fromEntries(
    (await wallet.call('phrase.reveal', { password })).map(({ phrase, status }) => [
      phrase,
      status,
    ]),
  );
const named = async (wallet, status) => ({
  password,
  ...(await wallet.call('phrases.list')).find((each) => each.status === status),
});

/** One browser has gone through the exposure flow. The other has only caught up with the host. */
async function afterExposureElsewhere(options = {}, paper = {}) {
  const { host, wallet: first, id } = await publishedDid(options);
  const second = await first.clone();
  await first.call('exposure.begin', { password, phrase: THIRD_PHRASE });
  await first.change(id, (await first.call('exposure.get')).dids[0].edits, paper);
  await publishFrom(first, id);
  await second.catchUp(id);
  return { host, first, second, id };
}

test("a DID from another wallet's backup rotates onto this wallet's phrase", async () => {
  const { host, wallet: other, id } = await publishedDid();
  const wallet = await browserOn(host, THIRD_PHRASE);
  await wallet.call('backup.restore', {
    file: await other.call('backup.create', { password }),
    password,
  });
  const { sentences } = await wallet.change(id, ROTATE);
  expect(await derivedBy(THIRD_PHRASE, await wallet.log(id))).toEqual([...ALL, false]);
  expect((await wallet.get(id)).keys.at(-1)).toMatchObject({ isRetired: true });
  expect(sentences).toContain('Takes its new keys from your main recovery phrase');
});

describe('the second browser, after an exposure in the first', () => {
  test('adopts the new phrase as its main one, and marks the old as exposed', async () => {
    const { second, id } = await afterExposureElsewhere();
    await second.call('phrase.add', { password, phrase: THIRD_PHRASE });
    expect((await second.get(id)).custody).toBe('wallet');
    await expect(
      second.call('phrase.markExposed', await named(second, 'main')),
    ).rejects.toMatchObject({ code: 'invalid_request' });
    await second.call('phrase.setMain', await named(second, 'other'));
    await second.call('phrase.markExposed', await named(second, 'other'));
    expect(await statuses(second)).toEqual({ [THIRD_PHRASE]: 'main', [PHRASE]: 'exposed' });
    await expect(
      second.call('phrase.setMain', await named(second, 'exposed')),
    ).rejects.toMatchObject({ code: 'invalid_phrase' });
    await second.change(id, ROTATE);
    expect(await derivedBy(THIRD_PHRASE, await second.log(id))).not.toContain(false);
  });

  test('can go through the flow with the same new phrase', async () => {
    const { second } = await afterExposureElsewhere();
    await second.call('exposure.begin', { password, phrase: THIRD_PHRASE });
    expect(await statuses(second)).toEqual({ [THIRD_PHRASE]: 'main', [PHRASE]: 'exposed' });
    expect((await second.call('exposure.get')).dids).toMatchObject([{ state: 'clear' }]);
  });

  test("learns of it from the first one's backup", async () => {
    const { first, second } = await afterExposureElsewhere();
    await second.call('backup.restore', {
      file: await first.call('backup.create', { password }),
      password,
    });
    expect(await statuses(second)).toEqual({ [THIRD_PHRASE]: 'main', [PHRASE]: 'exposed' });
  });

  test.each([
    ['with the new phrase typed as if it were paper', {}, { paperPhrase: THIRD_PHRASE }],
    [
      'whose update keys are on paper',
      { paperPhrase: PAPER_PHRASE },
      { paperPhrase: PAPER_PHRASE },
    ],
  ])('is asked before a DID %s goes back to the old phrase', async (_, onPaper, typed) => {
    const { second, id } = await afterExposureElsewhere(onPaper, onPaper);
    const addKey = { type: 'addKey', keyType: 'Ed25519', relationships: ['authentication'] };
    await expect(second.change(id, addKey, typed)).rejects.toMatchObject({ code: 'left_phrase' });
    await second.change(id, { type: 'setTtl', seconds: 5 }, typed);
    expect(await derivedBy(PHRASE, await second.log(id))).toEqual(NONE);
    await second.change(id, addKey, { ...typed, despite: ['left_phrase'] });
    expect(await derivedBy(PHRASE, await second.log(id))).toEqual([...NONE, true]);
  });

  test('leaves the DID on the new phrase while the old is its main one, and says so', async () => {
    const { second, id } = await afterExposureElsewhere();
    await second.call('phrase.add', { password, phrase: THIRD_PHRASE });
    expect((await second.change(id, ROTATE)).cautions.join()).toContain('has left your main');
    expect(await derivedBy(PHRASE, await second.log(id))).not.toContain(true);
    await expect(second.change(id, { type: 'setPaperPhrase', phrase: null })).rejects.toMatchObject(
      { code: 'left_phrase' },
    );
  });

  test('is not told to make an exposed phrase its main one, and its advice works', async () => {
    const { second, id } = await afterExposureElsewhere();
    await second.call('phrase.add', { password, phrase: THIRD_PHRASE });
    await second.call('phrase.markExposed', await named(second, 'other'));
    await expect(second.change(id, ROTATE)).rejects.toThrow('under "My keys were exposed"');
    await second.call('exposure.begin', { password, phrase: PAPER_PHRASE });
    await second.change(id, ROTATE);
    expect((await derivedBy(PAPER_PHRASE, await second.log(id))).at(-1)).toBe(true);
  });
});

test('a paper phrase is not stored unasked', async () => {
  const { wallet } = await publishedDid({ paperPhrase: PAPER_PHRASE });
  for (const operation of ['phrase.add', 'exposure.begin']) {
    await expect(wallet.call(operation, { password, phrase: PAPER_PHRASE })).rejects.toMatchObject({
      code: 'paper_phrase',
    });
  }
});

async function withNewMain(wallet) {
  await wallet.call('phrase.add', { password, phrase: THIRD_PHRASE });
  await wallet.call('phrase.setMain', await named(wallet, 'other'));
}
const usersOf = async (wallet, status) => (await named(wallet, status)).usedBy;

test('a Sidetree DID that is on its way to the main phrase is not sent back by its recovery key', async () => {
  const { wallet, apply } = await anchored();
  await withNewMain(wallet);
  await apply(wallet, ROTATE);
  await apply(wallet, { type: 'recover' });
  expect([await usersOf(wallet, 'main'), await usersOf(wallet, 'other')]).toEqual([['Alice'], []]);
});

test('nor is a DID by the keys that it had committed to', async () => {
  const { wallet, id } = await publishedDid({ format: 'did:tdw:1' });
  await withNewMain(wallet);
  for (let round = 0; round < 3; round++) await wallet.change(id, ROTATE);
  expect(await usersOf(wallet, 'other')).toEqual([]);
});

test('a Sidetree DID whose past a node does not show stays on the phrase that it has', async () => {
  const { node, wallet, id, shortDid, apply } = await anchored();
  await wallet.call('exposure.begin', { password, phrase: THIRD_PHRASE });
  await apply(wallet, (await wallet.call('exposure.get')).dids[0].edits);
  const second = await onNode(node);
  await second.call('phrase.add', { password, phrase: THIRD_PHRASE });
  await second.call('import.add', { name: 'Again', source: { kind: 'did', did: shortDid } });
  await second.change(id, ROTATE);
  expect(await usersOf(second, 'main')).toEqual([]);
});

test('a phrase that is kept while importing one DID opens the others too', async () => {
  const { second, id } = await afterExposureElsewhere();
  const source = { kind: 'log', log: forgeLog([{}]) };
  await second.call('import.add', { name: 'B', source, phrase: THIRD_PHRASE, keepPhrase: true });
  expect((await second.get(id)).custody).toBe('wallet');
  await expect(
    second.call('exposure.begin', { password, phrase: THIRD_PHRASE }),
  ).rejects.toMatchObject({ code: 'invalid_phrase' });
});
