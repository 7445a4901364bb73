import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { expect } from '@playwright/test';
import { launch } from 'puppeteer-core';
import { eventually, screenOf } from './firefox-screen';

export const FIREFOX = process.env.LOGBOOK_FIREFOX ?? '/usr/bin/firefox-esr';
const ID = '{6c0b5a4e-7f0d-4c55-9a3e-10b00c1d1d5a}';
const POLICY = `WebExtensionPolicy.getByID('${ID}')`;
const PERMISSIONS = `ChromeUtils.importESModule('resource://gre/modules/ExtensionPermissions.sys.mjs').ExtensionPermissions`;
const UPLOAD_CONSENT = { permissions: [], origins: [], data_collection: ['authenticationInfo'] };

/** Runs code as Firefox's own interface, for what a person does in its menus. */
export async function inMenus({ connection }, expression) {
  const tree = await connection.send('browsingContext.getTree', { 'moz:scope': 'chrome' });
  const target = { context: tree.result.contexts[0].context };
  const { result } = await connection.send('script.evaluate', {
    expression,
    target,
    awaitPromise: true,
  });
  if (result.type !== 'success') throw new Error(result.exceptionDetails.text);
  return result.result.value;
}

/** Firefox itself, with no wallet yet. */
export async function startFirefox(folder, prefs = {}) {
  const downloads = join(folder, 'downloads');
  await mkdir(downloads, { recursive: true });
  const browser = await launch({
    browser: 'firefox',
    executablePath: FIREFOX,
    defaultViewport: null,
    // Each test's nginx signs its own certificate.
    acceptInsecureCerts: true,
    args: ['--remote-allow-system-access', '--width=1180', '--height=900'],
    extraPrefsFirefox: {
      'security.notification_enable_delay': 0,
      'browser.download.dir': downloads,
      'browser.download.folderList': 2,
      'browser.download.alwaysOpenPanel': false,
      'network.proxy.type': 0,
      // No name resolves but to loopback, so the browser reaches nobody.
      'network.dns.disabled': true,
      // Processes that Firefox starts ahead of need only take time from the test.
      'dom.ipc.processPrelaunch.enabled': false,
      'browser.newtab.preload': false,
      ...prefs,
    },
  });
  return { browser, downloads };
}

/**
 * Adds an empty wallet, which `close` removes with all its data. Of the names outside `.localhost`,
 * only `names` resolve, and to loopback. `httpsPort` stands in for port 443.
 */
export async function installWallet(
  { browser, downloads },
  { names = [], httpsPort = 0, runsInPrivate = false } = {},
) {
  await inMenus(
    browser,
    `Services.prefs.setCharPref('network.dns.localDomains', '${names.join()}');
     Services.prefs.setCharPref('network.socket.forcePort', '${httpsPort ? `443=${httpsPort}` : ''}')`,
  );
  if (runsInPrivate) {
    await inMenus(
      browser,
      `${PERMISSIONS}.add('${ID}', { permissions: ['internal:privateBrowsingAllowed'], origins: [] })`,
    );
  }
  const before = new Set(await browser.pages());
  const handedOut = new Set(before);
  await browser.connection.send('webExtension.install', {
    extensionData: { type: 'path', path: resolve('.output/firefox-mv3') },
    'moz:allowPrivateBrowsing': runsInPrivate,
  });

  // Puppeteer reports about:blank for an extension's pages, so each is asked for its address.
  const newPage = (part, isSkipped = (page) => handedOut.has(page)) =>
    eventually(async () => {
      for (const page of await browser.pages()) {
        if (
          isSkipped(page) ||
          !(await page.evaluate(() => location.href).catch(() => '')).includes(part)
        )
          continue;
        handedOut.add(page);
        return screenOf(page, downloads);
      }
    }, part);

  /** `how` is `{ private: true }`, `{ userContextId }` for a container, or `{}`. */
  async function openWindow(url, how) {
    const address = url.startsWith('/')
      ? await inMenus(browser, `${POLICY}.getURL('${url}')`)
      : url;
    await inMenus(
      browser,
      `void openTrustedLinkIn('${address}', 'window', ${JSON.stringify(how)})`,
    );
    return newPage(address);
  }

  // Being let into private windows restarts the extension, which cuts off the tab that it opened.
  const tab = runsInPrivate
    ? await openWindow('/wallet.html?first', {})
    : await newPage('/wallet.html', () => false);

  // Most journeys start as if the user had agreed to this in Firefox's prompt.
  await inMenus(
    browser,
    `${PERMISSIONS}.add('${ID}', ${JSON.stringify(UPLOAD_CONSENT)}, ${POLICY}.extension)`,
  );

  /** Presses a button of Firefox's permission prompt, and gives the prompt's words. */
  async function answerPrompt(button) {
    const prompt = `PopupNotifications.panel.querySelector('#addon-webext-permissions-notification')`;
    const words = () =>
      inMenus(browser, `PopupNotifications.panel.state === 'open' && ${prompt}.textContent`);
    const shown = await eventually(words, "Firefox's prompt");
    await inMenus(browser, `${prompt}.${button}.click()`);
    return shown;
  }

  return {
    tab,
    openWindow,
    allowInPrompt: () => answerPrompt('button'),
    denyInPrompt: () => answerPrompt('secondaryButton'),
    withdrawUploadConsent: () =>
      tab.page.evaluate((consent) => browser.permissions.remove(consent), UPLOAD_CONSENT),
    /** Each has a window of its own: Firefox draws no frames for a tab that is behind another. */
    async open(url) {
      const page = await browser.newPage({ type: 'window' });
      await page.goto(url);
      handedOut.add(page);
      return screenOf(page, downloads);
    },
    async openPopup() {
      await tab.page.evaluate(() => browser.windows.create({ url: '/popup.html', type: 'popup' }));
      const popup = await newPage('/popup.html');
      await popup.resize({ width: 360, height: 600 });
      return popup;
    },
    nextApproval: () => newPage('/approval.html'),
    /** Firefox grants the hosts of content scripts, and so exempts them from CORS, until they are taken back. */
    withholdHosts: () =>
      tab.page.evaluate(async () =>
        browser.permissions.remove({ origins: (await browser.permissions.getAll()).origins }),
      ),
    /** Runs `action`, which makes the wallet ask for `patterns`, and allows them in Firefox's prompt. */
    async agreeingToHosts(patterns, action) {
      await action();
      const shown = await answerPrompt('button');
      for (const pattern of patterns) expect(shown).toContain(new URL(pattern).hostname);
    },
    /** As in the list of add-ons. It closes the wallet's pages. */
    disableAndEnable: () =>
      inMenus(
        browser,
        `(async () => {
          const { AddonManager } = ChromeUtils.importESModule('resource://gre/modules/AddonManager.sys.mjs');
          const addon = await AddonManager.getAddonByID('${ID}');
          await addon.disable();
          await addon.enable();
        })()`,
      ),
    /** Asks Firefox, since a page of the wallet would itself wake the worker. */
    isWorkerRunning: () => inMenus(browser, `${POLICY}.extension.backgroundState === 'running'`),
    allowedHosts: () => tab.page.evaluate(async () => (await browser.permissions.getAll()).origins),
    /** Sends what a screen would, to get a test to its starting point quickly. */
    async call(operation, params = {}) {
      const json = JSON.stringify({ kind: 'wallet', operation, params });
      const outcome = JSON.parse(
        await tab.page.evaluate(
          async (sent) => JSON.stringify(await browser.runtime.sendMessage(JSON.parse(sent))),
          json,
        ),
      );
      if (!outcome.ok) throw Object.assign(new Error(outcome.error.message), outcome.error);
      return outcome.value;
    },
    async close() {
      for (const page of await browser.pages()) {
        // The tab with which Firefox started may have become the wallet's, and a window must stay.
        if (!before.has(page) && page !== tab.page) await page.close().catch(() => {});
      }
      await browser.connection.send('webExtension.uninstall', { extension: ID });
    },
  };
}

export async function launchFirefox(folder, prefs = {}, { runsInPrivate = false } = {}) {
  const firefox = await startFirefox(folder, prefs);
  const close = () => firefox.browser.close();
  return { ...(await installWallet(firefox, { runsInPrivate })), close };
}
