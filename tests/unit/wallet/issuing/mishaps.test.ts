// What goes wrong on the day after credentials were issued, and where issuing meets the rest of the wallet.
import { describe, expect, test } from 'vitest';
import { checkRows } from '../../../../lib/credentials/issuing/check-rows';
import {
  decodeSpreadsheet,
  headerRowOf,
  readSpreadsheet,
} from '../../../../lib/credentials/issuing/spreadsheet';
import { claimNameOf } from '../../../../lib/credentials/issuing/template';
import {
  browserOn,
  checked,
  publishedDid,
  publishFrom,
  restoredOn,
  setClock,
} from '../../../support/hosted-did';
import { approveBatch, issue, rowsFor, TEMPLATE, verdictOf } from '../../../support/issuing';
import { PASSWORD } from '../../../support/secrets';
import { disown, expose, followSteps, robbed, SERVICE, shownOf } from '../../../support/theft';

const DAY = 24 * 60 * 60_000;
const NEW_KEY = { type: 'addKey', keyType: 'Ed25519', relationships: ['assertionMethod'] };

const backupOf = (wallet) => wallet.call('backup.create', { password: PASSWORD });
const restore = (wallet, file) => wallet.call('backup.restore', { password: PASSWORD, file });
const registerOf = (wallet, id) => wallet.call('register.get', { id, limit: 500 });
const statesOf = async (wallet, id) =>
  (await registerOf(wallet, id)).issued.map((row) => row.state);
const keyOf = (text) => `#${JSON.parse(text).proof.verificationMethod.split('#')[1]}`;
const holdersOf = (texts) => texts.map((text) => JSON.parse(text).credentialSubject.name);
const reviewOf = (wallet, id, source) =>
  wallet.call('batch.review', { id, form: 'rdf', asTwin: true, source });

async function browserFrom(file, host) {
  const other = await browserOn(host);
  await restore(other, file);
  return other;
}

/** Three credentials, whose list is published. */
async function issued(options = {}) {
  const published = await publishedDid({ twin: true, portable: true });
  const { wallet, id } = published;
  const { batchId, texts } = await issue(wallet, id, options);
  await publishFrom(wallet, id);
  const revoke = (position, from = wallet) => from.call('issued.revoke', { id, batchId, position });
  return { ...published, batchId, texts, revoke };
}

/** Puts a download on the host, unless the wallet refuses to give one. */
async function uploadByHand(wallet, id, host) {
  const files = await wallet.call('identity.export', { id }).catch(() => []);
  for (const { url, content } of files) host.files.set(url, content);
}

describe('a revocation is never undone', () => {
  test('by a download from a backup that is older than the list, while the host is down', async () => {
    const { wallet, id, host } = await publishedDid({ twin: true });
    const { batchId, texts } = await issue(wallet, id);
    const file = await backupOf(wallet);
    await wallet.call('issued.revoke', { id, batchId, position: 0 });
    await publishFrom(wallet, id);
    expect(await verdictOf(texts[0], host)).toBe('revoked');

    const other = await browserFrom(file, host);
    other.fetch = () => Promise.reject(new TypeError('Failed to fetch'));
    await uploadByHand(other, id, host);
    expect(await verdictOf(texts[0], host)).toBe('revoked');
  });

  test('by a download while the host answers with a maintenance page', async () => {
    const { wallet, id, host, texts, revoke } = await issued();
    const other = await browserFrom(await backupOf(wallet), host);
    await revoke(0);
    await publishFrom(wallet, id);

    await revoke(1, other);
    other.fetch = async () =>
      new Response('<!doctype html><title>Back soon</title>', {
        headers: { 'content-type': 'text/html', 'access-control-allow-origin': '*' },
      });
    await uploadByHand(other, id, host);
    expect(await verdictOf(texts[0], host)).toBe('revoked');
  });

  test('by issuing again in a browser that revoked the key before it read the list', async () => {
    const { wallet, id, did, host, batchId, texts, revoke } = await issued();
    await wallet.call('host.check', { id });
    const other = await browserFrom(await backupOf(wallet), host);
    await revoke(0, other);
    await publishFrom(other, id);

    await wallet.change(id, [{ type: 'removeKey', id: did + keyOf(texts[0]) }, NEW_KEY]);
    await wallet.call('host.check', { id });
    await wallet.allowOverwrite(id);
    await publishFrom(wallet, id);
    const again = await issue(wallet, id, { source: { kind: 'batch', batchId } });
    expect(holdersOf(again.texts)).toEqual(['Holder 1', 'Holder 2']);
  });

  test('by issuing again without a look at the list that the host serves', async () => {
    const { wallet, id, did, host, batchId, revoke } = await issued();
    await wallet.change(id, { type: 'move', address: 'example.org' });
    await publishFrom(wallet, id);
    const other = await browserFrom(await backupOf(wallet), host);
    await revoke(0, other);
    await publishFrom(other, id);

    await wallet.call('formerAddress.setKept', { id, former: did, isKept: false });
    const again = await issue(wallet, id, { source: { kind: 'batch', batchId } });
    expect(holdersOf(again.texts)).toEqual(['Holder 1', 'Holder 2']);
  });

  test("by restoring a backup whose history differs from the wallet's", async () => {
    const { wallet, id, host } = await publishedDid({ twin: true });
    const other = await browserFrom(await backupOf(wallet), host);
    const { batchId } = await issue(other, id);
    await other.call('issued.revoke', { id, batchId, position: 0 });
    await other.change(id, { type: 'addAlias', alias: 'https://one.example' });
    await wallet.change(id, { type: 'addAlias', alias: 'https://two.example' });

    await restore(wallet, await backupOf(other));
    expect((await statesOf(wallet, id))[0]).not.toBe('issued');
  });
});

describe('after a theft, credentials that only the thief revoked can be issued again', () => {
  test('when the list was signed by a key that was known to be exposed', async () => {
    const { wallet, id, batchId, revoke } = await issued();
    const thief = await wallet.clone();
    await expose(wallet);
    for (const position of [0, 1, 2]) await revoke(position, thief);
    await publishFrom(thief, id);

    await wallet.call('host.check', { id });
    await wallet.allowOverwrite(id);
    await followSteps(wallet, id);
    expect(await reviewOf(wallet, id, { kind: 'batch', batchId })).toMatchObject({
      count: 0,
      first: null,
    });
    const { texts } = await issue(wallet, id, {
      source: { kind: 'batch', batchId, includesDoubtful: true },
    });
    expect(texts).toHaveLength(3);
  });

  test('when the list came with an entry that the owner disowned', async () => {
    const { wallet, id, batchId, revoke } = await issued();
    const thief = await wallet.clone();
    await revoke(1, thief);
    await thief.change(id, SERVICE);
    await publishFrom(thief, id);

    await disown(wallet, id);
    await followSteps(wallet, id, { actions: { 'weigh-losses': () => wallet.allowOverwrite(id) } });
    expect(await reviewOf(wallet, id, { kind: 'batch', batchId })).toMatchObject({
      count: 2,
      doubtful: '"Holder 1"',
    });
  });
});

describe('the register and the status tell the truth', () => {
  test('a DID that has revoked its only signing key can be live again', async () => {
    const { wallet, id, did, texts } = await issued();
    await wallet.change(id, { type: 'removeKey', id: did + keyOf(texts[0]) });
    await publishFrom(wallet, id);
    expect(await checked(wallet, id)).toEqual(['live']);
  });

  test.each([
    ['a dropped twin', { type: 'setTwin', on: false }],
    ['a deactivation', { type: 'deactivate' }],
  ])('no revocation waits to be published when nothing is left to publish: %s', async (_, edit) => {
    const { wallet, id, revoke } = await issued();
    await revoke(0);
    await wallet.change(id, edit);
    await publishFrom(wallet, id);
    expect((await wallet.get(id)).next).toBe('none');
    expect((await statesOf(wallet, id))[0]).not.toBe('revoking');
  });

  test('credentials have lapsed when another key has taken the name of theirs', async () => {
    const { wallet, id, did, host } = await publishedDid({ twin: true });
    const [first] = (await issue(await wallet.clone(), id)).texts;
    await wallet.change(id, [
      { type: 'removeKey', id: did + keyOf(first) },
      { ...NEW_KEY, name: 'badges' },
    ]);
    await publishFrom(wallet, id);
    const { texts } = await issue(wallet, id);
    await publishFrom(wallet, id);
    expect(keyOf(texts[0])).toBe('#badges');

    await wallet.change(id, { type: 'removeKey', id: `${did}#badges` });
    await wallet.change(id, { ...NEW_KEY, name: 'badges' });
    await publishFrom(wallet, id);
    expect(await verdictOf(texts[0], host)).not.toBe('good');
    expect(await statesOf(wallet, id)).toEqual(Array(3).fill('lapsed'));
  });

  test('a batch is not shown as issued again while some of its rows were dropped', async () => {
    const { wallet, id, did, batchId, texts } = await issued({ rows: rowsFor(101), form: 'proof' });
    await wallet.change(id, [{ type: 'removeKey', id: did + keyOf(texts[0]) }, NEW_KEY]);
    await publishFrom(wallet, id);
    const source = { kind: 'batch', batchId };
    const again = await approveBatch(wallet, id, { source, form: 'proof' });
    await wallet.call('batch.sign', { id, batchId: again, start: 0 });
    await wallet.call('batch.dropUnsigned', { id, batchId: again });
    const { batches } = await registerOf(wallet, id);
    expect(batches.find((batch) => batch.batchId === batchId).isReissued).toBe(false);
  });

  test('a batch is not issued again a second time without a word', async () => {
    const { wallet, id, did, batchId, texts } = await issued();
    await wallet.change(id, [{ type: 'removeKey', id: did + keyOf(texts[0]) }, NEW_KEY]);
    await publishFrom(wallet, id);
    // Two tabs have the same review open.
    const draft = { id, form: 'rdf', asTwin: true, source: { kind: 'batch', batchId } };
    const { digest } = await wallet.call('batch.review', draft);
    await wallet.call('batch.approve', { ...draft, digest, batchId: 'one' });
    await wallet.call('batch.approve', { ...draft, digest, batchId: 'two' }).catch(() => {});
    expect((await registerOf(wallet, id)).found).toBe(6);
  });

  test('a credential that was revoked from a copy is listed once after the backup turns up', async () => {
    const { wallet, id, did, host, texts } = await issued();
    const restored = await restoredOn(host, did);
    await restored.call('copy.revoke', { file: texts[0] });
    await restore(restored, await backupOf(wallet));
    expect((await registerOf(restored, id)).found).toBe(3);
  });

  test('a clock that is a year ahead of the host does not date a batch without a word', async () => {
    const { wallet, id, host } = await publishedDid({ twin: true });
    await setClock(wallet, host.time + 365 * DAY);
    const source = { kind: 'rows', template: TEMPLATE, rows: rowsFor(1) };
    const said = await reviewOf(wallet, id, source).then(
      ({ cautions, danger }) => [...cautions, danger].join(' '),
      ({ message }) => message,
    );
    expect(said).toMatch(/clock/i);
  });
});

describe('a credential says what the table did', () => {
  test('tomorrow is not written as today', () => {
    const template = { ...TEMPLATE, shared: { title: 'First aid', validFrom: '2026-03-31' } };
    const read = checkRows(template, rowsFor(1), undefined, Date.UTC(2026, 2, 30, 11));
    const isKept = read.template.shared.validFrom.startsWith('2026-03-31');
    expect(isKept || read.cautions.length > 0, read.template.shared.validFrom).toBe(true);
  });

  test.each([
    ['Age < 18', 'Age > 18'],
    ['C++', 'C'],
    ['Fee (€)', 'Fee ($)'],
  ])('the column %s does not give the claim of %s', (one, other) => {
    expect(claimNameOf(one)).not.toBe(claimNameOf(other));
  });

  test('one stray byte in a UTF-8 file does not garble every other name', () => {
    const utf8 = new TextEncoder().encode('\uFEFFName,Class\nZoë Müller,7\nRen');
    const bytes = Uint8Array.from([...utf8, 0xe9, ...new TextEncoder().encode(',8\n')]);
    let text = '';
    try {
      text = decodeSpreadsheet(bytes);
    } catch (error) {
      expect(error.code).toBeDefined();
    }
    expect(text).not.toContain('MÃ¼ller');
  });

  test.each([
    [
      'a label and its value',
      'Course:,First aid,\n,,\nName,Email,Date\nAnn,a@b.org,2026-01-01\n',
      3,
    ],
    ['a title, in a table of one column', 'First aid class\n\nName\nAnn\nBen\n', 3],
  ])('the header is found below %s', (_, file, number) => {
    expect(headerRowOf(readSpreadsheet(file))).toBe(number);
  });
});

test('a list that waits to be uploaded does not bring a repaired theft back', async () => {
  const { wallet, id } = await robbed([SERVICE], { twin: true });
  await disown(wallet, id);
  await followSteps(wallet, id);
  await issue(wallet, id);
  await wallet.call('host.check', { id });
  expect(await shownOf(wallet, id)).toEqual(['host-behind', 'clear']);
});

test('a twin that is not published yet is named as the obstacle', async () => {
  const { wallet, id } = await publishedDid();
  await wallet.change(id, { type: 'setTwin', on: true });
  await expect(issue(wallet, id)).rejects.toThrow('twin is added, and not on the host yet');
});
