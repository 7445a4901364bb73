// Goes through the manual's tasks in the built extension, and takes the manual's and the stores' pictures.
import { copyFileSync, mkdirSync } from 'node:fs';
import { LOOPBACK_ONLY } from '../support/browser/chromium';
import { test } from '../support/browser/fixtures';
import { UPLOADER } from '../support/browser/nginx';
import {
  publish,
  quickChange,
  quickStart,
  setUpUploads,
  signAndPublish,
} from '../support/browser/steps';
import { didWebDocument } from '../support/other-implementations/did-jwt';
import { PASSWORD } from '../support/secrets';
import { BOBS_PHRASE } from '../support/team';

/** The size that both stores ask for. */
const SIZE = { width: 1280, height: 800 };
const FOR_STORES = ['overview', 'issuing', 'colleague', 'theft', 'did-web'];
const TABLE =
  'Name,Email,Date\nZoë Müller,zoe@example.net,2025-04-03\nPat Lee,pat@example.net,2025-04-03';

async function take({ page, waitUntilGone }, name) {
  await waitUntilGone('[aria-busy=true], .waiting');
  await page.mouse.move(0, 0);
  await page.evaluate(() => (document.activeElement.blur(), scrollTo(0, 0)));
  await page.screenshot({ path: `docs/pictures/${name}.png` });
}

test('pictures', async ({ newBrowser, nginx, demo }) => {
  async function start() {
    // No port then shows in an address.
    const rules = LOOPBACK_ONLY.replace('*.test 127.0.0.1', `*.test 127.0.0.1:${nginx.port}`);
    const browser = await newBrowser([...nginx.browserArgs, rules]);
    await browser.allowHosts(['https://*.test/*']);
    await browser.tab.resize(SIZE);
    return browser;
  }
  const [owner, other] = [await start(), await start()];
  const { tab } = owner;
  const { id } = await quickStart(owner, 'alice.test', { name: 'Alice' });
  await take(tab, 'publish');
  await setUpUploads(tab, UPLOADER);
  await publish(tab);
  await tab.click('No thanks');
  await tab.click('Overview');
  await tab.see('Sign in to websites');
  await take(tab, 'overview');

  const site = await owner.open(demo.origin);
  await site.click('Sign in');
  const approval = await owner.nextApproval();
  await approval.resize({ width: 420, height: 640 });
  await approval.see('What you sign');
  await approval.page.locator('.button.primary:enabled').waitFor();
  await take(approval, 'sign-in');
  await approval.click('Reject');
  await tab.focus();

  await tab.click('Credentials');
  await tab.click('Issue from a table');
  await tab.fill('Table', TABLE);
  await tab.click('Continue');
  await tab.fill('Title', 'First aid');
  await tab.click('Review');
  await signAndPublish(tab, 'Add the twin');
  await tab.see('Issue 2 credentials');
  await take(tab, 'issuing');

  await tab.visit(`/did/${id}/publishing`);
  await tab.click('Move');
  await tab.fill('New web address', 'moved.test');
  await tab.click('Review');
  await tab.see('This change');
  await take(tab, 'move');
  await tab.click('Close');

  await other.call('wallet.create', { password: PASSWORD, phrase: BOBS_PHRASE });
  await other.call('join.ask', { did: 'alice.test', name: 'Alice' });
  await tab.click('Manage');
  await tab.click('Add a colleague');
  await tab.fill('Their request', (await other.call('people.get', { id })).request.text);
  await tab.click('Continue');
  await tab.fill('Their name', 'Bob');
  await tab.toggle('Sign documents');
  await take(tab, 'colleague');
  await tab.click('Close');

  nginx.put(
    'moved.test/.well-known/did.json',
    JSON.stringify(didWebDocument('did:web:moved.test')),
  );
  await tab.visit('/import');
  await tab.fill('DID or log', 'did:web:moved.test');
  await tab.click('Continue');
  await tab.see('Give it a history');
  await take(tab, 'did-web');

  const thief = await start();
  const file = await owner.call('backup.create', { password: PASSWORD });
  await thief.call('backup.restore', { file, password: PASSWORD });
  await quickChange(thief, id, {
    type: 'addService',
    name: 'pay',
    serviceType: 'Payments',
    endpoint: 'https://thief.example',
  });
  await thief.call('host.publish', { id });
  await owner.call('host.check', { id });
  await tab.visit(`/did/${id}`);
  await tab.see('Was this change yours?');
  await take(tab, 'theft');

  mkdirSync('.output/store', { recursive: true });
  for (const [index, name] of FOR_STORES.entries())
    copyFileSync(`docs/pictures/${name}.png`, `.output/store/${index + 1}-${name}.png`);
});
