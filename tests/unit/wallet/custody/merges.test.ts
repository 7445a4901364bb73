// Backups, imports and restores meet in one wallet.
import { expect, test } from 'vitest';
import { verifyJwt } from '../../../../lib/verifier/verify-jwt';
import { alice, forgeLog } from '../../../support/forge';
import {
  browserOn,
  LOG,
  publishedDid,
  publishFrom,
  restoredOn,
  ROTATE,
} from '../../../support/hosted-did';
import { PAPER_PHRASE, PASSWORD, PHRASE, THIRD_PHRASE } from '../../../support/secrets';
import { signAs } from '../../../support/signing';
import { newWallet } from '../../../support/test-wallet';
import { exposureOf } from '../../../support/theft';

const password = PASSWORD;
const backUp = (wallet) => wallet.call('backup.create', { password });

test('a credential that another browser signed outlasts its backup and a rotation here', async () => {
  const { host, wallet, id, did } = await publishedDid();
  const other = await wallet.clone();
  const token = await signAs(other, id);
  await wallet.call('backup.restore', { file: await backUp(other), password });
  await wallet.change(id, ROTATE);
  await publishFrom(wallet, id);
  expect(await verifyJwt(token, { fetch: host.fetch })).toMatchObject({ did });
});

test("a watch-only DID gets its keys from a backup's phrase", async () => {
  const { host, id, did } = await publishedDid();
  const wallet = await restoredOn(host, did, THIRD_PHRASE);
  expect((await wallet.get(id)).custody).toBe('none');
  await wallet.call('backup.restore', { file: await backUp(await newWallet()), password });
  expect(await wallet.get(id)).toMatchObject({
    custody: 'wallet',
    keys: [{ isHeld: true }, { isHeld: true }],
  });
});

test.each(['still held', 'removed'])(
  'marking one phrase as exposed says nothing of the imported keys in an older backup (%s)',
  async (state) => {
    const wallet = await newWallet();
    await wallet.call('phrase.add', { password, phrase: THIRD_PHRASE });
    const source = { kind: 'log', log: forgeLog([{}]) };
    const { id } = await wallet.call('import.add', {
      name: 'A',
      source,
      keys: alice.secretMultikey,
    });
    const file = await backUp(wallet);
    await wallet.call('phrase.markExposed', {
      password,
      ...(await wallet.call('phrases.list'))[1],
    });
    if (state === 'removed') await wallet.call('identity.remove', { id });
    await wallet.call('backup.restore', { file, password });
    expect(await exposureOf(wallet, id)).toMatchObject({
      state: 'undecided',
      uncertainKeys: [{ origin: 'imported' }],
    });
  },
);

test.each(['did:webvh:1.0', 'did:webplus', 'did:tdw:1'])(
  'a retired %s key stays retired in a restore, though its successor was revoked',
  async (format) => {
    const { host, wallet, id, did } = await publishedDid({ format });
    await wallet.change(id, ROTATE);
    const successor = (await wallet.get(id)).keys.find(
      ({ relationships, isRetired }) => relationships.includes('assertionMethod') && !isRetired,
    );
    await wallet.change(id, { type: 'removeKey', id: successor.id });
    await publishFrom(wallet, id);
    await expect(signAs(await restoredOn(host, did), id)).rejects.toThrow('holds no key');
  },
);

test('a restore keeps a paper phrase only after the warning', async () => {
  const { host, did } = await publishedDid({ paperPhrase: PAPER_PHRASE });
  const wallet = await browserOn(host);
  const request = {
    name: 'A',
    source: { kind: 'did', did },
    phrase: PAPER_PHRASE,
    keepPhrase: true,
  };
  await expect(wallet.call('import.add', request)).rejects.toMatchObject({ code: 'paper_phrase' });
  expect(await wallet.call('phrases.list')).toHaveLength(1);
  await wallet.call('import.add', { ...request, despite: ['paper_phrase'] });
  expect(await wallet.call('phrases.list')).toHaveLength(2);
});

test("a stranger's backup changes no phrase without the wallet's password", async () => {
  const [wallet, stranger] = [await newWallet(), await newWallet()];
  const theirs = 'a password of my own';
  await stranger.call('exposure.begin', { password, newPassword: theirs, phrase: THIRD_PHRASE });
  const request = {
    file: await stranger.call('backup.create', { password: theirs }),
    password: theirs,
  };
  await expect(wallet.call('backup.restore', request)).rejects.toMatchObject({
    code: 'wrong_password',
  });
  expect(await wallet.call('phrase.reveal', { password })).toEqual([
    { phrase: PHRASE, status: 'main' },
  ]);
  await wallet.call('backup.restore', { ...request, walletPassword: password });
  expect((await wallet.call('phrase.reveal', { password }))[0].phrase).toBe(THIRD_PHRASE);
});

test('an old backup does not make a rollback look live', async () => {
  const { host, wallet, id } = await publishedDid();
  const [file, old] = [await backUp(wallet), host.files.get(LOG)];
  await wallet.change(id, ROTATE);
  await publishFrom(wallet, id);
  host.files.set(LOG, old);
  await wallet.call('host.check', { id });
  await wallet.call('backup.restore', { file, password });
  expect((await wallet.get(id)).status).toBe('host-behind');
});
