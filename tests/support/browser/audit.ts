import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import axe from 'axe-core';

/** Set this to a folder to get a picture of every screen that is audited. */
const PICTURES = process.env.LOGBOOK_PICTURES;

const pictureOf = (name, kind) => join(PICTURES, kind, `${name.replace(/\W+/g, '-')}.png`);

/** The markup and the colours are the same in Firefox, but it does its own layout. */
async function auditLayout({ page, waitUntilGone }, name) {
  await waitUntilGone('[aria-busy=true], .waiting');
  const tooWide = await page.evaluate(() =>
    [...document.querySelectorAll('html, main, dialog, .card, .request-body')]
      .filter((box) => box.scrollWidth > box.clientWidth)
      .map((box) => box.outerHTML.slice(0, 200)),
  );
  expect.soft(tooWide, `${name}, overflowing`).toEqual([]);
  if (PICTURES) {
    await mkdir(join(PICTURES, 'firefox'), { recursive: true });
    await page.screenshot({ path: pictureOf(name, 'firefox') });
  }
}

/** Runs axe on what the page shows, in both schemes.  */
export async function audit(screen, name) {
  if (screen.isFirefox) return auditLayout(screen, name);
  const { page } = screen;
  await expect(page.locator('[aria-busy=true], .waiting')).toHaveCount(0);
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    // Only the colours differ between the two.
    const options = colorScheme === 'dark' ? { runOnly: ['color-contrast'] } : {};
    const { violations } = await page.evaluate((given) => window.axe.run(given), {
      ...options,
      preload: false,
    });
    const findings = violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`),
    );
    expect.soft(findings, `${name}, ${colorScheme}`).toEqual([]);
    if (PICTURES) {
      const fullPage = (await page.locator('dialog').count()) === 0;
      await page.screenshot({ path: pictureOf(name, colorScheme), fullPage });
    }
  }
}

/** Opens each dialog of the page that is not yet in `seen`. Escape must give the focus back. */
export async function auditDialogs(screen, seen) {
  for (const opener of await screen.page.locator('[aria-haspopup=dialog]:visible').all()) {
    const label = (await opener.getAttribute('aria-label')) ?? (await opener.innerText());
    const kind = label.replace(/ (#|z6|Qm|did:|auth|assert).*/, '');
    if (seen.has(kind)) continue;
    seen.add(kind);
    await opener.press('Enter');
    await screen.texts('dialog[open]');
    await audit(screen, `dialog ${kind}`);
    await screen.page.keyboard.press('Escape');
    await expect(opener).toBeFocused();
  }
}
