// Sequences of ordinary events that could cost someone their DID.
import { expect, test, vi } from 'vitest';
import { judge, parseLog } from '../../support/other-implementations/didwebvh-ts';
import { alice, asLog, bob, documentKeys, forgeEntries, forgeLog } from '../../support/forge';
import { fullWallet, requestFromPage } from '../../support/full-wallet';
import { setClock } from '../../support/hosted-did';
import { memoryHost } from '../../support/servers/memory-host';
import { PAPER_PHRASE, PASSWORD, THIRD_PHRASE } from '../../support/secrets';
import { MINE, newWallet, TestWallet } from '../../support/test-wallet';

const LOG = 'https://example.com/.well-known/did.jsonl';
const ROTATE = { type: 'rotateKeys' };
const password = PASSWORD;
const backUp = (wallet) => wallet.call('backup.create', { password });
const expose = (wallet) => wallet.call('exposure.begin', { password, phrase: THIRD_PHRASE });
const importLog = (wallet, log, extra = {}) =>
  wallet.call('import.add', { name: 'Again', source: { kind: 'log', log }, ...extra });

async function hosted() {
  const host = memoryHost();
  const wallet = Object.assign(await newWallet(), { fetch: host.fetch });
  const id = await wallet.create();
  await wallet.call('uploads.set', { id, url: 'https://example.com', username: '', password: '' });
  return { host, wallet, id, publish: (by = wallet) => by.call('host.publish', { id }) };
}

async function fromBackup(file, { fetch, time }) {
  const wallet = Object.assign(new TestWallet(), { fetch, time: time + 60_000 });
  await wallet.call('backup.restore', { file, password });
  return wallet;
}

async function damage(wallet, prefix) {
  const [put] = (await wallet.rows()).findLast(([key]) => key.startsWith(prefix));
  await wallet.write({ put, value: new Uint8Array(40) });
}

test('nothing is uploaded over a log that the host failed to show', async () => {
  const { host, publish } = await hosted();
  host.files.set(LOG, () => new Response('', { status: 503 }));
  await expect(publish()).rejects.toThrow('Nothing was uploaded');
  expect(host.requests.map(({ method }) => method)).not.toContain('PUT');
});

test('a slow upload does not put an older log over a newer', async () => {
  const { host, wallet, id, publish } = await hosted();
  let resume;
  wallet.fetch = async (url, init) => {
    if (init.method === 'PUT' && !resume) await new Promise((resolve) => (resume = resolve));
    return host.fetch(url, init);
  };
  const slow = publish().catch(() => {});
  await vi.waitFor(() => expect(resume).toBeDefined());
  await wallet.change(id, ROTATE);
  const fast = publish();
  setTimeout(resume, 200);
  await Promise.all([slow, fast]);
  expect(parseLog(host.files.get(LOG))).toHaveLength(2);
});

test('a backup from before the first download still asks the host before a change', async () => {
  const { wallet, id, publish } = await hosted();
  const file = await backUp(wallet);
  await wallet.change(id, ROTATE);
  await publish();
  const restored = await fromBackup(file, wallet);
  await expect(restored.change(id, ROTATE)).rejects.toMatchObject({ code: 'history_conflict' });
  await restored.answer(id, MINE);
  await restored.change(id, ROTATE);
  expect(await restored.log(id)).toContain(await wallet.log(id));
});

test('catching up follows a move to an address that is further ahead', async () => {
  const { host, wallet, id, publish } = await hosted();
  await publish();
  const other = await wallet.clone();
  await other.change(id, { type: 'move', address: 'new.example' });
  host.files.set(LOG, await other.log(id));
  await other.change(id, ROTATE);
  host.files.set(LOG.replace('example.com', 'new.example'), await other.log(id));
  await wallet.catchUp(id);
  await expect(wallet.change(id, ROTATE)).rejects.toMatchObject({ code: 'history_conflict' });
  await wallet.answer(id, MINE);
  await wallet.change(id, ROTATE);
  expect(await wallet.log(id)).toContain(await other.log(id));
});

test('an entry signed under a fast clock never leaves the wallet, and can be dropped', async () => {
  const { wallet, id, publish } = await hosted();
  await publish();
  wallet.time += 10 * 60_000;
  await wallet.change(id, ROTATE);
  await setClock(wallet, wallet.time - 10 * 60_000);
  await expect(publish()).rejects.toMatchObject({ code: 'time_in_future' });
  await expect(wallet.log(id)).rejects.toMatchObject({ code: 'time_in_future' });
  await wallet.call('dates.discard', { id, versionId: (await wallet.get(id)).versionId });
  await wallet.change(id, ROTATE);
  await judge(await wallet.log(id));
});

test('an exposure on a new computer covers paper DIDs, witness keys, and keys from an older backup', async () => {
  const { wallet: stolen, ids } = await fullWallet();
  const [{ did: witness }] = (await stolen.call('witnesses.list')).witnesses;
  const wallet = await newWallet();
  await importLog(wallet, await stolen.log(ids.paper));
  await wallet.create({ witnessPolicy: { threshold: 1, witnesses: [witness] } });
  await expose(wallet);
  expect((await wallet.call('exposure.get')).witnesses).toEqual([witness]);
  await wallet.call('backup.restore', { file: await backUp(stolen), password });
  const exposed = (await wallet.call('exposure.get')).dids
    .filter(({ edits }) => edits.length > 0)
    .map(({ identity }) => identity.id);
  expect(exposed).toEqual(expect.arrayContaining([ids.paper, ids.imported]));
});

test('until its keys are replaced, removing a DID warns that the new phrase cannot bring it back', async () => {
  const { wallet, id, publish } = await hosted();
  await publish();
  await expose(wallet);
  expect(await wallet.call('identity.losses', { id })).toContain(
    '1 DID with keys from another phrase',
  );
  await wallet.change(id, ROTATE);
  expect(await wallet.call('identity.losses', { id })).not.toContain(
    '1 DID with keys from another phrase',
  );
});

test('an old backup does not lead a DID back to its exposed phrase', async () => {
  const { wallet, id } = await hosted();
  const file = await backUp(wallet);
  await expose(wallet);
  await wallet.change(id, ROTATE);
  const restored = await fromBackup(file, wallet);
  await importLog(restored, await wallet.log(id), { phrase: THIRD_PHRASE, keepPhrase: true });
  await restored.answer(id, MINE);
  await restored.change(id, ROTATE);
  const thief = Object.assign(await newWallet(), { time: restored.time });
  const { keys } = await thief.call('import.preview', {
    source: { kind: 'log', log: await restored.log(id) },
  });
  expect(keys.filter(({ source }) => source)).toEqual([]);
});

test("a witness's memory survives damage to its copy, an older backup, and respelled entries", async () => {
  const { wallet, witnessedLog } = await fullWallet();
  const sign = (by, log) => by.call('witness.sign', { log });
  const [older, respelling] = [await backUp(wallet), await newWallet()];
  await sign(wallet, witnessedLog('a', 'b'));
  await sign(
    respelling,
    asLog(parseLog(witnessedLog('a')).map(({ proof, ...rest }) => ({ proof, ...rest }))),
  );
  await respelling.call('backup.restore', { file: await backUp(wallet), password });
  await damage(wallet, 'witnessed-log/');
  await wallet.call('backup.restore', { file: older, password });
  for (const each of [wallet, respelling])
    await expect(sign(each, witnessedLog('a', 'x'))).rejects.toMatchObject({
      code: 'history_conflict',
    });
  await sign(wallet, witnessedLog('a', 'b', 'c'));
});

test('a backup that had to leave out a damaged entry says so', async () => {
  const { wallet } = await hosted();
  await damage(wallet, 'entry/');
  await backUp(wallet);
  expect(await wallet.call('wallet.health')).toMatchObject({
    needsBackup: true,
    unsaved: ['1 damaged record that the last backup left out'],
  });
});

test('a paper phrase is never stored by a tick in another form, and moving to paper is reviewed in words', async () => {
  const { wallet, id } = await hosted();
  expect(
    (await wallet.change(id, { type: 'setPaperPhrase', phrase: PAPER_PHRASE })).sentences,
  ).toContain('Puts the next update key on the new paper phrase');
  await expect(
    importLog(wallet, forgeLog([{}]), { phrase: PAPER_PHRASE, keepPhrase: true }),
  ).rejects.toMatchObject({ code: 'invalid_phrase' });
});

test('an imported key that has since become the update key gets that role', async () => {
  const entries = forgeEntries([
    { state: documentKeys({ key: [bob, 'authentication'] }) },
    { parameters: { updateKeys: [bob.multikey] }, by: alice },
  ]);
  const wallet = await newWallet();
  await importLog(wallet, asLog(entries.slice(0, 1)), { keys: bob.secretMultikey });
  const { id } = await importLog(wallet, asLog(entries), { keys: bob.secretMultikey });
  await wallet.answer(id, MINE);
  expect((await wallet.get(id)).custody).toBe('wallet');
});

test("a key that may still sign in on the host does not sign another site's sign-in token", async () => {
  const { wallet, id, publish } = await hosted();
  const [signIn, assertion] = (await wallet.get(id)).keys;
  await publish();
  await wallet.change(id, [
    { type: 'removeKey', id: assertion.id },
    { type: 'setRelationships', id: signIn.id, relationships: ['assertionMethod'] },
  ]);
  const request = {
    id: await requestFromPage(wallet, 'signJwt', {
      payload: { aud: 'https://bank.example', nonce: 'n' },
    }),
  };
  expect((await wallet.call('approval.get', request)).choices[0].obstacle).toContain(
    'another site',
  );
});

test("a second DID at one address is warned that it would replace the first's log", async () => {
  const { wallet } = await hosted();
  const takenBy = async (address) => (await wallet.call('address.preview', { address })).takenBy;
  expect([await takenBy('Example.com/'), await takenBy('example.com/other')]).toEqual([
    'Alice',
    null,
  ]);
});

test('a long list of DIDs stays right through its index', async () => {
  const wallet = await newWallet();
  const ids = [];
  for (let n = 0; n < 22; n++) ids.push(await wallet.create({ name: `DID ${n}` }));
  const list = (search = '') => wallet.call('identities.list', { search, limit: 3 });
  expect(await list()).toMatchObject({
    total: 22,
    identities: [{ name: 'DID 0' }, { name: 'DID 1' }, { name: 'DID 2' }],
  });
  await wallet.call('identity.rename', { id: ids[9], name: 'Anna' });
  expect(await list('anna')).toMatchObject({ found: 1, identities: [{ id: ids[9] }] });
  await wallet.call('identity.remove', { id: ids[9] });
  await damage(wallet, 'identity/');
  expect(await list()).toMatchObject({ total: 20, damaged: 1 });
});
