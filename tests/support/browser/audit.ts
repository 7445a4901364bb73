import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import axe from 'axe-core';
import { findLayoutFaults } from './layout';

/** Set this to a folder to get a picture of every screen that is audited. */
const PICTURES = process.env.LOGBOOK_PICTURES;

const pictureOf = (name, kind) => join(PICTURES, kind, `${name.replace(/\W+/g, '-')}.png`);

/** A page at 200% zoom is laid out as in a window of half the size. The popup grows instead, up to its height. */
function smallSizesOf(page) {
  const { width, height } = page.viewportSize();
  const isPopup = page.url().includes('/popup.html');
  return {
    narrow: { width: 360, height: 640 },
    zoomed: { width: isPopup ? 360 : width / 2, height: height / 2 },
  };
}

async function auditMarkup(page, name, options = {}) {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  const findings = await page.evaluate(async (given) => {
    const { violations } = await window.axe.run({ ...given, preload: false });
    return violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`),
    );
  }, options);
  expect.soft(findings, name).toEqual([]);
}

async function auditLayout(page, name) {
  expect.soft(await page.evaluate(findLayoutFaults), name).toEqual([]);
}

/** Runs axe on what the page shows, and checks its layout. Chromium does both schemes, and small windows too. */
export async function audit({ page, isFirefox, waitUntilGone }, name) {
  await waitUntilGone('[aria-busy=true], .waiting');
  const picture = async (kind) => {
    if (!PICTURES) return;
    await mkdir(join(PICTURES, kind), { recursive: true });
    const fullPage = !isFirefox && (await page.locator('dialog').count()) === 0;
    await page.screenshot({ path: pictureOf(name, kind), fullPage });
  };
  await auditLayout(page, name);
  if (isFirefox) {
    await auditMarkup(page, `${name}, Firefox`);
    return picture('firefox');
  }
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    // Only the colours differ between the two.
    const options = colorScheme === 'dark' ? { runOnly: ['color-contrast'] } : {};
    await auditMarkup(page, `${name}, ${colorScheme}`, options);
    await picture(colorScheme);
  }
  const usual = page.viewportSize();
  for (const [kind, size] of Object.entries(smallSizesOf(page))) {
    await page.setViewportSize(size);
    await auditLayout(page, `${name}, ${kind}`);
    await picture(kind);
  }
  await page.setViewportSize(usual);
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
