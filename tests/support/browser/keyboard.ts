import { expect } from '@playwright/test';
import { unlessItCloses } from './chromium';

/** Runs in the page. */
function describeFocus() {
  const element = document.activeElement;
  const label = element.getAttribute('aria-label') ?? (element.labels?.[0] ?? element).textContent;
  return { name: label.trim(), isMarked: getComputedStyle(element).outlineStyle !== 'none' };
}

/** The same screen, used with Tab, Enter and typing alone. */
export function byKeyboard(screen) {
  const { page } = screen;
  async function tabTo(name) {
    await expect(async () => {
      let focus = await page.evaluate(describeFocus);
      for (let presses = 0; focus.name !== name && presses < 60; presses++) {
        await page.keyboard.press('Tab');
        focus = await page.evaluate(describeFocus);
      }
      expect(focus).toEqual({ name, isMarked: true });
    }).toPass({ timeout: 20_000, intervals: [50] });
  }
  return {
    ...screen,
    async click(name) {
      // Tabbing past a button that is not yet enabled would leave the window.
      await screen.see(name);
      await expect(page.getByRole('button', { name, exact: true, disabled: true })).toHaveCount(0);
      await tabTo(name);
      await unlessItCloses(page.keyboard.press('Enter'));
    },
    async fill(label, value) {
      await tabTo(label);
      await page.keyboard.type(value);
    },
  };
}
