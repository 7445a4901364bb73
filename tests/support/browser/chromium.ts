import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { chromium, expect } from '@playwright/test';

export const CHROMIUM = process.env.LOGBOOK_CHROMIUM ?? '/usr/bin/chromium';
const BUILD = resolve('.output/chrome-mv3');

/** Names under `.test` lead to loopback, and every other name leads nowhere. */
export const LOOPBACK_ONLY =
  '--host-resolver-rules=MAP *.test 127.0.0.1, MAP *.localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost';

/** Chromium heeds only the last such list, so this one repeats what Playwright turns off. */
const FEATURES_OFF = [
  'AimEnabled',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
  'SuppressFullscreenFromUnfocusedView',
  'ThirdPartyStoragePartitioning',
  // The address bar's own pages, which take a second of processor time at each launch.
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxPopup',
];

/** An answer closes its own window, at times before the click or key press is reported as done. */
export const unlessItCloses = (action) =>
  action.catch((error) => {
    if (!error.message.includes('has been closed')) throw error;
  });

/** What a person can do with one tab or window. firefox-screen.ts has the same. */
function screenOf(page) {
  const reachable = page.locator('dialog[open] *, body:not(:has(dialog[open])) *');
  const control = (name, { row = '', tags = '' } = {}) => {
    const scope = row ? page.getByRole('listitem').filter({ hasText: row }) : page;
    const named = (role) => scope.getByRole(role, { name, exact: true });
    const found = named('button')
      .or(named('link'))
      .or(scope.locator('summary').getByText(name, { exact: true }))
      .and(reachable);
    return tags ? found.and(page.locator(tags)) : found;
  };
  const field = (label) =>
    page
      .getByLabel(label, { exact: true })
      .and(page.locator('input, textarea, select'))
      .and(reachable)
      .filter({ visible: true });
  return {
    page,
    /** Where names repeat, `which` is `{ row }`, with words of a list item, or `{ tags }`. */
    async click(name, which?) {
      if (!page.url().includes('/approval.html')) return control(name, which).click();
      // What overflows an approval window, which depends on the fonts, has to be scrolled through.
      if (['Sign', 'Sign in', 'Approve'].includes(name))
        await page.locator('.request-end').evaluate((end) => end.scrollIntoView());
      // `toBeEnabled` would soon look only twice a second.
      await expect.poll(() => control(name).isEnabled(), { intervals: [50] }).toBe(true);
      return unlessItCloses(control(name).click());
    },
    clickOn: (selector) => page.locator(selector).click(),
    fill: (label, value) => field(label).fill(value),
    choose: (label, option) => field(label).selectOption({ label: option }),
    toggle: (label) => field(label).click(),
    valueOf: (label) => field(label).inputValue(),
    addressOf: (link) => control(link).getAttribute('href'),
    see: (text) => expect(page.locator('body')).toContainText(text, { useInnerText: true }),
    seeNo: (text) => expect(page.getByText(text)).toHaveCount(0),
    seeDisabled: (name) => expect(control(name)).toBeDisabled(),
    seeUnscrolled: (text) => expect(page.getByText(text)).toBeInViewport(),
    waitUntilGone: (selector) => expect(page.locator(selector)).toHaveCount(0),
    async texts(selector) {
      await page.locator(selector).first().waitFor({ state: 'attached' });
      return page.locator(selector).allTextContents();
    },
    upload: (selector, ...paths) => page.locator(selector).setInputFiles(paths),
    async download(name, options?) {
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        this.click(name, options),
      ]);
      const path = await download.path();
      const bytes = await readFile(path);
      return { name: download.suggestedFilename(), path, bytes, text: bytes.toString() };
    },
    visit: (route) => page.goto(`${page.url().split('#')[0]}#${route}`),
    resize: (size) => page.setViewportSize(size),
    focus: () => page.bringToFront(),
  };
}

export async function launchChromium(profile, args = []) {
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: CHROMIUM,
    viewport: { width: 1180, height: 820 },
    reducedMotion: 'reduce',
    ignoreDefaultArgs: ['--disable-extensions', '--disable-back-forward-cache'],
    args: [
      `--load-extension=${BUILD}`,
      LOOPBACK_ONLY,
      '--no-proxy-server',
      // With no graphics card, imitating one only takes processor time.
      '--disable-gpu',
      '--disable-software-rasterizer',
      `--disable-features=${FEATURES_OFF.join()}`,
      ...args,
    ],
  });
  context.setDefaultTimeout(20_000);
  const crashes = [];
  context.on('weberror', (error) => crashes.push(error.error().message));

  const findPage = async (isWanted) => {
    await expect.poll(() => context.pages().some(isWanted), { intervals: [50] }).toBe(true);
    return screenOf(context.pages().find(isWanted));
  };
  // A fresh install opens the wallet's tab by itself.
  const tab = await findPage((page) => page.url().includes('/wallet.html'));
  const extension = tab.page.url().replace(/\/wallet\.html.*/, '');
  const approvalWindows = () =>
    context.pages().filter((page) => page.url().includes('/approval.html'));
  const answered = new Set();

  const devtools = await context.newCDPSession(tab.page);
  let workerStatus;
  devtools.on('ServiceWorker.workerVersionUpdated', ({ versions }) => {
    workerStatus =
      versions.findLast(({ scriptURL }) => scriptURL.startsWith(extension))?.runningStatus ??
      workerStatus;
  });
  await devtools.send('ServiceWorker.enable');

  return {
    context,
    tab,
    extension,
    crashes,
    approvalWindows,
    workerStatus: () => workerStatus,
    stopWorker: () => devtools.send('ServiceWorker.stopAllWorkers'),
    async open(url) {
      const page = await context.newPage();
      await page.goto(url.startsWith('/') ? extension + url : url);
      return screenOf(page);
    },
    async openPopup() {
      const popup = await this.open('/popup.html');
      await popup.resize({ width: 360, height: 600 });
      return popup;
    },
    /** The tab that `action` opens. */
    async opened(action) {
      const [page] = await Promise.all([context.waitForEvent('page'), action()]);
      return screenOf(page);
    },
    /** A test cannot click the browser's own prompt, so the answer is given beforehand. */
    async agreeToHosts(patterns) {
      const { page } = await this.open('chrome://extensions');
      for (const pattern of patterns) {
        await page.evaluate(
          ([id, host]) => chrome.developerPrivate.addHostPermission(id, host),
          [new URL(extension).host, pattern],
        );
      }
      await page.close();
    },
    /** Runs `action`, which makes the wallet ask for `patterns`, and allows them. */
    async agreeingToHosts(patterns, action) {
      await this.agreeToHosts(patterns);
      await action();
    },
    allowedHosts: async () => (await tab.page.evaluate(() => chrome.permissions.getAll())).origins,
    /** Chromium exempts the hosts of content scripts from CORS, unless site access is set to "On click". */
    async withholdHosts() {
      const { page } = await this.open('chrome://extensions');
      await page.evaluate(
        (extensionId) =>
          chrome.developerPrivate.updateExtensionConfiguration({
            extensionId,
            hostAccess: 'ON_CLICK',
          }),
        new URL(extension).host,
      );
      await page.close();
    },
    /** As if the user had already been asked, and had agreed. */
    async allowHosts(origins) {
      await this.agreeToHosts(origins);
      await tab.page.evaluate((wanted) => chrome.permissions.request(wanted), { origins });
    },
    async nextApproval() {
      const window = await findPage(
        (page) => approvalWindows().includes(page) && !answered.has(page),
      );
      answered.add(window.page);
      return window;
    },
    /** Sends what a screen would, to get a test to its starting point quickly. */
    async call(operation, params = {}) {
      const message = { kind: 'wallet', operation, params };
      const outcome = await tab.page.evaluate((sent) => chrome.runtime.sendMessage(sent), message);
      if (!outcome.ok) throw Object.assign(new Error(outcome.error.message), outcome.error);
      return outcome.value;
    },
    close: () => context.close(),
  };
}
