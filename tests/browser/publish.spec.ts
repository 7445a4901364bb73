import { join, resolve } from 'node:path';
import { copyWallet } from '../../lib/cli/wallet-copy';
import { audit } from '../support/browser/audit';
import { expect, test } from '../support/browser/fixtures';
import { UPLOADER } from '../support/browser/nginx';
import { quickPublish } from '../support/browser/github';
import {
  createDid,
  downloadAndJudge,
  quickStart,
  setUp,
  setUpUploads,
  signAndPublish,
} from '../support/browser/steps';
import { judge } from '../support/other-implementations/didwebvh-ts';
import { READ_ONLY_TOKEN, TOKEN } from '../support/github/stand-in';
import { PASSWORD, PHRASE } from '../support/secrets';

const LOG = '.well-known/did.jsonl';
const servedVersion = async (github) =>
  (await judge(await github.nginx.served(`alice.github.io/${LOG}`))).meta.versionId;

test('a DID is created, published to GitHub Pages, and rotated from the popup @publish @firefox', async ({
  github,
  browserFor,
}) => {
  const site = github.addSite('alice/alice.github.io', { 'index.md': '# Alice' });
  site.buildDelayMs = undefined;
  const browser = await browserFor(github);
  const { tab } = browser;
  await browser.withholdHosts();
  await browser.call('wallet.create', { password: PASSWORD, phrase: PHRASE });
  await createDid(tab, 'Alice', 'alice.github.io');
  await audit(tab, 'github ready');
  await tab.click('Publish to GitHub Pages');
  expect(await tab.valueOf('Repository')).toBe(site.name);
  const link = await tab.addressOf('Make a token on GitHub');
  expect(link).toMatch(/personal-access-tokens\/new\?.*target_name=alice&contents=write/);
  await tab.see(`The token ends after ${github.daysOfToken(link)} days`);
  expect(github.daysOfToken(link)).toBe(366);
  await tab.fill('Token', READ_ONLY_TOKEN);
  if (tab.isFirefox) {
    await browser.withdrawUploadConsent();
    await tab.click('Test and save');
    expect(await browser.denyInPrompt()).toContain('authentication information');
    await tab.see('Firefox has not allowed Logbook to send');
  }
  await tab.click('Test and save');
  if (tab.isFirefox) await browser.allowInPrompt();
  await tab.see('The token lacks a permission');
  await audit(tab, 'github set-up');
  await tab.fill('Token', TOKEN);
  await tab.click('Test and save');
  await tab.waitUntilGone('dialog');

  const popup = await browser.openPopup();
  await popup.clickOn('.identity-row');
  const offered = () =>
    [...document.querySelectorAll('.card .button')]
      .filter((button) => button.checkVisibility())
      .map((button) => button.textContent.trim());
  await expect.poll(() => popup.page.evaluate(offered)).toEqual(['Publish']);
  await audit(popup, 'github popup ready');
  await popup.click('Publish');
  await tab.see('Pages is building');
  await audit(tab, 'github building');
  site.build();
  await popup.see('Live');
  expect(site.commitCount()).toBe(2);

  site.buildDelayMs = 700;
  await popup.click('Rotate keys');
  await popup.see('Sign and publish');
  await audit(popup, 'github popup review');
  await popup.click('Sign and publish');
  await popup.waitUntilGone('dialog');
  await expect.poll(() => servedVersion(github)).toMatch(/^2-/);
  await popup.see('Live');
  expect([site.commitCount(), site.files()['index.md']]).toEqual([3, '# Alice']);
  expect(await browser.allowedHosts()).toEqual([]);
});

test('a rotation survives each fault at GitHub @publish', async ({ github, newBrowser }) => {
  const site = github.addSite('alice/alice.github.io', {});
  const browser = await newBrowser(github.browserArgs);
  const { tab } = browser;
  await browser.withholdHosts();
  const { id } = await quickStart(browser, 'alice.github.io');
  await browser.call('uploads.setGitHub', { id, repository: site.name, token: TOKEN });
  await tab.click('Check the host');
  await tab.see('is empty, so Pages has nothing to serve');
  await quickPublish(browser, id, site);
  await tab.see('Live');
  const published = site.files()[LOG];

  site.isProtected = true;
  await tab.click('Rotate keys');
  await tab.click('Sign and publish');
  await expect(tab.page.locator('dialog')).toContainText(/kept in the wallet.*branch is protected/);
  await audit(tab, 'github signed only');
  await tab.click('Later');
  site.isProtected = false;

  const granted = github.tokens.get(TOKEN);
  for (const [owner, fault, words] of [
    [github, { tokens: new Map() }, 'it has expired'],
    [github, { tokens: new Map([[TOKEN, granted.slice(0, 2)]]) }, 'lacks a permission'],
    [github, { rateLimit: 'secondary' }, 'Try again in 2 minutes'],
    [site, { isRenamed: true }, 'renamed or transferred'],
    [site, { beforeUpdate: () => site.push({ 'news.html': site.head() }) }, 'keeps moving'],
  ]) {
    const before = Object.fromEntries(Object.keys(fault).map((name) => [name, owner[name]]));
    Object.assign(owner, fault);
    await tab.click('Publish');
    await expect(tab.page.getByRole('alert')).toContainText(words);
    expect(site.files()[LOG]).toBe(published);
    Object.assign(owner, before);
  }

  const { pages } = site;
  site.pages = undefined;
  await tab.click('Publish');
  await tab.see('GitHub Pages is turned off');
  await audit(tab, 'github pages off');
  Object.assign(site, { pages, customDomain: 'pages.test' });
  await tab.see('resolvers do not follow');
  site.customDomain = undefined;
  site.startBuild();
  await tab.see('Live');
  expect(await servedVersion(github)).toMatch(/^2-/);
  expect(site.files()).toHaveProperty(['news.html']);
});

test('access to a host is asked for only after a request has failed without it @publish @firefox', async ({
  nginx,
  browserFor,
}) => {
  const browser = await browserFor(nginx);
  const { tab } = browser;
  await browser.withholdHosts();
  await quickStart(browser, `alice.test:${nginx.port}`);
  nginx.put(`alice.test/${LOG}`, (await tab.download('Download did.jsonl')).bytes);
  await tab.click('Check the host');
  await tab.see('Live');
  expect(await browser.allowedHosts()).toEqual([]);

  // This nginx answers no CORS preflight, so an upload needs the access.
  await setUpUploads(tab, UPLOADER);
  // So it is for uploads that an earlier release set up, or that came with a backup.
  if (tab.isFirefox) await browser.withdrawUploadConsent();
  await tab.click('Document');
  await tab.click('Rotate keys');
  await tab.click('Sign and publish');
  if (tab.isFirefox) {
    await tab.see('Firefox has not allowed Logbook to send');
    await tab.click('Allow sending it, and try again');
    await browser.allowInPrompt();
  }
  await tab.see('could not be reached (the browser does not say why).');
  await audit(tab, 'access offer');
  await browser.agreeingToHosts(['https://alice.test/*'], () =>
    tab.click('Allow access to alice.test, and try again'),
  );
  await tab.waitUntilGone('dialog');
  await tab.see('Live');
  expect((await nginx.judged('alice.test/.well-known')).meta.versionId).toMatch(/^2-/);
  expect(await browser.allowedHosts()).toContain('https://alice.test/*');
});

test('the demo goes from the first screen to a sign-in with no file @publish', async ({
  demo,
  folder,
  newBrowser,
}) => {
  const copy = join(folder, 'extension');
  await copyWallet(resolve('.output/chrome-mv3'), copy, Number(new URL(demo.origin).port));
  const browser = await newBrowser([`--load-extension=${copy}`]);
  const { tab } = browser;
  await setUp(tab);
  await tab.see('Create a demo DID');
  await audit(tab, 'demo offer');
  await tab.click('Create a demo DID');
  await tab.see('Live');
  await audit(tab, 'demo live');
  const site = await browser.opened(() => tab.click('Sign in at the demo site'));
  await site.click('Sign in');
  await (await browser.nextApproval()).click('Sign in');
  await site.see('Signed in as did:webvh:');
  await audit(site, 'demo site');

  const upload = () =>
    fetch('/.well-known/did.jsonl', { method: 'PUT', body: '' }).then(({ status }) => status);
  expect(await site.page.evaluate(upload)).toBe(403);
  await tab.focus();
  await signAndPublish(tab, 'Rotate keys');
  await tab.see('Live');
  await site.see((await downloadAndJudge(tab, 2)).did);
});
