// The bad day: from an entry that the owner did not write, to "Clear" or to the red end.
import { describe, expect, test } from 'vitest';
import { anchor, anchored } from '../../../support/anchored-did';
import { judge } from '../../../support/other-implementations/didwebvh-ts';
import { WRITABLE_FORMATS } from '../../../support/every-format';
import { bob } from '../../../support/forge';
import {
  checked,
  derivedBy,
  LOG,
  publishedDid,
  publishFrom,
  restoredOn,
  ROTATE,
} from '../../../support/hosted-did';
import { PAPER_PHRASE, PASSWORD, THIRD_PHRASE } from '../../../support/secrets';
import { signAs } from '../../../support/signing';
import { MINE, NOT_MINE, TestWallet } from '../../../support/test-wallet';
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

const password = PASSWORD;
const served = async (host) => (await judge(host.files.get(LOG))).doc;
const wordsOf = ({ effects }) => effects.map(({ words }) => words);
const outsideKey = (use) => ({
  type: 'addOutsideKey',
  publicKey: bob.did,
  relationships: [use],
  name: 'evil',
});
const ALL_STEPS = ['secure-host', 'new-phrase', 'repair', 'publish'];

describe('a thief who takes control', () => {
  test.each([
    [
      'moves the update key to paper',
      TO_PAPER,
      'Someone else can now change this DID, and you cannot.',
    ],
    [
      'deactivates it',
      { type: 'deactivate' },
      'The DID is deactivated for good, and nobody can change it again.',
    ],
    [
      'moves it away, and ties it there',
      [{ type: 'move', address: 'thief.example' }, { type: 'endPortability' }],
      'Someone else can now change this DID, and you cannot.',
    ],
  ])('and %s is named first, and the DID stays red', async (_, edits, gravest) => {
    const { host, wallet, thief, id } = await robbed([]);
    for (const edit of [edits].flat()) await thief.change(id, edit);
    host.files.set(LOG, await thief.log(id));
    const shown = await disown(wallet, id);
    expect(shown.effects[0]).toEqual({ words: gravest, isGrave: true });
    expect(shown.ifNotMine).toContain('cannot be won back');

    await wallet.call('host.check', { id });
    await expose(wallet);
    expect(await shownOf(wallet, id)).toEqual(['taken', 'taken']);
    expect(await exposureOf(wallet, id)).toMatchObject({ edits: [], uncertainKeys: [] });
    const { choices } = await wallet.call('sign.preview', { file: '{}', form: 'jwt' });
    expect(choices[0].danger).toContain('Someone else controls this DID');
    host.files.delete(LOG);
    expect((await checked(wallet, id))[0]).toBe('taken');
  });

  test('through witnesses of their own has it too', async () => {
    const { host, wallet, thief, id } = await robbed([]);
    await thief.change(id, {
      type: 'setWitnesses',
      policy: { threshold: 1, witnesses: [bob.did] },
    });
    await thief.witness(id, [bob]);
    await publishFrom(thief, id);
    await disown(wallet, id);
    expect(await wallet.log(id)).toBe(host.files.get(LOG));
    expect(await shownOf(wallet, id)).toEqual(['taken', 'taken']);
  });

  test("leaves a successor with a new phrase, the owner's services and nothing of the thief's", async () => {
    const { wallet, id, did } = await publishedDid();
    await wallet.change(id, { ...SERVICE, name: 'home', endpoint: 'https://alice.example' });
    await publishFrom(wallet, id);
    const thief = await wallet.clone();
    await thief.change(id, [SERVICE, outsideKey('authentication'), TO_PAPER]);
    await publishFrom(thief, id);
    await disown(wallet, id);

    const succeed = () => wallet.create({ address: 'next.example', succeeds: id });
    await expect(succeed()).rejects.toThrow('Make a new phrase first');
    await expose(wallet);
    const log = await wallet.log(await succeed());
    expect(await derivedBy(THIRD_PHRASE, log)).toEqual([true, true, true]);
    expect((await judge(log)).doc.service).toContainEqual(
      expect.objectContaining({ serviceEndpoint: 'https://alice.example' }),
    );
    for (const text of ['thief.example', bob.multikey, did]) expect(log).not.toContain(text);
  });

  test("with the owner's own paper is undone, once that paper is typed", async () => {
    const paper = { paperPhrase: PAPER_PHRASE };
    const { host, wallet, thief, id } = await robbed([], paper);
    await thief.change(id, SERVICE, paper);
    await publishFrom(thief, id);
    await disown(wallet, id);
    expect((await wallet.get(id)).status).toBe('taken');

    await wallet.call('import.add', {
      name: 'A',
      source: { kind: 'wallet', id },
      phrase: PAPER_PHRASE,
    });
    expect(await followSteps(wallet, id, paper)).toEqual(['secure-host', 'repair', 'publish']);
    expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
    expect(await derivedBy(PAPER_PHRASE, host.files.get(LOG))).not.toContain(true);
  });
});

describe('"Not mine"', () => {
  test.each([
    ['a service', () => SERVICE],
    ['a sign-in key', () => outsideKey('authentication')],
    ['an update key', () => ({ type: 'addUpdateKey', publicKey: bob.did })],
    [
      'a key from the stolen phrase',
      () => ({ type: 'addKey', keyType: 'P-256', relationships: ['capabilityDelegation'] }),
    ],
    ['a rotation', () => ROTATE],
    ['the removal of every key', ({ keys }) => keys.map(({ id }) => ({ type: 'removeKey', id }))],
    ['a twin', () => ({ type: 'setTwin', on: true })],
    ['a move', () => ({ type: 'move', address: 'thief.example' })],
    [
      'settings',
      () => [
        { type: 'setWatchers', watchers: ['did:example:thief'] },
        { type: 'setTtl', seconds: 999_999 },
        { type: 'setPreRotation', on: false },
      ],
    ],
    [
      'a controller, and another key under our id',
      ({ document, versionId, keys }) => ({
        type: 'replaceDocument',
        editedFrom: versionId,
        json: JSON.stringify({ ...document, controller: 'did:example:thief' }).replace(
          keys[0].publicKey,
          bob.multikey,
        ),
      }),
    ],
  ])('undoes %s, and leaves the DID as it was but for its keys', async (_, editsFor) => {
    const { host, wallet, thief, id, ...before } = await robbed([]);
    await thief.change(id, editsFor(before));
    for (const { path, content } of await thief.call('identity.export', { id }))
      host.files.set(`https://example.com/${path.join('/')}`, content);
    await disown(wallet, id);
    expect(await shownOf(wallet, id)).toEqual(['at-risk', 'exposed']);

    expect(new Set(await followSteps(wallet, id))).toEqual(new Set(ALL_STEPS));
    expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
    const after = await wallet.get(id);
    const shapeOf = ({ did, services, aliases, keys, control, document }) => ({
      did,
      services,
      aliases,
      members: Object.keys(document).sort(),
      uses: keys.map(({ relationships }) => relationships).sort(),
      control: { ...control, updateKeys: 1, commitments: control.commitments.length },
    });
    expect(shapeOf(after)).toEqual(shapeOf(before));
    expect([...host.files.keys()]).toEqual([LOG]);
    expect(await derivedBy(THIRD_PHRASE, host.files.get(LOG))).toEqual([true, true, true]);
    expect((await served(host)).id).toBe(before.did);
  });

  test.each(WRITABLE_FORMATS.filter((format) => format !== 'sidetree'))(
    'leads a %s DID to "Clear"',
    async (format) => {
      const { wallet, id } = await robbed([ROTATE], { format, preRotation: false });
      await disown(wallet, id);
      expect(await followSteps(wallet, id)).toEqual(ALL_STEPS);
      expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
      await signAs(wallet, id);
    },
  );

  test('overrides a thief on a ledger with the recovery key', async () => {
    const { node, wallet, id, shortDid, apply } = await anchored();
    await apply(await wallet.clone(), SERVICE);
    expect((await disown(wallet, id)).ifNotMine).toContain('recovery key');
    const publish = () => anchor(wallet, id, node);
    expect(await followSteps(wallet, id, { actions: { publish } })).toEqual([
      'new-phrase',
      'repair',
      'publish',
    ]);
    expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
    expect((await node.resolve(shortDid)).didDocument.service).toBeUndefined();
  });

  test("is not clear while the thief's service is there, unless it is knowingly kept", async () => {
    const { host, wallet, id } = await robbed([[SERVICE, outsideKey('assertionMethod')]]);
    await disown(wallet, id);
    await wallet.call('exposure.hostSecured', { id });
    await expose(wallet);
    await wallet.change(id, ROTATE);
    await publishFrom(wallet, id);
    expect(await shownOf(wallet, id)).toEqual(['at-risk', 'exposed']);

    const {
      leftovers: [key, service],
      uncertainKeys,
    } = await exposureOf(wallet, id);
    expect([key.canKeep, service.words, uncertainKeys]).toEqual([
      false,
      expect.stringContaining('thief.example'),
      [],
    ]);
    for (const mark of [key.mark, bob.multikey])
      await expect(wallet.call('exposure.keep', { id, mark })).rejects.toMatchObject({
        code: 'stale_change',
      });
    await wallet.call('exposure.keep', { id, mark: service.mark });
    await followSteps(wallet, id);
    expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
    expect(JSON.stringify(await served(host))).toMatch(/^(?!.*#evil).*thief\.example/);
  });

  test('stays red until the host has the repair, and after that ordinary changes are ordinary', async () => {
    const { wallet, id } = await robbed([SERVICE]);
    await disown(wallet, id);
    await followSteps(wallet, id, { actions: { publish: undefined } });
    expect(await shownOf(wallet, id)).toEqual(['at-risk', 'unpublished']);
    await publishFrom(wallet, id);

    await wallet.change(id, SERVICE);
    expect(await shownOf(wallet, id)).toEqual(['ready', 'clear']);
    await publishFrom(wallet, id);
    expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
  });

  test('keeps published history against a fork, and asks again if the fork comes back', async () => {
    const { host, wallet, thief, id } = await robbed([]);
    await thief.change(id, TO_PAPER);
    await wallet.change(id, ROTATE);
    await publishFrom(wallet, id);
    const own = host.files.get(LOG);
    const forked = await thief.log(id);
    host.files.set(LOG, forked);

    expect(wordsOf(await disown(wallet, id))).toContain(
      'Published history was rewritten, from entry 2 on.',
    );
    await followSteps(wallet, id);
    expect(await shownOf(wallet, id)).toEqual(['live', 'clear']);
    expect(host.files.get(LOG).startsWith(own)).toBe(true);

    host.files.set(LOG, forked);
    await disown(wallet, id);
    expect(await followSteps(wallet, id)).toEqual(['secure-host', 'publish']);
  });

  test("in a second browser tells the thief's entry from the owner's repair", async () => {
    const { wallet, thief, id } = await robbed([]);
    const second = await wallet.clone();
    await thief.change(id, SERVICE);
    await publishFrom(thief, id);
    await disown(wallet, id);
    await followSteps(wallet, id);

    await disown(second, id, { ...NOT_MINE, except: [(await wallet.get(id)).versionId] });
    expect(await followSteps(second, id)).toEqual(['secure-host', 'new-phrase']);
    expect(await shownOf(second, id)).toEqual(['live', 'clear']);
  });

  test('can be said of an entry that came with a restore', async () => {
    const { host, id, did } = await robbed([SERVICE]);
    const wallet = await restoredOn(host, did);
    const { notSignedHere } = await wallet.call('identity.timeline', { id, limit: 9 });
    await wallet.call('entry.disown', { id, versionId: notSignedHere[0] });
    expect(await followSteps(wallet, id)).toEqual(ALL_STEPS);
    expect(JSON.stringify(await served(host))).not.toContain('thief.example');
  });

  test('goes with a backup, as does a question that is still open', async () => {
    const { host, wallet, id } = await robbed([SERVICE]);
    const restored = async () => {
      const fresh = Object.assign(new TestWallet(), { fetch: host.fetch });
      await fresh.call('backup.restore', {
        password,
        file: await wallet.call('backup.create', { password }),
      });
      return fresh.get(id);
    };
    await wallet.call('host.check', { id });
    expect(await restored()).toMatchObject({ next: 'answer' });
    await wallet.answer(id, NOT_MINE);
    expect(await restored()).toMatchObject({ status: 'at-risk', next: 'secure-host' });
  });
});

describe('an entry from elsewhere', () => {
  test.each([
    ['a review', (wallet, id) => wallet.call('change.review', { id, edits: [ROTATE] })],
    ['a mistyped review', (wallet, id) => wallet.change(id, { type: 'removeKey', id: '#typo' })],
    ['a publish', (wallet, id) => publishFrom(wallet, id)],
    ['a download', (wallet, id) => wallet.call('identity.export', { id })],
    [
      'an import',
      (wallet, _, did) => wallet.call('import.add', { name: 'A', source: { kind: 'did', did } }),
    ],
  ])('is not adopted by %s, and waits though the host hides it again', async (_, look) => {
    const { host, wallet, id, did } = await robbed([SERVICE]);
    const own = await wallet.log(id);
    await look(wallet, id, did).catch(({ code }) => expect(code).toBe('history_conflict'));
    host.files.set(LOG, own);
    expect((await checked(wallet, id))[0]).toBe('host-ahead');
    expect(await wallet.log(id)).toBe(own);
    expect((await wallet.call('elsewhere.get', { id })).entries[0].sentences.join()).toContain(
      'thief.example',
    );
    await expect(wallet.change(id, ROTATE)).rejects.toThrow('whether they were yours');
  });

  test('is not answered by what was shown before more came', async () => {
    const { wallet, thief, id } = await robbed([ROTATE]);
    await wallet.call('host.check', { id });
    const { digest, evidence } = await wallet.call('elsewhere.get', { id });
    expect(evidence[0]).toMatch(/from your recovery phrase.*a thief who has the phrase/);
    await thief.change(id, TO_PAPER);
    await publishFrom(thief, id);
    await wallet.call('host.check', { id });
    await expect(
      wallet.call('elsewhere.answer', { id, digest, answer: MINE }),
    ).rejects.toMatchObject({ code: 'stale_change' });
  });

  test('that revoked the signing key stops a signature', async () => {
    const { wallet, id, keys } = await publishedDid();
    await wallet.change(id, { type: 'setTtl', seconds: 60 });
    const other = await wallet.clone();
    await wallet.call('identity.export', { id });
    await other.change(id, { type: 'replaceKey', id: keys[1].id });
    await publishFrom(other, id);
    await expect(signAs(wallet, id)).rejects.toThrow('leave it no key to sign with');
  });

  test('that was found while signing is said before anything is signed', async () => {
    const { wallet, id } = await publishedDid();
    await wallet.change(id, { type: 'setTtl', seconds: 60 });
    const other = await wallet.clone();
    await wallet.call('identity.export', { id });
    await other.change(id, SERVICE);
    await publishFrom(other, id);
    await expect(signAs(wallet, id)).rejects.toThrow('Nothing was signed');
    expect(await signAs(wallet, id)).toMatch(/^ey/);
  });
});

test('a long list shows an exposure at once', async () => {
  const { wallet, id } = await publishedDid();
  for (let n = 0; n < 20; n++) await wallet.create({ name: `Z ${n}`, address: `example.com/${n}` });
  expect(await shownOf(wallet, id)).toEqual(['live', null]);
  await expose(wallet);
  expect(await shownOf(wallet, id)).toEqual(['at-risk', 'exposed']);
});
