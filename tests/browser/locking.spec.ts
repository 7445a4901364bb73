import { base58 } from '@scure/base';
import { mnemonicToEntropy, mnemonicToSeedSync } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import { seedOf } from '../../lib/crypto/derivation';
import { publicKeyOf } from '../../lib/crypto/key-pair';
import { encodeSecretKey } from '../../lib/crypto/multikey';
import { expect, test } from '../support/browser/fixtures';
import { answered, startCall } from '../support/browser/site';
import { change, downloadAndJudge, quickStart, unlock } from '../support/browser/steps';
import { PASSWORD, PHRASE } from '../support/secrets';

/** Runs in an extension page. Every key and value of every store, with bytes as Latin-1 text. */
async function dumpStorage() {
  const done = (request) =>
    new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const found = [
    await chrome.storage.local.get(null),
    await chrome.storage.session.get(null),
    await chrome.storage.sync.get(null),
    { ...localStorage },
  ];
  for (const { name } of await indexedDB.databases()) {
    const database = await done(indexedDB.open(name));
    for (const store of database.objectStoreNames) {
      for (const read of ['getAllKeys', 'getAll'])
        found.push(await done(database.transaction(store).objectStore(store)[read]()));
    }
  }
  const flatten = (value) => {
    if (value instanceof Uint8Array) return String.fromCharCode(...value);
    return typeof value === 'object' && value
      ? Object.entries(value).flat().map(flatten).join(' ')
      : String(value);
  };
  return flatten(found);
}

const spellings = (bytes) => [
  ...['latin1', 'hex', 'base64url'].map((encoding) => Buffer.from(bytes).toString(encoding)),
  Buffer.from(bytes).toString('base64').replace(/=/g, ''),
  base58.encode(bytes),
];

test('a locked wallet stores no phrase, seed or private key in the clear @main', async ({
  wallet,
  site,
}) => {
  const { keys, control } = await quickStart(wallet, 'example.com');
  await answered(
    wallet,
    await wallet.open(site.origin()),
    'signDocument',
    { document: { order: 'two lamps' } },
    'Sign',
  );
  const seed = await seedOf(PHRASE);
  const context = keys[0].id.split('#')[1];
  const secrets = ['update', 'document'].flatMap((role) =>
    [0, 1].map((slot) => seed.derive({ context, role, type: 'Ed25519', entry: 1, slot })),
  );
  expect(secrets.map(publicKeyOf)).toEqual(
    expect.arrayContaining([...control.updateKeys, ...keys.map(({ publicKey }) => publicKey)]),
  );

  const { vaultKey } = (
    await wallet.tab.page.evaluate(() => chrome.storage.session.get('unlocked'))
  ).unlocked;
  expect(await wallet.tab.page.evaluate(dumpStorage)).toContain(vaultKey);
  await wallet.tab.click('Lock');
  await wallet.tab.see('Unlock your wallet');

  const stored = await wallet.tab.page.evaluate(dumpStorage);
  expect(stored).toContain('phrase/');
  const binary = [
    mnemonicToEntropy(PHRASE, wordlist),
    mnemonicToSeedSync(PHRASE),
    Buffer.from(vaultKey, 'base64url'),
    ...secrets.map(({ bytes }) => bytes),
  ];
  const forbidden = [
    PASSWORD,
    'sausage',
    'Alice',
    'example.com',
    'two lamps',
    'shop.localhost',
    ...secrets.map(encodeSecretKey),
    ...binary.flatMap(spellings),
  ];
  expect(forbidden.filter((secret) => stored.includes(secret))).toEqual([]);
});

test('the wallet stays unlocked when the worker stops, and locks on time, keeping what was typed @main', async ({
  wallet,
}) => {
  const { tab } = wallet;
  await quickStart(wallet, 'example.com');
  await tab.see('Ready to publish');
  await wallet.stopWorker();
  await change(tab, 'Rotate keys');

  await tab.click('Settings');
  await tab.choose('Lock this long after your last action', '1 minute');
  await tab.page.goBack();
  await tab.click('Document');
  await tab.click('Add an alias');
  await tab.fill('DID or URL', 'https://half-typed.example');
  await expect(tab.page.getByText('Unlock your wallet')).toBeVisible({ timeout: 70_000 });
  await unlock(tab);
  await tab.see('Add an alias');
  expect(await tab.valueOf('DID or URL')).toBe('https://half-typed.example');
});

test("the user's input puts the lock off, and scripts, polling and pages do not @main", async ({
  wallet,
  site,
}) => {
  const { tab } = wallet;
  const deadline = async () => (await wallet.call('wallet.state')).locksAt;
  await quickStart(wallet, 'example.com');
  await tab.see('Ready to publish');
  const first = await deadline();

  await tab.page.getByRole('link', { name: 'Settings' }).dispatchEvent('click');
  await tab.see('after your last action');
  await startCall(await wallet.open(site.origin()), 'connect');
  const approval = await wallet.nextApproval();
  await approval.see('Alice');
  // Long enough for the window to ask after its request.
  await approval.page.waitForTimeout(2200);
  expect(await deadline()).toBe(first);

  await approval.click('Connect');
  await expect.poll(deadline).toBeGreaterThan(first);

  // The open screen must outlast the deadline that it was told of.
  const soon = Date.now() + 4000;
  await tab.page.evaluate(
    (lastAction) => chrome.storage.session.set({ lastAction }),
    soon - 15 * 60_000,
  );
  await tab.page.evaluate(() =>
    dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true })),
  );
  expect(await deadline()).toBe(soon);
  await tab.page.keyboard.press('Tab');
  await tab.page.waitForTimeout(soon + 500 - Date.now());
  await tab.see('after your last action');
  expect(await deadline()).toBeGreaterThan(soon);
});

test('the popup unlocks, creates, rotates and downloads @main', async ({ wallet }) => {
  await quickStart(wallet, 'example.com');
  await wallet.call('wallet.lock');
  const popup = await wallet.open('/popup.html');
  await unlock(popup);
  await popup.see('Alice');
  await popup.click('Create a DID');
  await popup.fill('Name', 'Team');
  await popup.fill('Web address', 'example.com/team');
  await popup.see('https://example.com/team/did.jsonl');
  await popup.click('Create');
  await popup.see('Ready to publish');
  await expect(popup.page.locator('.card .button:visible')).toHaveText(['Download did.jsonl']);
  await change(popup, 'Rotate keys');
  expect((await downloadAndJudge(popup, 2)).did).toMatch(/:example\.com:team$/);
});
