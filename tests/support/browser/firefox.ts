import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { expect } from '@playwright/test';
import { launch } from 'puppeteer-core';

export const FIREFOX = process.env.LOGBOOK_FIREFOX ?? '/usr/bin/firefox-esr';

const eventually = async (read, what) => {
  let value;
  await expect
    .poll(async () => (value = await read().catch(() => undefined)), {
      message: what,
      intervals: [50],
    })
    .toBeTruthy();
  return value;
};

/** Runs in the page. Finds a usable control as a person would: by what it is called. */
function findControl(selector, name) {
  const scope = document.querySelector('dialog[open]') ?? document;
  const nameOf = (element) =>
    element.getAttribute('aria-label') ?? (element.labels?.[0] ?? element).textContent.trim();
  return [...scope.querySelectorAll(selector)].find(
    (element) => nameOf(element) === name && element.checkVisibility() && !element.disabled,
  );
}

function screenOf(page, downloads) {
  const find = (selector, name) =>
    eventually(
      async () => (await page.evaluateHandle(findControl, selector, name)).asElement(),
      name,
    );
  const field = (label) => find('input, textarea, select', label);
  return {
    page,
    async click(name) {
      const control = await find('button, a, summary', name);
      // An approval closes its own window, at times before the click has been reported as done.
      await control.click().catch((error) => {
        if (!/no such frame|closed|discarded/i.test(error.message)) throw error;
      });
    },
    async fill(label, value) {
      const input = await field(label);
      await input.evaluate((element, text) => {
        element.focus();
        element.select();
        document.execCommand('insertText', false, text);
      }, value);
    },
    choose: async (label, option) => (await field(label)).select(option),
    toggle: async (label) => (await field(label)).click(),
    valueOf: async (label) => (await field(label)).evaluate(({ value }) => value),
    see: (text) => expect.poll(() => page.evaluate(() => document.body.innerText)).toContain(text),
    waitUntilGone: (selector) =>
      eventually(async () => !(await page.$(selector)), `no ${selector}`),
    async texts(selector) {
      await eventually(() => page.$(selector), selector);
      return page.$$eval(selector, (elements) => elements.map(({ textContent }) => textContent));
    },
    upload: async (selector, ...paths) => (await page.$(selector)).uploadFile(...paths),
    async download(button) {
      for (const old of await readdir(downloads)) await rm(join(downloads, old));
      await this.click(button);
      return eventually(async () => {
        const [name, ...others] = await readdir(downloads);
        const path = join(downloads, name);
        const bytes = await readFile(path);
        const isComplete = others.length === 0 && !name.endsWith('.part') && bytes.length > 0;
        return isComplete && { name, path, bytes, text: bytes.toString() };
      }, button);
    },
    focus: () => page.bringToFront(),
  };
}

export async function launchFirefox(folder, prefs = {}) {
  const downloads = join(folder, 'downloads');
  await mkdir(downloads, { recursive: true });
  const browser = await launch({
    browser: 'firefox',
    executablePath: FIREFOX,
    defaultViewport: null,
    args: ['--remote-allow-system-access', '--width=1180', '--height=900'],
    extraPrefsFirefox: {
      'browser.download.dir': downloads,
      'browser.download.folderList': 2,
      'browser.download.alwaysOpenPanel': false,
      'network.proxy.type': 0,
      // No name but those under .localhost resolves, so the browser reaches nobody.
      'network.dns.disabled': true,
      ...prefs,
    },
  });
  await browser.installExtension(resolve('.output/firefox-mv3'));

  // Puppeteer reports about:blank for an extension's pages, so each is asked for its address.
  const findPage = (part) =>
    eventually(async () => {
      for (const page of await browser.pages()) {
        const href = await page.evaluate(() => location.href).catch(() => '');
        if (href.includes(part)) return screenOf(page, downloads);
      }
    }, part);

  return {
    tab: await findPage('/wallet.html'),
    async open(url) {
      const page = await browser.newPage();
      await page.goto(url);
      return screenOf(page, downloads);
    },
    nextApproval: () => findPage('/approval.html'),
    close: () => browser.close(),
  };
}
