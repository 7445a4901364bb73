// What a person does, by clicking, in either browser.
import { expect } from '@playwright/test';
import { judge } from '../other-implementations/didwebvh-ts';
import { PASSWORD, PHRASE } from '../secrets';

export async function choosePassword(screen, submit, password = PASSWORD) {
  await screen.fill('New password', password);
  await screen.fill('Repeat the password', password);
  await screen.click(submit);
}

/** Copies a new phrase from the screen and types it back. */
export async function writeDownPhrase(screen, submit) {
  const words = await screen.texts('.phrase li');
  await screen.click('I have written it down');
  for (const [index, word] of words.entries()) await screen.fill(`Word ${index + 1}`, word);
  await screen.click(submit);
  return words.join(' ');
}

export async function setUp(tab) {
  await tab.click('Create a new wallet');
  await choosePassword(tab, 'Continue');
  const phrase = await writeDownPhrase(tab, 'Create the wallet');
  await tab.see('No DIDs yet');
  return phrase;
}

export async function unlock(screen, password = PASSWORD) {
  await screen.fill('Password', password);
  await screen.click('Unlock');
}

export async function createDid(tab, name, address, method?, isEarlier = false) {
  await tab.click('DIDs');
  await tab.click('Create a DID');
  await tab.fill('Name', name);
  if (isEarlier) {
    await tab.click('Advanced');
    await tab.toggle('Offer earlier formats');
  }
  if (method) await tab.choose('Method', method);
  if (address) await tab.fill('Web address', address);
  await tab.click('Create');
  await tab.see('Ready to publish');
}

/** Opens a change, fills in its form if it has one, reads the review, and signs. */
export async function change(tab, button, fields, ...expected) {
  await tab.click(button);
  await tab.texts('dialog[open]');
  if (typeof fields === 'function') await fields();
  else for (const [label, value] of Object.entries(fields ?? {})) await tab.fill(label, value);
  if (fields) await tab.click('Review');
  await tab.see('This change');
  for (const sentence of expected) await tab.see(sentence);
  await tab.click('Sign');
  await tab.waitUntilGone('dialog');
}

/** For a change with no form, of a DID that has uploads. */
export async function signAndPublish(tab, button) {
  await tab.click(button);
  await tab.click('Sign and publish');
  await tab.waitUntilGone('dialog');
}

/** Downloads the log, and has didwebvh-ts resolve the very file that was saved. */
export async function downloadAndJudge(tab, entries) {
  const file = await tab.download('Download did.jsonl');
  expect(file.name).toBe('did.jsonl');
  const resolved = await judge(file.text);
  expect(resolved.meta.versionId).toMatch(new RegExp(`^${entries}-`));
  return { ...resolved, file };
}

/** Skips the clicking, for tests of what comes after: a wallet with one DID open in its tab. */
export async function quickStart(browser, address, options = {}) {
  await browser.call('wallet.create', { password: PASSWORD, phrase: PHRASE });
  const { id } = await browser.call('identity.create', { name: 'Alice', address, ...options });
  await browser.tab.visit(`/did/${id}`);
  return browser.call('identity.get', { id });
}

export async function quickChange(browser, id, ...edits) {
  const { digest, salt } = await browser.call('change.review', { id, edits });
  await browser.call('change.sign', { id, edits, digest, salt });
}

export const pick = (screen, label, path) => screen.upload(`input[name="${label}"]`, path);

export async function setUpUploads(tab, fields, button = 'Set up uploads') {
  await tab.click('Publishing');
  await tab.click(button);
  for (const [label, value] of Object.entries(fields)) await tab.fill(label, value);
  await tab.click('Save');
  await tab.waitUntilGone('dialog');
}

export async function restoreFromPhrase(tab, phrase) {
  await tab.click('Restore from a recovery phrase');
  await tab.fill('Recovery phrase', phrase);
  await choosePassword(tab, 'Restore');
}

/** From the import page. `addKeys` fills in the keys or the second phrase. */
export async function importDid(tab, didOrPath, addKeys, verdict) {
  await (didOrPath.startsWith('did:')
    ? tab.fill('DID or log', didOrPath)
    : pick(tab, 'DID or log', didOrPath));
  await tab.click('Keys from another tool, or another phrase');
  await addKeys();
  await tab.click('Continue');
  await tab.see(verdict);
  await tab.fill('Name', 'Restored');
  await tab.click('Add to the wallet');
  await tab.see('Overview');
}

export async function publish(tab) {
  await tab.click('Publish');
  await tab.see('The host has the newest log');
  await tab.waitUntilGone('[aria-busy=true]');
}

export async function importProofs(tab, provide) {
  await tab.click('Import proofs');
  await (typeof provide === 'string' ? tab.fill('Proofs', provide) : provide());
  await tab.click('Import');
  await tab.waitUntilGone('dialog');
}

export async function openTool(tab, name) {
  await tab.texts('.sidebar');
  if (await tab.page.evaluate(() => !document.querySelector('.sidebar details').open))
    await tab.click('More tools');
  await tab.click(name);
}

export async function lookUp(tab, didUrl) {
  await openTool(tab, 'Resolver');
  await tab.fill('DID or file', didUrl);
  await tab.click('Resolve');
}

export const shownDid = (tab) => tab.page.locator('.identity-header code').getAttribute('title');
