import { launchFirefox } from '../support/browser/firefox';
import { expect, test as base } from '../support/browser/fixtures';
import { answered, callFrom } from '../support/browser/site';
import { asLog, forgeEntries } from '../support/forge';
import { PASSWORD, PHRASE } from '../support/secrets';

const test = base.extend({
  prefs: [{}, { option: true }],
  async firefox({ folder, prefs }, use) {
    const firefox = await launchFirefox(folder, prefs, { runsInPrivate: true });
    await use(firefox);
    await firefox.close();
  },
});

async function call({ tab }, operation, params = {}) {
  const message = { kind: 'wallet', operation, params };
  const outcome = await tab.page.evaluate((sent) => browser.runtime.sendMessage(sent), message);
  expect(outcome).toMatchObject({ ok: true });
  return outcome.value;
}

test('a screen in a Firefox private window hears of progress, locks and unlocks @main', async ({
  firefox,
}) => {
  await call(firefox, 'wallet.create', { password: PASSWORD, phrase: PHRASE });
  const screen = await firefox.openWindow('/wallet.html?private#/settings', { private: true });
  await screen.click('Show the phrase');
  await screen.fill('Password', PASSWORD);
  await screen.click('Show');
  await screen.see('sausage');
  await call(firefox, 'wallet.lock');
  await screen.see('Unlock your wallet');
  expect(await screen.page.content()).not.toContain('sausage');
  await call(firefox, 'wallet.unlock', { password: PASSWORD });

  await screen.click('More tools');
  await screen.click('Resolver');
  await screen.page.evaluate(() => {
    const note = () => (window.sawProgress ||= document.querySelector('progress') !== null);
    new MutationObserver(note).observe(document.body, { childList: true, subtree: true });
  });
  await call(firefox, 'resolver.verify', { log: asLog(forgeEntries(Array(600).fill({}))) });
  await expect.poll(() => screen.page.evaluate(() => window.sawProgress)).toBe(true);
});

test('Firefox keeps the connections of private windows and containers apart @sites', async ({
  firefox,
  site,
}) => {
  await call(firefox, 'wallet.create', { password: PASSWORD, phrase: PHRASE });
  await call(firefox, 'identity.create', { name: 'Alice', address: 'example.com' });
  const open = async (path, how) => {
    const screen = await firefox.openWindow(`${site.origin()}/${path}`, how);
    await screen.see('A site');
    return screen;
  };
  const ordinary = await firefox.open(site.origin());
  const isConnected = async (page) => (await callFrom(page, 'getConnection')).value !== null;

  const contained = await open('contained', { userContextId: 1 });
  await answered(firefox, contained, 'connect', {}, 'Connect');
  const hidden = await open('hidden', { private: true });
  expect(await Promise.all([ordinary, contained, hidden].map(isConnected))).toEqual([
    false,
    true,
    false,
  ]);
  await answered(firefox, hidden, 'signIn', { challenge: 'c' }, 'Sign in', async ({ page }) =>
    expect(await page.evaluate(() => browser.extension.inIncognitoContext)).toBe(true),
  );
  expect(await call(firefox, 'site.signatures', { origin: site.origin() })).toEqual([]);
  expect(await Promise.all([ordinary, hidden].map(isConnected))).toEqual([false, true]);

  await hidden.page.close();
  await expect
    .poll(async () => (await call(firefox, 'sites.list'))[0].connectedApart)
    .toMatchObject([{ context: 'firefox-container-1' }]);
});

test.describe(() => {
  test.use({ prefs: { 'browser.privatebrowsing.autostart': true } });

  test('under "Never remember history", the advice names that setting @main', async ({
    firefox: { tab },
  }) => {
    await tab.see('Never remember history');
    expect(await tab.page.content()).not.toContain('Try again');
  });
});
