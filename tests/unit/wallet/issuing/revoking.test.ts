import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import {
  browserOn,
  checked,
  publishedDid,
  publishFrom,
  restoredOn,
  ROTATE,
} from '../../../support/hosted-did';
import { issue, verdictOf } from '../../../support/issuing';
import { PASSWORD } from '../../../support/secrets';
import { expose, followSteps } from '../../../support/theft';

/** Three credentials, whose list is published. */
async function issued(options = {}) {
  const published = await publishedDid({ twin: true, portable: true });
  const { wallet, id, host } = published;
  const { batchId, texts } = await issue(wallet, id, options);
  await publishFrom(wallet, id);
  return {
    ...published,
    batchId,
    texts,
    listUrl: [...host.files.keys()].find((url) => url.includes('/status-')),
    revoke: (position, from = wallet) => from.call('issued.revoke', { id, batchId, position }),
    verdicts: () => Promise.all(texts.map((text) => verdictOf(text, host))),
    states: async (of = wallet) =>
      (await of.call('register.get', { id, limit: 9 })).issued.map(({ state }) => state),
  };
}

async function copyByBackup(wallet, host) {
  const other = await browserOn(host);
  const file = await wallet.call('backup.create', { password: PASSWORD });
  await other.call('backup.restore', { password: PASSWORD, file });
  return { other, file };
}

test.each(['rdf', 'proof', 'jwt'])(
  '"Revoked" is shown only once the host serves it (%s)',
  async (form) => {
    const { wallet, id, revoke, verdicts, states } = await issued({ form });
    await revoke(1);
    expect([await states(), (await wallet.get(id)).next]).toEqual([
      ['issued', 'revoking', 'issued'],
      'publish',
    ]);
    expect(await checked(wallet, id)).toEqual(['host-behind', 'stale_list']);
    await publishFrom(wallet, id);
    expect([await states(), await verdicts()]).toEqual([
      ['issued', 'revoked', 'issued'],
      ['good', 'revoked', 'good'],
    ]);
  },
);

test('a host that goes back to an older list is found out', async () => {
  const { wallet, id, host, listUrl, revoke, states } = await issued();
  const older = host.files.get(listUrl);
  await revoke(0);
  await publishFrom(wallet, id);
  host.files.set(listUrl, older);
  expect([await checked(wallet, id), (await states())[0]]).toEqual([
    ['host-behind', 'stale_list'],
    'revoking',
  ]);
});

test('neither an old backup nor a second browser undoes a revocation', async () => {
  const { wallet, id, host, revoke, verdicts, states } = await issued();
  const { other, file } = await copyByBackup(wallet, host);
  await revoke(0);
  await wallet.call('backup.restore', { password: PASSWORD, file });
  await publishFrom(wallet, id);
  await revoke(2, other);
  await publishFrom(other, id);
  await publishFrom(wallet, id);
  expect(await verdicts()).toEqual(['revoked', 'good', 'revoked']);
  expect([await states(), await states(other)]).toEqual(
    Array(2).fill(['revoked', 'issued', 'revoked']),
  );
});

test("a download has another browser's revocation, though a cache serves the older list", async () => {
  const { wallet, id, host, listUrl, revoke, verdicts } = await issued();
  const { other } = await copyByBackup(wallet, host);
  const older = host.files.get(listUrl);
  await revoke(0);
  await publishFrom(wallet, id);
  other.fetch = async (url, init) =>
    String(url) === listUrl ? new Response(older) : host.fetch(String(url).split('?')[0], init);
  await revoke(1, other);
  const files = await other.call('identity.export', { id });
  host.files.set(listUrl, files.find(({ path }) => listUrl.endsWith(path.at(-1))).content);
  expect(await verdicts()).toEqual(['revoked', 'revoked', 'good']);
});

test('a download waits for a slow list, and asks nothing', async () => {
  const { wallet, id, host, listUrl } = await issued();
  const list = host.files.get(listUrl);
  const delays = [3100];
  host.files.set(listUrl, () => setTimeout(delays.pop() ?? 0, new Response(list)));
  const files = await wallet.call('identity.export', { id });
  expect([files.some(({ url }) => url === listUrl), delays]).toEqual([true, []]);
});

test('a list that the DID has not signed revokes nothing, and is not replaced unasked', async () => {
  const { wallet, id, host, listUrl, revoke, verdicts } = await issued();
  const clone = await wallet.clone();
  await revoke(0, clone);
  const forged = JSON.parse((await clone.files(id))[listUrl.split('/').at(-1)]);
  host.files.set(
    listUrl,
    JSON.stringify({ ...forged, proof: JSON.parse(host.files.get(listUrl)).proof }),
  );
  await expect(publishFrom(wallet, id)).rejects.toMatchObject({ code: 'file_conflict' });
  await wallet.allowOverwrite(id);
  await publishFrom(wallet, id);
  expect(await verdicts()).toEqual(['good', 'good', 'good']);
});

test.each(['rdf', 'jwt'])(
  'the phrase and a copy are enough to revoke, and undo nothing (%s)',
  async (form) => {
    const { wallet, id, did, host, texts, revoke, verdicts } = await issued({ form });
    await revoke(0);
    await wallet.change(id, ROTATE);
    await publishFrom(wallet, id);
    const restored = await restoredOn(host, did);
    const { id: again } = await restored.call('copy.revoke', { file: texts[2] });
    await publishFrom(restored, again);
    expect(await verdicts()).toEqual(['revoked', 'good', 'revoked']);
    expect((await restored.call('register.get', { id: again, limit: 9 })).issued).toMatchObject([
      { holder: 'Holder 2', state: 'revoked' },
    ]);
  },
);

test("a copy that names someone else's place revokes nothing", async () => {
  const { wallet, texts } = await issued();
  const [own, victim] = texts.map((text) => JSON.parse(text));
  const file = JSON.stringify({ ...own, credentialStatus: victim.credentialStatus });
  await expect(wallet.call('copy.revoke', { file })).rejects.toMatchObject({
    code: 'invalid_signature',
  });
});

test.each([true, false])(
  'a list stays at its address through a move (as the twin: %s)',
  async (asTwin) => {
    const { wallet, id, did, revoke, verdicts, states } = await issued({ asTwin });
    await wallet.change(id, { type: 'move', address: 'example.org' });
    await publishFrom(wallet, id);
    await revoke(1);
    await wallet.call('host.publish', { id, former: did });
    const good = asTwin ? 'good' : 'did_moved';
    expect([await verdicts(), await states()]).toEqual([
      [good, 'revoked', good],
      ['issued', 'revoked', 'issued'],
    ]);
    await wallet.call('formerAddress.setKept', { id, former: did, isKept: false });
    expect(await states()).toEqual(['lapsed', 'revoked', 'lapsed']);
  },
);

test('after an exposure the register says what to issue again, and leaves out what was revoked', async () => {
  const { wallet, id, host, batchId, revoke, verdicts, states } = await issued();
  await revoke(0);
  await publishFrom(wallet, id);
  await expose(wallet);
  expect(await states()).toEqual(['revoked', 'lapsed', 'lapsed']);
  await expect(wallet.call('batch.sign', { id, batchId, start: 0 })).rejects.toMatchObject({
    code: 'key_not_held',
  });
  await followSteps(wallet, id);
  expect([await checked(wallet, id), await verdicts()]).toEqual([
    ['live'],
    Array(3).fill('key_not_listed'),
  ]);

  const { texts } = await issue(wallet, id, { source: { kind: 'batch', batchId } });
  await publishFrom(wallet, id);
  expect(await Promise.all(texts.map((text) => verdictOf(text, host)))).toEqual(['good', 'good']);
  expect((await wallet.call('register.get', { id, limit: 0 })).batches).toContainEqual(
    expect.objectContaining({ batchId, isReissued: true }),
  );
});
