// The bad day, as its owner sees it. The host is nginx, and the demo site resolves the DID from it.
import { audit } from '../support/browser/audit';
import { expect, test } from '../support/browser/fixtures';
import { UPLOADER } from '../support/browser/nginx';
import {
  change,
  choosePassword,
  downloadAndJudge,
  publish,
  quickChange,
  quickStart,
  setUpUploads,
  unlock,
  writeDownPhrase,
} from '../support/browser/steps';
import { bob, documentKeys } from '../support/forge';
import { PAPER_PHRASE, PASSWORD } from '../support/secrets';

const FOLDER = 'alice.localhost/.well-known';
const NEW_PASSWORD = 'violin harbour mossy tram';
const NEW_UPLOAD_PASSWORD = 'one that the thief lacks';

/** A live DID, and a thief who has restored a copy of its wallet in another browser. */
async function beforeTheTheft({ browserFor, newBrowser, nginx }) {
  const owner = await browserFor();
  const { id, did } = await quickStart(owner, `alice.localhost:${nginx.plainPort}`);
  await setUpUploads(owner.tab, UPLOADER);
  await publish(owner.tab);
  await owner.tab.click('DIDs');

  const thief = await newBrowser();
  const file = await owner.call('backup.create', { password: PASSWORD });
  await thief.call('backup.restore', { file, password: PASSWORD });
  return { owner, thief, id, did };
}

/** Gives the demo site's page, once the wallet has answered it. */
async function signInAtDemo(browser, demo, inspect?) {
  const site = await browser.open(demo.origin);
  await site.click('Sign in');
  const approval = await browser.nextApproval();
  await approval.see('What you sign');
  await inspect?.(approval);
  await approval.focus();
  await approval.click('Sign in');
  return site;
}

/** The watch finds the entry while the wallet is locked, and the owner follows the alarm. */
async function followAlarm(owner, id) {
  const { tab } = owner;
  await tab.focus();
  await owner.call('watch.set', { id, isOn: true });
  await owner.call('wallet.lock');
  await tab.page.evaluate(() => chrome.alarms.create('watch', { when: Date.now() }));
  await tab.see('has an entry that this wallet did not write. Unlock to see what happened.');
  await expect.poll(() => tab.page.evaluate(() => chrome.action.getBadgeText({}))).toBe('1');
  await audit(tab, 'theft lock screen');
  await unlock(tab);
  await tab.see('Changed elsewhere');
  await tab.click('See what happened');
  await tab.see('Dismissing silences the alarm');
  await audit(tab, 'theft alarm');
  await tab.click('Open the DID');
  await tab.see('Was this change yours?');
}

async function sayNotMine(tab) {
  await tab.click('Not mine');
  await tab.see('someone else has an update key');
  await audit(tab, 'theft not mine');
  await tab.click('It was not me');
  await tab.waitUntilGone('dialog');
}

async function makeNewPhrase(tab) {
  await tab.click('Make a new phrase');
  const phrase = await writeDownPhrase(tab, 'Continue');
  await tab.fill('Current password', PASSWORD);
  await choosePassword(tab, 'Switch to the new phrase', NEW_PASSWORD);
  await tab.waitUntilGone('dialog');
  return phrase;
}

test('from the alarm to a true "Clear" @theft @firefox', async ({
  browserFor,
  newBrowser,
  nginx,
  demo,
}) => {
  const { owner, thief, id, did } = await beforeTheTheft({ browserFor, newBrowser, nginx });
  const { tab } = owner;
  await (await signInAtDemo(owner, demo)).see(`Signed in as ${did}`);
  await quickChange(
    thief,
    id,
    { type: 'addService', name: 'pay', serviceType: 'Payments', endpoint: 'https://thief.example' },
    { type: 'addOutsideKey', publicKey: bob.did, relationships: ['authentication'], name: 'spare' },
  );
  await thief.call('host.publish', { id });
  await (await signInAtDemo(thief, demo)).see(`Signed in as ${did}`);

  await followAlarm(owner, id);
  expect((await tab.texts('main .notice'))[0]).toBe(
    'A key that is not in this wallet can now sign in as this DID.',
  );
  await audit(tab, 'theft question');
  await sayNotMine(tab);
  await tab.see('At risk');
  await audit(tab, 'theft step 1');

  nginx.setPassword(NEW_UPLOAD_PASSWORD);
  await tab.click('Enter the new one');
  await tab.fill('Password or token', NEW_UPLOAD_PASSWORD);
  await tab.click('Save');
  await tab.waitUntilGone('dialog');
  await tab.click('I have changed it');
  await makeNewPhrase(tab);
  await tab.see('Adds the service Payments (#pay) at https://thief.example');
  await tab.see('This log is not repaired yet');
  await audit(tab, 'theft step 3');
  await change(
    tab,
    'Replace the keys and undo these',
    null,
    'Removes the service Payments',
    'Removes the key #spare',
  );
  await tab.see('At risk');
  await tab.see('Publish the log');
  await audit(tab, 'theft step 4');
  await publish(tab);
  await tab.see('Live');
  await tab.click('Overview');
  await audit(tab, 'theft overview');
  await tab.click('See what else to do');
  await tab.see('What this cannot undo');
  await tab.see('Clear');
  await audit(tab, 'theft clear');

  const { doc } = await nginx.judged(FOLDER);
  expect(JSON.stringify(doc)).not.toMatch(new RegExp(`thief|${bob.multikey}`));
  await (await signInAtDemo(owner, demo)).see(`Signed in as ${did}`);
  await (await signInAtDemo(thief, demo)).see('with a key that no longer counts');
});

test('from the alarm to the red end, where control is lost @theft @firefox', async ({
  browserFor,
  newBrowser,
  nginx,
  demo,
}) => {
  const { owner, thief, id, did } = await beforeTheTheft({ browserFor, newBrowser, nginx });
  const { tab } = owner;
  await (await signInAtDemo(owner, demo)).see(`Signed in as ${did}`);
  await quickChange(thief, id, { type: 'setPaperPhrase', phrase: PAPER_PHRASE });
  await thief.call('host.publish', { id });

  await followAlarm(owner, id);
  expect((await tab.texts('main .notice'))[0]).toBe(
    'Someone else can now change this DID, and you cannot.',
  );
  await sayNotMine(tab);
  await tab.see('Take the log off the host');
  await audit(tab, 'theft lost');
  await tab.click('DIDs');
  await tab.see('Taken over');
  const popup = await owner.openPopup();
  await popup.see('Taken over');
  await popup.clickOn('.identity-row');
  await popup.see('This DID is lost');
  await audit(popup, 'theft lost popup');
  const site = await signInAtDemo(owner, demo, async (approval) => {
    await approval.see('Someone else controls this DID');
    await approval.see('Taken over');
    await audit(approval, 'theft lost approval');
  });
  await site.see(`Signed in as ${did}`);

  await tab.focus();
  await tab.visit(`/did/${id}`);
  await makeNewPhrase(tab);
  await tab.click('Create a successor');
  await tab.fill('Web address', demo.host);
  await tab.click('Create');
  await publish(tab);
  const successor = (await owner.call('identities.list')).identities.find((each) => each.id !== id);
  await (await signInAtDemo(owner, demo)).see(`Signed in as ${successor.did}`);
  expect((await owner.call('identity.get', { id })).status).toBe('taken');
});

test("a site's own did.json is not replaced until its loss has been read @publish", async ({
  nginx,
  hostedBrowser,
}) => {
  const own = JSON.stringify({
    id: 'did:web:alice.test',
    ...documentKeys({ owner: [bob, 'assertionMethod'] }),
  });
  nginx.put('alice.test/.well-known/did.json', own);
  const browser = await hostedBrowser();
  const { tab } = browser;
  await quickStart(browser, `alice.test:${nginx.port}`, { twin: true });
  await tab.click('Download did.json');
  await tab.see('all that it has signed as did:web:alice.test stops verifying');
  await audit(tab, 'what publishing would destroy');
  await setUpUploads(tab, UPLOADER);
  await tab.click('Overwrite the host');
  await tab.click('Allow it');
  await tab.waitUntilGone('dialog');
  expect(await nginx.served('alice.test/.well-known/did.json')).toBe(own);
  await publish(tab);
  expect(await nginx.served('alice.test/.well-known/did.json')).not.toContain(bob.multikey);
});

test('a file that the host will not show is asked about before a download @publish @firefox', async ({
  nginx,
  hostedBrowser,
}) => {
  // nginx answers with a redirect for a folder.
  nginx.put('alice.test/team/did.json/hidden', '');
  const browser = await hostedBrowser();
  const { tab } = browser;
  await quickStart(browser, `alice.test:${nginx.port}/team`, { twin: true });
  await tab.click('Download did.jsonl');
  await tab.see('Publishing may replace files that Logbook cannot read');
  await audit(tab, 'a file that cannot be read');
  await tab.click('Overwrite the host');
  await audit(tab, 'leave to replace an unread file');
  await tab.click('Allow it');
  await tab.waitUntilGone('dialog');
  await downloadAndJudge(tab, 1);
});
