import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDID } from 'didwebvh-ts';
import fc from 'fast-check';
import { audit } from '../support/browser/audit';
import { expect, test } from '../support/browser/fixtures';
import {
  change,
  choosePassword,
  createDid,
  downloadAndJudge,
  importDid,
  pick,
  quickChange,
  quickStart,
  restoreFromPhrase,
  setUp,
  unlock,
  writeDownPhrase,
} from '../support/browser/steps';
import { judge, signerFor, verifier } from '../support/other-implementations/didwebvh-ts';
import { alice, asLog, bob, carol, longSecretOf } from '../support/forge';
import { PASSWORD, PHRASE } from '../support/secrets';

const ROTATIONS = 20;

/** Only the first and the last rotation are made by clicking. */
async function rotate(browser, paperPhrase?) {
  const fields = paperPhrase && { 'Current paper phrase': paperPhrase };
  await change(browser.tab, 'Rotate keys', fields);
  const id = await browser.tab.page.evaluate(() => location.hash.split('/')[2]);
  const request = { id, edits: [{ type: 'rotateKeys' }], paperPhrase };
  for (let round = 2; round < ROTATIONS; round++) {
    const { digest, salt } = await browser.call('change.review', request);
    await browser.call('change.sign', { ...request, digest, salt });
  }
  await change(browser.tab, 'Rotate keys', fields);
}

/** Keeps one downloaded file, and destroys everything else that the browser had. */
async function loseComputer(browser, folder, { name, bytes }) {
  writeFileSync(join(folder, name), bytes);
  await browser.close();
  // In Firefox, closing removes the add-on with its data.
  if (browser.profile) rmSync(browser.profile, { recursive: true });
  return join(folder, name);
}

test('the phrase and the log restore a DID after 20 rotations @custody', async ({
  wallet,
  browserFor,
  folder,
}) => {
  const phrase = await setUp(wallet.tab);
  await createDid(wallet.tab, 'Alice', 'example.com');
  await rotate(wallet);
  const log = await loseComputer(wallet, folder, (await downloadAndJudge(wallet.tab, 21)).file);

  const { tab } = await browserFor();
  const asWritten = phrase
    .toUpperCase()
    .split(' ')
    .map((word, index) => `${index + 1}) ${word}`)
    .join('\n');
  await restoreFromPhrase(tab, asWritten.replace(/5\) \w+/, '5) qwerty'));
  await tab.see('Word 5, "qwerty", is not a recovery word');
  await tab.fill('Recovery phrase', asWritten);
  await tab.click('Restore');
  await importDid(tab, log, async () => {}, 'You can change this DID.');
  await tab.seeNo('Not in this wallet');
  await change(tab, 'Rotate keys');
  await downloadAndJudge(tab, 22);
});

test('the phrase and the address restore a DID, once its host is allowed @custody @firefox', async ({
  nginx,
  browserFor,
}) => {
  const lost = await browserFor(nginx);
  const address = `alice.test:${nginx.port}/no-cors`;
  const { id, did } = await quickStart(lost, address);
  await quickChange(lost, id, { type: 'rotateKeys' });
  const [{ content }] = await lost.call('identity.export', { id });
  nginx.put('alice.test/no-cors/did.jsonl', content);
  await lost.close();

  const browser = await browserFor(nginx);
  const { tab } = browser;
  await browser.withholdHosts();
  await restoreFromPhrase(tab, PHRASE);
  await tab.fill('DID or log', address);
  await tab.click('Continue');
  await tab.see('could not be reached');
  await tab.see('Allow access to');
  expect((await tab.texts('form button')).filter((name) => name.startsWith('Allow'))).toHaveLength(
    1,
  );
  await audit(tab, 'restore without access');
  await browser.agreeingToHosts(['https://alice.test/*'], () =>
    tab.click('Allow access to alice.test, and try again'),
  );
  await tab.see('You can change this DID.');
  await tab.click('Add to the wallet');
  await tab.see('Live');
  await change(tab, 'Rotate keys');
  expect((await downloadAndJudge(tab, 3)).did).toBe(did);
});

test('paper keys restore a DID after 20 rotations @custody', async ({
  wallet,
  browserFor,
  folder,
}) => {
  await quickStart(wallet, 'example.com');
  await wallet.tab.click('DIDs');
  await wallet.tab.click('Create a DID');
  await wallet.tab.fill('Name', 'On paper');
  await wallet.tab.fill('Web address', 'example.com/paper');
  await wallet.tab.click('Advanced');
  await wallet.tab.toggle('Keep the update keys on paper');
  await wallet.tab.click('Continue');
  const paper = await writeDownPhrase(wallet.tab, 'Create');
  await rotate(wallet, paper);
  const log = await loseComputer(wallet, folder, (await downloadAndJudge(wallet.tab, 21)).file);

  const { tab } = await browserFor();
  await restoreFromPhrase(tab, PHRASE);
  await importDid(
    tab,
    log,
    () => tab.fill("Paper phrase, or another wallet's phrase", paper),
    'with its paper phrase',
  );
  await tab.click('Manage');
  await change(tab, 'Move the keys into the wallet', { 'Current paper phrase': paper });
  await tab.click('Move the keys to paper');
  const fresh = await writeDownPhrase(tab, 'Continue');
  await tab.click('Sign');
  await change(tab, 'Deactivate', { 'Current paper phrase': fresh });
  await downloadAndJudge(tab, 24);
});

test('a backup file restores a DID after 20 rotations @custody @firefox', async ({
  wallet,
  browserFor,
  folder,
}) => {
  await quickStart(wallet, 'example.com');
  await rotate(wallet);
  await wallet.tab.click('Settings');
  await wallet.tab.see('never downloaded');
  await wallet.tab.click('Make a backup');
  await wallet.tab.fill('Password', PASSWORD);
  const backup = await loseComputer(
    wallet,
    folder,
    await wallet.tab.download('Download the backup'),
  );

  const { tab } = await browserFor();
  await tab.click('Restore from a backup');
  await pick(tab, 'Backup file', backup);
  await tab.fill("The backup's password", PASSWORD);
  await tab.click('Restore');
  await tab.see('Alice was added');
  await tab.click('Done');
  await tab.clickOn('.identity-row');
  await change(tab, 'Rotate keys');
  await downloadAndJudge(tab, 22);
});

test("a DID made by didwebvh-ts moves onto the wallet's phrase, and is restored from it @custody", async ({
  wallet,
  browserFor,
  folder,
}) => {
  const { log: theirs } = await createDID({
    domain: 'example.com',
    signer: signerFor(alice),
    verifier,
    updateKeys: [alice.multikey],
    nextKeyHashes: [bob.hash],
    verificationMethods: [
      { type: 'Multikey', publicKeyMultibase: carol.multikey, purpose: 'authentication' },
    ],
  });
  const methods = [alice, bob, carol].map((key) => ({
    type: 'Multikey',
    publicKeyMultibase: key.multikey,
    secretKeyMultibase: longSecretOf(key),
  }));
  writeFileSync(join(folder, 'theirs.jsonl'), asLog(theirs));
  writeFileSync(
    join(folder, '.env'),
    `DID_VERIFICATION_METHODS=${btoa(JSON.stringify(methods))}\n`,
  );

  await restoreFromPhrase(wallet.tab, PHRASE);
  await importDid(
    wallet.tab,
    join(folder, 'theirs.jsonl'),
    () => pick(wallet.tab, 'Private keys', join(folder, '.env')),
    'Imported',
  );
  await rotate(wallet);
  const log = await loseComputer(wallet, folder, (await downloadAndJudge(wallet.tab, 21)).file);

  const { tab } = await browserFor();
  await restoreFromPhrase(tab, PHRASE);
  await importDid(tab, log, async () => {}, 'You can change this DID.');
  await change(tab, 'Rotate keys');
  await downloadAndJudge(tab, 22);
});

test('a worker stopped at 50 seeded points during changes loses nothing @custody', async ({
  wallet,
}) => {
  const { id } = await quickStart(wallet, 'example.com');
  await wallet.tab.page.goto(`${wallet.extension}/wallet.html#/resolver`);
  const edits = [{ type: 'rotateKeys' }];
  // A message can still be lost to the stop that has just been asked for.
  const headNow = async () => {
    let head;
    await expect(async () => (head = await wallet.call('identity.get', { id }))).toPass({
      intervals: [20],
    });
    return head;
  };
  const reviewed = async () => ({
    id,
    edits,
    ...(await wallet.call('change.review', { id, edits })),
  });
  const sign = (request) =>
    wallet.call('change.sign', request).then(
      () => true,
      () => false,
    );

  await wallet.stopWorker();
  await headNow();
  const first = await reviewed();
  const started = performance.now();
  await sign(first);
  const duration = performance.now() - started;

  let interrupted = 0;
  for (const percent of fc.sample(fc.noBias(fc.integer({ min: 0, max: 130 })), {
    seed: 5,
    numRuns: 50,
  })) {
    const before = await headNow();
    const signing = sign(await reviewed());
    await new Promise((elapsed) => setTimeout(elapsed, (duration * percent) / 100));
    await wallet.stopWorker();
    const wasConfirmed = await signing;
    const after = await headNow();
    expect(wasConfirmed ? [1] : [0, 1]).toContain(after.entries - before.entries);
    expect([after.custody, after.keys.every(({ isHeld }) => isHeld)]).toEqual(['wallet', true]);
    if (!wasConfirmed) interrupted++;
  }
  expect(interrupted).toBeGreaterThan(0);
  const last = await headNow();
  expect(await sign(await reviewed())).toBe(true);
  const [{ content }] = await wallet.call('identity.export', { id });
  expect(parseInt((await judge(content)).meta.versionId)).toBe(last.entries + 1);
});

test('exposed keys are replaced step by step; then the password, the phrase, an export and a reset @custody', async ({
  wallet,
}) => {
  const { tab } = wallet;
  const { keys } = await quickStart(wallet, 'example.com');
  await tab.click('Settings');
  await tab.click('My keys were exposed');
  await tab.see('What this cannot undo');
  await tab.click('Make a new phrase');
  const fresh = await writeDownPhrase(tab, 'Continue');
  await tab.fill('Current password', PASSWORD);
  await choosePassword(tab, 'Switch to the new phrase', 'violin harbour mossy tram');
  await change(tab, 'Replace the keys of Alice');
  await tab.see('The host may still serve old keys');

  await tab.click('Settings');
  await tab.click('Change the password');
  await tab.fill('Current password', 'violin harbour mossy tram');
  await choosePassword(tab, 'Change', 'otter lamp granite fjord');
  await tab.click('Show the phrase');
  await tab.fill('Password', 'otter lamp granite fjord');
  await tab.click('Show');
  expect((await tab.texts('.phrase li')).join(' ')).toBe(`${fresh} ${PHRASE}`);
  await wallet.call('wallet.lock');
  await tab.see('Unlock your wallet');
  await tab.waitUntilGone('.phrase');
  await unlock(tab, 'otter lamp granite fjord');

  await tab.click('DIDs');
  await tab.clickOn('.identity-row');
  await tab.click('Manage');
  await tab.click('Remove');
  await tab.see('1 log with entries that were never downloaded');
  await tab.click('Cancel');
  expect(
    (await downloadAndJudge(tab, 2)).doc.verificationMethod.map((key) => key.publicKeyMultibase),
  ).not.toContain(keys[0].publicKey);
  await tab.click('Export the update key');
  await tab.fill('Password', 'otter lamp granite fjord');
  await tab.click('Show the private key');
  await tab.see('secretKeyMultibase');
  await tab.click('Done');
  await tab.click('Remove');
  await tab.click('Remove the DID');
  await tab.see('No DIDs yet');

  await tab.click('Lock');
  await tab.click('Forgot the password?');
  await tab.fill('Type "erase" to confirm', 'erase');
  await tab.click('Erase the wallet');
  await tab.see('Create a new wallet');
});
