import { expect, test } from 'vitest';
import { noteClosedWindow } from '../../../../lib/wallet/sites/request-endings';
import { forgeLog, witnessList } from '../../../support/forge';
import { publishedDid, ROTATE } from '../../../support/hosted-did';
import { approved, ask, callOf, senderOf } from '../../../support/page-calls';
import { newWallet } from '../../../support/test-wallet';

const origin = 'https://site.example';
const ORDINARY = senderOf(origin, { id: 1 });
const PRIVATE = senderOf(origin, { id: 2, incognito: true });
const signIn = () => callOf('signIn', '{"challenge":"c"}');

function closeLastPrivateWindow(wallet) {
  wallet.hasPrivateWindow = false;
  return noteClosedWindow(wallet.wallet, 99);
}

async function blockInPrivate(wallet) {
  const { id } = await ask(wallet, signIn(), PRIVATE);
  await wallet.call('approval.reject', { id, block: true });
}

test('no call from a private window changes the database, or outlasts the window in memory', async () => {
  const { wallet, id } = await publishedDid();
  const before = await wallet.rows();
  for (const call of [
    callOf('connect'),
    signIn(),
    callOf('signJwt', '{"payload":{"a":1}}'),
    callOf('signDocument', '{"document":{"a":1}}'),
  ])
    expect(await approved(wallet, call, PRIVATE, id)).toMatchObject({ ok: true });
  expect(await wallet.call('sites.list')).toMatchObject([
    { origin, knownDids: [], connectedApart: [{ context: 'private' }] },
  ]);
  await wallet.send(callOf('disconnect'), PRIVATE);
  await blockInPrivate(wallet);
  await ask(wallet, signIn(), senderOf('https://waiting.example', { id: 3, incognito: true }));
  expect(await wallet.rows()).toEqual(before);

  await closeLastPrivateWindow(wallet);
  expect(JSON.stringify([...wallet.session])).not.toMatch(/(site|waiting)\.example/);
  expect(await wallet.call('sites.list')).toEqual([]);
});

test('a private sign-in causes no check of the host, and says so', async () => {
  const { wallet, host, id } = await publishedDid();
  await wallet.change(id, ROTATE);
  await wallet.call('identity.export', { id });
  const [before, { length }] = [await wallet.rows(), host.requests];
  const request = await ask(wallet, signIn(), PRIVATE);
  const [choice] = (await wallet.call('approval.get', request)).choices;
  expect(choice).toMatchObject({
    asksHost: false,
    cautions: [expect.stringContaining('"Check the host"')],
  });
  await wallet.call('approval.approve', { ...request, identityId: id, keyId: choice.key.id });
  expect(await request.reply).toMatchObject({ ok: true });
  expect(host.requests).toHaveLength(length);
  expect(await wallet.rows()).toEqual(before);
});

test('nothing is witnessed for a private window, since that needs a record', async () => {
  const wallet = await newWallet();
  const witness = witnessList(1, await wallet.call('witness.create', { name: 'Wendy' }));
  const log = forgeLog([{ parameters: { witness } }]);
  const before = await wallet.rows();
  const request = await ask(wallet, callOf('witness', JSON.stringify({ log })), PRIVATE);
  expect((await wallet.call('approval.get', request)).review.obstacle).toContain('ordinary window');
  for (const operation of ['approval.checkHost', 'approval.witness'])
    await expect(wallet.call(operation, request)).rejects.toMatchObject({ code: 'private_window' });
  expect(await wallet.rows()).toEqual(before);
});

test('a block from a private window holds there alone, until the user lifts it', async () => {
  const { wallet, id } = await publishedDid();
  await approved(wallet, signIn(), ORDINARY, id);
  await blockInPrivate(wallet);
  await wallet.send(callOf('disconnect'), PRIVATE);
  expect(await wallet.send(signIn(), PRIVATE)).toMatchObject({ code: 'rejected' });
  expect(await wallet.call('sites.list')).toMatchObject([
    { isBlocked: false, isBlockedInPrivate: true, connectedTo: { id } },
  ]);
  await wallet.call('site.setBlocked', { origin, blocked: false });
  expect(await approved(wallet, signIn(), PRIVATE, id)).toMatchObject({ ok: true });
});
