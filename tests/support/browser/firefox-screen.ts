import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from '@playwright/test';

const OFTEN = { intervals: [25, 50] };

/** Reads until there is something. If there never is, the last error says why. */
export async function eventually(read, what) {
  let value;
  await expect(async () => expect((value = await read()), what).toBeTruthy()).toPass({
    ...OFTEN,
    timeout: 20_000,
  });
  return value;
}

/** Runs in the page. Finds a control as a person would: by what it is called. */
function findControl(selector, name, row, isDisabled) {
  const scope = document.querySelector('dialog[open]') ?? document;
  const nameOf = (element) =>
    element.getAttribute('aria-label') ?? (element.labels?.[0] ?? element).textContent.trim();
  return [...scope.querySelectorAll(selector)].find(
    (element) =>
      nameOf(element) === name &&
      element.checkVisibility() &&
      element.matches(':disabled') === isDisabled &&
      (!row || element.closest('li')?.textContent.includes(row)),
  );
}

/** What a person can do with one tab or window. chromium.ts has the same. */
export function screenOf(page, downloads) {
  const find = (selector, name, { row = '', isDisabled = false } = {}) =>
    eventually(
      async () =>
        (await page.evaluateHandle(findControl, selector, name, row, isDisabled)).asElement(),
      name,
    );
  const first = (selector) =>
    eventually(
      async () =>
        (await page.evaluateHandle((css) => document.querySelector(css), selector)).asElement(),
      selector,
    );
  const field = (label) => find('input, textarea, select', label);
  const shownText = () => expect.poll(() => page.evaluate(() => document.body.innerText), OFTEN);
  const isApproval = () => page.evaluate(() => location.pathname === '/approval.html');

  /** Clicks with the mouse. If the page moved under it, nothing is clicked, and it aims again. */
  async function press(findElement, what) {
    await eventually(async () => {
      const point = await (await findElement()).evaluate(aimAt);
      if (!point) return false;
      try {
        await page.mouse.click(point.x, point.y);
        return await page.evaluate(endAim);
      } catch (error) {
        // An approval closes its own window, at times before the click has been reported as done.
        if (/no such frame|closed|discarded|destroyed|detached/i.test(error.message)) return true;
        throw error;
      }
    }, `a click on ${what}`);
  }

  return {
    page,
    isFirefox: true,
    async click(name, { row = '', tags = 'button, a, summary' } = {}) {
      // What overflows an approval window, which depends on the fonts, has to be scrolled through.
      if (['Sign', 'Sign in', 'Approve'].includes(name) && (await isApproval()))
        await (await first('.request-end')).evaluate((end) => end.scrollIntoView());
      await press(() => find(tags, name, { row }), name);
    },
    clickOn: (selector) => press(() => first(selector), selector),
    async fill(label, value) {
      const input = await field(label);
      await input.evaluate((element, text) => {
        element.focus();
        element.select();
        document.execCommand('insertText', false, text);
      }, value);
    },
    choose: async (label, option) => (await field(label)).select(option),
    toggle: (label) => press(() => field(label), label),
    valueOf: async (label) => (await field(label)).evaluate(({ value }) => value),
    addressOf: async (link) => (await find('a', link)).evaluate(({ href }) => href),
    see: (text) => shownText().toContain(text),
    seeNo: (text) => shownText().not.toContain(text),
    seeDisabled: (name) => find('button', name, { isDisabled: true }),
    seeUnscrolled: (text) => eventually(() => page.evaluate(isInView, text), `${text} in view`),
    waitUntilGone: (selector) =>
      eventually(() => page.evaluate((css) => !document.querySelector(css), selector), selector),
    texts: (selector) =>
      eventually(
        () =>
          page.evaluate((css) => {
            const texts = [...document.querySelectorAll(css)].map((found) => found.textContent);
            return texts.length > 0 && texts;
          }, selector),
        selector,
      ),
    upload: async (selector, ...paths) => (await first(selector)).uploadFile(...paths),
    async download(button, options?) {
      for (const old of await readdir(downloads)) await rm(join(downloads, old));
      await this.click(button, options);
      return eventually(async () => {
        const [name, ...others] = await readdir(downloads);
        if (!name) return false;
        const path = join(downloads, name);
        const bytes = await readFile(path);
        const isComplete = others.length === 0 && !name.endsWith('.part') && bytes.length > 0;
        return isComplete && { name, path, bytes, text: bytes.toString() };
      }, button);
    },
    visit: (route) => page.evaluate((hash) => void (location.hash = hash), route),
    // Puppeteer cannot set the viewport of an extension's page, so the window itself is resized.
    async resize(size) {
      await eventually(() => page.evaluate(resizeWindow, size), 'the new size');
    },
    focus: () => page.bringToFront(),
  };
}

/** Runs in the page. Gives the point to click, and keeps the mouse from all else until `endAim`. */
function aimAt(element) {
  const centre = () => {
    const { left, top, width, height } = element.getClientRects()[0];
    // The mouse goes to whole pixels.
    return { x: Math.round(left + width / 2), y: Math.round(top + height / 2) };
  };
  const isHit = ({ x, y }) => element.contains(document.elementFromPoint(x, y));
  // A control that is half hidden can be missed by a pixel.
  element.scrollIntoView({ block: 'nearest' });
  if (!isHit(centre())) element.scrollIntoView({ block: 'center' });
  if (!isHit(centre())) return undefined;

  const aim = (window.aim = { hasLanded: false, listeners: new AbortController() });
  const guard = (event) => {
    if (!event.isTrusted || aim.hasLanded) return;
    if (element.contains(event.target)) {
      aim.hasLanded = event.type === 'click';
    } else {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
  };
  for (const type of ['mousedown', 'mouseup', 'click'])
    addEventListener(type, guard, { capture: true, signal: aim.listeners.signal });
  return centre();
}

/** Runs in the page. With no aim left, the click has led to another page. */
function endAim() {
  window.aim?.listeners.abort();
  return window.aim?.hasLanded ?? true;
}

/** Runs in the page. */
function isInView(text) {
  const element = [...document.querySelectorAll('main *')].findLast(({ textContent }) =>
    textContent.includes(text),
  );
  const { left, top } = element.getBoundingClientRect();
  return element.contains(document.elementFromPoint(left + 2, top + 2));
}

/** Runs in the page. */
async function resizeWindow({ width, height }) {
  if (innerWidth === width && innerHeight === height) return true;
  const own = await browser.windows.getCurrent();
  await browser.windows.update(own.id, {
    width: own.width + width - innerWidth,
    height: own.height + height - innerHeight,
  });
  return false;
}
