import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { browserOn, checked, publishedDid, publishFrom } from '../../../support/hosted-did';
import {
  approveBatch,
  issue,
  rowsFor,
  signBatch,
  TEMPLATE,
  verdictOf,
} from '../../../support/issuing';
import { verdictByDigitalBazaar } from '../../../support/other-implementations/rdf-judges';
import { PASSWORD } from '../../../support/secrets';

const registerOf = (wallet, id, search = '') =>
  wallet.call('register.get', { id, search, limit: 500 });
const reviewOf = (wallet, id, source) =>
  wallet.call('batch.review', {
    id,
    form: 'rdf',
    asTwin: true,
    source: { kind: 'rows', template: TEMPLATE, ...source },
  });

describe.each(['rdf', 'proof', 'jwt'])('in the form %s', (form) => {
  test.each([true, false])(
    'a credential verifies once its list is published (as the twin: %s)',
    async (asTwin) => {
      const { wallet, id, host } = await publishedDid({ twin: true });
      const {
        texts: [text],
      } = await issue(wallet, id, { form, asTwin, rows: rowsFor(1) });
      expect((await wallet.get(id)).next).toBe('publish');
      expect(await verdictOf(text, host)).not.toBe('good');
      await publishFrom(wallet, id);
      expect(await checked(wallet, id)).toEqual(['live']);
      expect(await verdictOf(text, host)).toBe('good');
    },
  );
});

test("a plain credential has the user's columns as its claims, whatever they are called", async () => {
  const { wallet, id, host } = await publishedDid({ twin: true });
  const columns = [
    'Member no.',
    'ID',
    'type',
    'Größe',
    'valid until',
    '__proto__',
    'constructor',
  ].map((heading) => ({ heading }));
  const rows = [{ number: 2, cells: ['7', 'x', 'gold', 'XL', 'never', 'p', '"<b>\n'] }];
  const {
    texts: [text],
  } = await issue(wallet, id, { template: { ...TEMPLATE, kind: 'plain', columns }, rows });
  await publishFrom(wallet, id);
  const credential = JSON.parse(text);
  expect(Object.values(credential.credentialSubject)).toEqual([
    '7',
    'x',
    'gold',
    'XL',
    'never',
    'p',
    '"<b>',
  ]);
  expect(await verdictOf(text, host)).toBe('good');
  expect(await verdictByDigitalBazaar(credential, Object.fromEntries(host.files))).toBe('good');
});

test('nothing about a holder is published or stored in the clear, and a badge has only a hash of the email', async () => {
  const { wallet, id, host } = await publishedDid({ twin: true });
  const {
    texts: [text],
  } = await issue(wallet, id);
  await publishFrom(wallet, id);
  expect(JSON.stringify([[...host.files], await wallet.rows()])).not.toMatch(
    /Holder \d|example\.net|First aid/,
  );
  const { salt, identityHash } = JSON.parse(text).credentialSubject.identifier[1];
  expect(text).not.toContain('example.net');
  expect(identityHash).toBe(
    `sha256$${createHash('sha256').update(`holder0@example.net${salt}`).digest('hex')}`,
  );
});

test('no row is signed while one is bad', async () => {
  const { wallet, id } = await publishedDid({ twin: true });
  const rows = [
    ...rowsFor(2),
    { number: 4, cells: ['Eve', 'eve at example'] },
    { number: 9, cells: ['', ''] },
  ];
  const { badRows, first } = await reviewOf(wallet, id, { rows });
  expect([badRows.map(({ number }) => number), first]).toEqual([[4, 9], null]);
  await expect(approveBatch(wallet, id, { rows })).rejects.toMatchObject({ code: 'stale_change' });
  expect((await registerOf(wallet, id)).found).toBe(0);
});

test('an approval is for what was reviewed', async () => {
  const { wallet, id } = await publishedDid({ twin: true });
  const { digest } = await reviewOf(wallet, id, { rows: rowsFor(1) });
  const source = { kind: 'rows', template: TEMPLATE, rows: rowsFor(2) };
  await expect(
    wallet.call('batch.approve', { id, form: 'rdf', asTwin: true, source, batchId: 'b', digest }),
  ).rejects.toMatchObject({ code: 'stale_change' });
});

test('a stopped worker and a lock neither issue a row twice nor lose one', async () => {
  const { wallet, id } = await publishedDid({ twin: true });
  const options = { rows: rowsFor(250), form: 'proof', batchId: 'once' };
  const batchId = await approveBatch(wallet, id, options);
  const first = await wallet.call('batch.sign', { id, batchId, start: 0 });
  wallet.restartWorker();
  await approveBatch(wallet, id, options);
  await wallet.call('wallet.lock');
  await expect(wallet.call('batch.sign', { id, batchId, start: 100 })).rejects.toMatchObject({
    code: 'locked',
  });
  wallet.time += 3_600_000;
  await wallet.call('wallet.unlock', { password: PASSWORD });
  expect((await registerOf(wallet, id)).batches).toMatchObject([{ count: 250, signed: 100 }]);

  const texts = await signBatch(wallet, id, batchId);
  expect(texts.slice(0, 100)).toEqual(first.files.map(({ text }) => text));
  const places = texts.map((text) => Number(JSON.parse(text).credentialStatus.statusListIndex));
  expect(new Set(places).size).toBe(250);
  expect(places).not.toEqual(places.toSorted((left, right) => left - right));
  expect((await reviewOf(wallet, id, { rows: rowsFor(1) })).cautions).toContainEqual(
    expect.stringContaining('Issued before'),
  );
});

test('dropping the rest of a batch keeps what was signed', async () => {
  const { wallet, id } = await publishedDid({ twin: true });
  const batchId = await approveBatch(wallet, id, { rows: rowsFor(150), form: 'proof' });
  await wallet.call('batch.sign', { id, batchId, start: 0 });
  await wallet.call('batch.dropUnsigned', { id, batchId });
  expect(await registerOf(wallet, id)).toMatchObject({
    found: 100,
    batches: [{ count: 100, signed: 100 }],
  });
});

test('the register is searched without case and accents, and a backup gives the same files', async () => {
  const { wallet, id, host } = await publishedDid({ twin: true });
  const rows = [...rowsFor(2), { number: 4, cells: ['Zoë Müller', ''] }];
  const { batchId, texts } = await issue(wallet, id, { rows });
  const other = await browserOn(host);
  await other.call('backup.restore', {
    password: PASSWORD,
    file: await wallet.call('backup.create', { password: PASSWORD }),
  });
  expect((await registerOf(other, id, 'MULLER zoe')).issued).toMatchObject([
    { holder: 'Zoë Müller', state: 'issued' },
  ]);
  expect(await signBatch(other, id, batchId)).toEqual(texts);

  const listOf = (text) => JSON.parse(text).credentialStatus.statusListCredential;
  expect(listOf((await issue(wallet, id)).texts[0])).toBe(listOf(texts[0]));
  expect(listOf((await issue(other, id)).texts[0])).not.toBe(listOf(texts[0]));
});

test('removing the DID warns of its register, and then leaves nothing of it', async () => {
  const { wallet, id } = await publishedDid({ twin: true });
  await issue(wallet, id);
  expect(String(await wallet.call('identity.losses', { id }))).toContain('issued credentials');
  await wallet.call('identity.remove', { id });
  expect((await wallet.rows()).filter(([key]) => key.includes(id))).toEqual([]);
});
