import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../support/browser/fixtures';
import { openTool, pick, quickStart } from '../support/browser/steps';
import { forgeLog } from '../support/forge';
import { LOGS_OVER_LIMITS } from '../support/over-limits';

test('a long log shows its progress, and one over a limit is refused in words', async ({
  wallet,
  folder,
}) => {
  const { tab } = wallet;
  const path = join(folder, 'did.jsonl');
  async function pickLog(log) {
    writeFileSync(path, log);
    await tab.page.reload();
    await pick(tab, 'DID or file', path);
  }
  await quickStart(wallet, 'example.com');
  await openTool(tab, 'Resolver');

  await pickLog(forgeLog(Array(3000).fill({})));
  await tab.page.evaluate(() =>
    new MutationObserver(
      () => (window.progress ??= document.querySelector('.progress')?.textContent),
    ).observe(document, { childList: true, subtree: true }),
  );
  await tab.see('DID or file: did.jsonl');
  await tab.click('Check');
  await tab.see('3,000 valid entries');
  expect(await tab.page.evaluate(() => window.progress)).toMatch(/entry [\d,]+ of 3,000/);
  await tab.waitUntilGone('progress');

  for (const name of ['a file over 64 MiB', '50,001 entries', 'nesting of a million']) {
    const [, words, make] = LOGS_OVER_LIMITS[name];
    await pickLog(make());
    await tab.see(words);
  }
  // Within every limit, but twice as long once it is escaped for the worker.
  await pickLog('"'.repeat(33 * 1024 * 1024));
  await tab.see('DID or file: did.jsonl');
  await tab.click('Check');
  await tab.see('more than the browser lets Logbook pass');
});
