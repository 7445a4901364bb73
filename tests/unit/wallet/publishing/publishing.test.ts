import { describe, expect, test } from 'vitest';
import { judge, parseLog } from '../../../support/other-implementations/didwebvh-ts';
import { approval, bob, carol, forgeLog } from '../../../support/forge';
import { memoryHost } from '../../../support/servers/memory-host';
import { MINE, newWallet } from '../../../support/test-wallet';

const LOG = 'https://example.com/.well-known/did.jsonl';
const WITNESSES = 'https://example.com/.well-known/did-witness.json';
const alias = (name) => ({ type: 'addAlias', alias: `did:example:${name}` });

/** A published DID, and a copy of the wallet as a second browser would have it. */
async function published(options?) {
  const [wallet, host] = [await newWallet(), memoryHost()];
  wallet.fetch = host.fetch;
  const id = await wallet.create(options);
  if (options?.witnessPolicy) await wallet.witness(id, [bob]);
  await wallet.call('uploads.set', {
    id,
    url: 'https://example.com',
    username: 'u',
    password: 'p',
  });
  await wallet.call('host.publish', { id });
  const check = async () => {
    await wallet.call('host.check', { id });
    const { faults } = (await wallet.call('publishing.get', { id })).lastCheck;
    return [(await wallet.get(id)).status, ...faults.map(({ code }) => code)];
  };
  return { wallet, host, id, check, other: await wallet.clone() };
}

async function changeAndPublish(wallet, id, edit) {
  await wallet.change(id, edit);
  await wallet.call('host.publish', { id });
}

describe('when the DID was changed elsewhere', () => {
  test('the wallet catches up, keys and all', async () => {
    const { wallet, other, id, check, host } = await published();
    await changeAndPublish(other, id, { type: 'rotateKeys' });
    expect(await check()).toEqual(['host-ahead', 'host_ahead']);
    await expect(wallet.call('host.publish', { id })).rejects.toMatchObject({
      code: 'history_conflict',
    });
    await wallet.catchUp(id);
    expect(await wallet.get(id)).toMatchObject({
      status: 'live',
      custody: 'wallet',
      keys: [{ isHeld: true }, { isHeld: true }, { isHeld: true, isRetired: true }],
    });
    expect(await wallet.log(id)).toBe(host.files.get(LOG));
  });

  test("a new change waits for an answer, and then builds on the host's head", async () => {
    const { wallet, other, id } = await published();
    await changeAndPublish(other, id, alias('there'));
    await expect(wallet.change(id, alias('here'))).rejects.toThrow('whether they were yours');
    await wallet.answer(id, MINE);
    await wallet.change(id, alias('here'));
    expect((await judge(await wallet.log(id))).doc.alsoKnownAs).toEqual([
      'did:example:there',
      'did:example:here',
    ]);
  });

  test('a fork is neither uploaded over nor adopted unasked', async () => {
    const { wallet, other, id, check, host } = await published();
    await wallet.change(id, alias('here'));
    await wallet.change(id, alias('again'));
    await changeAndPublish(other, id, alias('there'));
    expect(await check()).toEqual(['host-differs', 'history_forked']);
    for (const operation of ['host.publish', 'identity.export']) {
      await expect(wallet.call(operation, { id })).rejects.toMatchObject({
        code: 'history_conflict',
      });
    }
    await wallet.catchUp(id);
    await changeAndPublish(wallet, id, alias('here'));
    expect((await judge(host.files.get(LOG))).doc.alsoKnownAs).toEqual([
      'did:example:there',
      'did:example:here',
    ]);
  });
});

test("another DID's log is not taken for this one's, or replaced unasked", async () => {
  const { wallet, id, check, host } = await published();
  host.files.set(LOG, forgeLog([{}]));
  expect(await check()).toEqual(['host-differs', 'did_mismatch']);
  expect(await wallet.call('elsewhere.get', { id })).toBeNull();

  await expect(wallet.call('host.publish', { id })).rejects.toMatchObject({
    code: 'history_conflict',
  });
  expect((await wallet.allowOverwrite(id))[0].sentences.join()).toContain('another DID');
  await wallet.call('host.publish', { id });
  expect(await check()).toEqual(['live']);
});

test('an upload that the host accepts but does not serve is a failure', async () => {
  const { wallet, id, host } = await published();
  const old = host.files.get(LOG);
  host.files.set(LOG, () => new Response(old));
  await expect(changeAndPublish(wallet, id, alias('a'))).rejects.toThrow('does not serve them');
});

test('after a move, the credential does not follow to the new host', async () => {
  const { wallet, id, host } = await published();
  await expect(
    changeAndPublish(wallet, id, { type: 'move', address: 'new.example' }),
  ).rejects.toThrow('not set up');
  expect(host.requests.filter(({ url }) => url.includes('new.example'))).toEqual([]);
});

test('a deactivated DID leaves its did:web twin with no keys', async () => {
  const { wallet, id } = await published({ twin: true });
  await wallet.change(id, { type: 'deactivate' });
  expect(Object.keys(JSON.parse((await wallet.files(id))['did.json']))).toEqual(['@context', 'id']);
});

describe('the witness file', () => {
  const witnessed = { witnessPolicy: { threshold: 1, witnesses: [bob.did, carol.did] } };

  test('stays small, and covers the hosted log while the new one is on its way', async () => {
    const { wallet, id, host } = await published(witnessed);
    for (let round = 0; round < 6; round++) {
      await wallet.change(id, alias(round));
      await wallet.witness(id, [bob]);
    }
    const files = await wallet.files(id);
    expect(Object.keys(files)).toEqual(['did-witness.json', 'did.jsonl']);
    expect(
      JSON.parse(files['did-witness.json']).map(({ versionId }) => parseInt(versionId)),
    ).toEqual([1, 6, 7]);
    for (const log of [host.files.get(LOG), files['did.jsonl']])
      await judge(log, files['did-witness.json']);
  });

  test('is named when it is for a newer log, and accepted in any order', async () => {
    const { wallet, id, host, check } = await published(witnessed);
    await wallet.change(id, alias('a'));
    await wallet.witness(id, [carol]);
    const files = await wallet.files(id);
    const records = JSON.parse(files['did-witness.json']);
    host.files.set(WITNESSES, JSON.stringify(records.slice(-1)));
    expect(await check()).toEqual(['host-behind', 'old_log', 'witness_file_ahead']);
    host.files.set(WITNESSES, JSON.stringify(records.reverse())).set(LOG, files['did.jsonl']);
    expect(await check()).toEqual(['live']);
  });

  test("a stranger's proof, or one for another entry, counts for nothing", async () => {
    const { wallet, id } = await published({
      witnessPolicy: { threshold: 1, witnesses: [bob.did] },
    });
    await wallet.change(id, alias('a'));
    const [first, draft] = parseLog(await wallet.call('draft.request', { id }));
    for (const record of [
      approval(draft, [carol]),
      approval(first, [bob]),
      { ...approval(first, [bob]), versionId: draft.versionId },
    ]) {
      await expect(
        wallet.call('draft.addProofs', { id, file: JSON.stringify(record) }),
      ).rejects.toMatchObject({ code: 'invalid_proof' });
    }
    expect(parseLog(await wallet.log(id))).toHaveLength(1);
  });
});

test('a host that does not answer is told apart from one that lacks the log', async () => {
  const { wallet, host, id, check } = await published();
  host.files.set(LOG, () => Promise.reject(new TypeError('offline')));
  expect(await check()).toEqual(['not-reached', 'unreachable']);
  await wallet.change(id, alias('a'));
  expect(await check()).toEqual(['ready', 'unreachable']);
});
