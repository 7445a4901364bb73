import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { audit } from '../support/browser/audit';
import { expect, test } from '../support/browser/fixtures';
import { quickPublish } from '../support/browser/github';
import { quickChange, quickStart, restoreFromPhrase, unlock } from '../support/browser/steps';
import { PHRASE } from '../support/secrets';

/** A test cannot answer the browser's prompt, so this copy has the permission from the start. */
async function copyThatMayNotify(folder) {
  const copy = join(folder, 'extension');
  await cp('.output/chrome-mv3', copy, { recursive: true });
  const path = join(copy, 'manifest.json');
  const { optional_permissions: optional, ...manifest } = JSON.parse(await readFile(path, 'utf8'));
  manifest.permissions.push(...optional);
  await writeFile(path, JSON.stringify(manifest));
  return `--load-extension=${copy}`;
}

/** As if the planned time of the next look had come. */
async function anHourLater({ context }) {
  await context.serviceWorkers()[0].evaluate(() => {
    const { now } = Date;
    Date.now = () => now() + 75 * 60_000;
    return chrome.alarms.create('watch', { when: performance.timeOrigin });
  });
}

test('a phrase and an address restore a DID, whose next entry alarms the locked wallet @publish', async ({
  github,
  folder,
  newBrowser,
}) => {
  const site = github.addSite('alice/alice.github.io', {});
  const owner = await newBrowser([...github.browserArgs, await copyThatMayNotify(folder)]);
  const { id, did } = await quickStart(owner, 'alice.github.io');
  await quickPublish(owner, id, site);
  await owner.tab.see('Hear of it if someone else changes this DID');
  await audit(owner.tab, 'watch offer');
  await owner.tab.click('Watch this DID');
  await owner.tab.see('Pin Logbook to the toolbar');
  await audit(owner.tab, 'watch consent');
  await owner.tab.click('Start watching');
  await owner.tab.waitUntilGone('dialog');
  await owner.call('wallet.lock');
  const unchanged = () =>
    github.nginx.requests().filter((line) => line.endsWith('did.jsonl 304')).length;
  await expect.poll(async () => (await anHourLater(owner), unchanged())).toBeGreaterThan(0);
  const raised = () =>
    owner.tab.page.evaluate(async () => [
      await chrome.action.getBadgeText({}),
      Object.keys(await chrome.notifications.getAll()),
    ]);
  expect(await raised()).toEqual(['', []]);

  const other = await newBrowser(github.browserArgs);
  await restoreFromPhrase(other.tab, PHRASE);
  await other.tab.fill('DID or log', 'https://alice.github.io/blog/first-post.html');
  await audit(other.tab, 'restore by address');
  await other.tab.click('Continue');
  await other.tab.fill('Name', 'Restored');
  await audit(other.tab, 'restore found');
  await other.tab.click('Add to the wallet');
  await other.tab.see('Live');
  expect(await other.call('identity.get', { id })).toMatchObject({ did });
  await quickChange(other, id, { type: 'addAlias', alias: 'https://thief.example' });
  await quickPublish(other, id, site);
  site.build();

  await anHourLater(owner);
  await expect.poll(raised).toEqual(['1', ['alarm']]);
  expect(await owner.call('wallet.state')).toEqual({ phase: 'locked' });
  await owner.tab.see('The DID at alice.github.io has an entry that this wallet did not write.');
  await audit(owner.tab, 'alarm while locked');
  await unlock(owner.tab);
  const popup = await owner.open('/popup.html');
  await popup.page.setViewportSize({ width: 360, height: 600 });
  await popup.see('See what happened');
  await audit(popup, 'alarm popup');
  const alarms = await owner.opened(() => popup.click('See what happened'));
  await alarms.see('Alice has an entry that this wallet did not write');
  await audit(alarms, 'alarm');
  await alarms.click('Dismiss');
  await expect.poll(raised).toEqual(['', []]);
  await alarms.click('DIDs');
  await alarms.see('Changed elsewhere');
});

test('in Firefox, the watch goes on after the add-on is disabled and enabled @publish', async ({
  firefox,
  demo,
}) => {
  const { id } = await quickStart(firefox, demo.host);
  await firefox.call('host.publish', { id });
  await firefox.call('watch.set', { id, isOn: true });
  // Firefox would close along with its last page.
  await firefox.open(demo.origin);
  await firefox.disableAndEnable();
  await expect.poll(firefox.isWorkerRunning).toBe(true);
  const again = await firefox.openWindow('/wallet.html?again', {});
  const { page } = again;
  await expect
    .poll(() => page.evaluate(async () => (await browser.alarms.get('watch'))?.periodInMinutes))
    .toBe(15);
  // The alarm that was dropped was a minute off, so this look came from enabling the add-on.
  await unlock(again);
  await again.see('Alice');
  const message = { kind: 'wallet', operation: 'watch.get', params: { id } };
  expect(await page.evaluate((sent) => browser.runtime.sendMessage(sent), message)).toMatchObject({
    value: { seenAt: expect.any(Number), isFailing: false },
  });
});
