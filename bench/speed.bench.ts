import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { expect, test } from '../tests/support/browser/fixtures';
import { openTool, pick, quickChange, quickStart } from '../tests/support/browser/steps';
import { issue, rowsFor } from '../tests/support/issuing';
import { LOGS_OVER_LIMITS } from '../tests/support/over-limits';
import { PASSWORD, PHRASE } from '../tests/support/secrets';
import { longLog } from './long-log';
import { median, race } from './timing';

const report = (what, time, against) =>
  console.log(
    `${what}: ${(time / against).toFixed(2)} (${time.toFixed(0)} ms against ${against.toFixed(0)} ms)`,
  );

function reportContest(place, times) {
  report(`${place}, 1,000 entries, didwebvh-ts / Logbook`, times.theirs, times.ours);
  report(
    `${place}, 1,000 entries, Logbook / signatures one by one`,
    times.ours,
    times.signaturesInTurn,
  );
  report(
    `${place}, 1,000 entries, Logbook / signatures all at once`,
    times.ours,
    times.signaturesTogether,
  );
  report(`${place}, 10,000 entries / 1,000`, times.long, times.short);
  report(`${place}, one new entry after 1,000 known / all afresh`, times.oneMore, times.ours);
}

async function bundledForBrowsers(entry) {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'silent',
    define: { 'process.env': '{}', 'import.meta.url': '"https://bench.invalid"' },
    build: { write: false, minify: false, lib: { entry, formats: ['iife'], name: 'bench' } },
  });
  return output[0].code;
}

async function bundledForNode(entry, outDir) {
  const output = { entryFileNames: 'bundle.mjs' };
  await build({
    configFile: false,
    publicDir: false,
    logLevel: 'silent',
    ssr: { noExternal: true },
    build: { ssr: entry, outDir, rollupOptions: { output } },
  });
  return JSON.stringify(join(outDir, 'bundle.mjs'));
}

/** Gives the value of an expression, in a process of its own. */
function inNode(expression) {
  const script = `import { readFileSync } from 'node:fs'; console.log(JSON.stringify(${expression}));`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '--eval', script]));
}

test('signing in', async ({ folder }) => {
  const bundle = await bundledForNode('bench/busy-site.ts', folder);
  const figures = inNode(`await (await import(${bundle})).measure()`);
  console.log(`Node, fetches for 100 sign-ins of one DID at once: ${figures.fetches}`);
  console.log(`Node, fetches for 100 credentials with one status list: ${figures.statusFetches}`);
  console.log(
    `Node, signature checks for one new entry with three witnesses: ${figures.witnessedChecks}`,
  );
  for (const form of ['token', 'presentation'])
    report(`Node, 1,000 sign-ins by ${form} / signature checks`, figures[form], figures.signature);
  report(
    'Node, 1,000 additions to a cache of 20,000 DIDs / of 20',
    figures.addingAt20000,
    figures.addingAt20,
  );
});

test('verifying', async ({ wallet, folder }) => {
  const { log } = longLog(10_000);
  writeFileSync(join(folder, 'did.jsonl'), log);
  const path = JSON.stringify(join(folder, 'did.jsonl'));
  console.log(`The log has ${(log.length / 1e6).toFixed(1)} MB.`);
  const bundle = await bundledForNode('bench/contest.ts', folder);
  reportContest(
    'Node',
    inNode(`await (await import(${bundle})).contest(readFileSync(${path}, 'utf8'))`),
  );

  const library = JSON.stringify(join(process.cwd(), 'dist/index.node.js'));
  const peaks = [1, 2, 3].map(() =>
    inNode(
      `(await (await import(${library})).verifyHistory(readFileSync(${path})), process.resourceUsage().maxRSS)`,
    ),
  );
  console.log(
    `Node, 10,000 entries, peak memory of the whole process: ${((median(peaks) * 1024) / 1e6).toFixed(0)} MB`,
  );

  const code = await bundledForBrowsers('bench/contest.ts');
  const [worker] = wallet.context.serviceWorkers();
  // didwebvh-ts looks for `window` to tell a browser from Node.
  await worker.evaluate(`globalThis.window = globalThis; ${code}; globalThis.bench = bench; 0`);
  reportContest(
    "Chromium's worker",
    await worker.evaluate((text) => globalThis.bench.contest(text), log),
  );
});

test('refusing', async ({ wallet, folder }) => {
  const { tab } = wallet;
  const path = join(folder, 'did.jsonl');
  await quickStart(wallet, 'example.com');
  await openTool(tab, 'Resolver');
  const slowest = { command: [0], screen: [0] };
  for (const [name, [, words, make]] of Object.entries(LOGS_OVER_LIMITS)) {
    writeFileSync(path, make());
    const times = await race(
      {
        command: () =>
          expect(
            String(spawnSync(process.execPath, ['dist/cli.js', 'verify', path]).stdout),
          ).toContain(words),
        async screen() {
          await pick(tab, 'DID or file', path);
          await tab.page.locator('.notice, .panel').first().waitFor();
          if ((await tab.page.locator('.panel').count()) > 0) await tab.click('Check');
          await tab.page.locator('.notice').getByText(words).waitFor();
          await openTool(tab, 'Sites');
          await openTool(tab, 'Resolver');
        },
      },
      3,
    );
    for (const [place, time] of Object.entries(times))
      if (time > slowest[place][0]) slowest[place] = [time, name];
  }
  for (const [place, [time, name]] of Object.entries(slowest))
    console.log(`Slowest refusal by the ${place}: ${time.toFixed(0)} ms (${name})`);
});

test('adding an entry', async ({ nginx, hostedBrowser }) => {
  const wallet = await hostedBrowser();
  await wallet.call('wallet.create', { password: PASSWORD, phrase: PHRASE });
  await wallet.tab.page.goto(`${wallet.extension}/wallet.html#/resolver`);
  const contenders = {};
  for (const length of [10, 10_000]) {
    const { log, nextKey } = longLog(length, `alice.test%3A${nginx.port}:${length}`);
    nginx.put(`alice.test/${length}/did.jsonl`, log);
    const source = { kind: 'did', did: JSON.parse(log.slice(0, log.indexOf('\n'))).state.id };
    const { id } = await wallet.call('import.add', { name: String(length), source, keys: nextKey });
    contenders[length] = () => quickChange(wallet, id, { type: 'rotateKeys' });
  }
  const times = await race(contenders, 21);
  report(
    'Extension, check the host, review, sign and store at 10,000 entries / at 10',
    times[10_000],
    times[10],
  );
});

test('opening the popup', async ({ newBrowser }) => {
  const contenders = {};
  for (const size of [1, 1000]) {
    const wallet = await newBrowser();
    await wallet.call('wallet.create', { password: PASSWORD, phrase: PHRASE });
    await wallet.tab.page.goto(`${wallet.extension}/wallet.html#/resolver`);
    for (let n = 0; n < size; n++)
      await wallet.call('identity.create', { name: `DID ${n}`, address: `example.com/${n}` });
    contenders[size] = async (isAsleep) => {
      const page = await wallet.context.newPage();
      // A late event from the last round's page can wake it again.
      if (isAsleep)
        await expect
          .poll(() => wallet.stopWorker().then(wallet.workerStatus), { timeout: 30_000 })
          .toBe('stopped');
      await page.addInitScript(() =>
        new MutationObserver(
          () => (window.shownAt ??= document.querySelector('.identity-row') && performance.now()),
        ).observe(document, { childList: true, subtree: true }),
      );
      await page.goto(`${wallet.extension}/popup.html`);
      await expect.poll(() => page.evaluate(() => window.shownAt)).toBeTruthy();
      return page.evaluate(() => window.shownAt).finally(() => page.close());
    };
  }
  for (const worker of ['running', 'asleep']) {
    const times = { 1: [], 1000: [] };
    for (let round = 0; round < 15; round++)
      for (const size of [1, 1000]) times[size].push(await contenders[size](worker === 'asleep'));
    report(
      `Extension, worker ${worker}, popup shows its first DID with 1,000 / with one`,
      median(times[1000]),
      median(times[1]),
    );
  }
});

/** The most that the process of the wallet's tab and worker has ever held, in MB. */
function peakMemoryOfExtension() {
  const peaks = String(execFileSync('pgrep', ['-f', '--', '--extension-process']))
    .trim()
    .split('\n')
    .map((pid) => /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);
  return ((Math.max(...peaks) * 1024) / 1e6).toFixed(0);
}

test('issuing', async ({ wallet, folder }) => {
  const { tab } = wallet;
  const { id } = await quickStart(wallet, 'example.com', { twin: true });
  const [text] = (await issue(wallet, id, { rows: rowsFor(1) })).texts;
  const badge = { ...JSON.parse(text), proof: undefined };
  const [worker] = wallet.context.serviceWorkers();
  await worker.evaluate(
    `${await bundledForBrowsers('bench/their-signer.ts')}; globalThis.bench = bench; 0`,
  );
  await tab.click('Credentials');

  /** From the approval to the finished zip. */
  async function issueFromTable(amount) {
    const lines = rowsFor(amount).map(({ cells }) => cells.join());
    writeFileSync(join(folder, 'table.csv'), ['Name,Email', ...lines].join('\n'));
    await tab.click('Issue from a table');
    await pick(tab, 'Table', join(folder, 'table.csv'));
    await tab.see('table.csv');
    await tab.click('Continue');
    await tab.fill('Title', crypto.randomUUID());
    await tab.click('Review');
    await tab.see('The first of');
    const started = performance.now();
    await tab.click(`Issue ${amount.toLocaleString('en')} credentials`);
    await tab.page.waitForFunction(
      () => document.body.textContent.includes('Download credentials.zip'),
      null,
      { polling: 50, timeout: 0 },
    );
    const time = performance.now() - started;
    await tab.click('Done');
    return time;
  }
  const times = { ours: [], theirs: [] };
  for (let round = 0; round < 5; round++) {
    times.ours.push(await issueFromTable(1000));
    const started = performance.now();
    await worker.evaluate(
      (given) => globalThis.bench.signCopies(JSON.parse(given), 1000),
      JSON.stringify(badge),
    );
    times.theirs.push(performance.now() - started);
  }
  report(
    "Extension, issuing 1,000 badges / Digital Bazaar's signer",
    median(times.ours),
    median(times.theirs),
  );
  const before = peakMemoryOfExtension();
  const [long, short] = [[], []];
  for (let round = 0; round < 3; round++) {
    long.push(await issueFromTable(10_000));
    short.push(await issueFromTable(1000));
  }
  report('Extension, 10,000 badges / 1,000', median(long), median(short));
  console.log(
    `Extension, peak memory after 1,000 badges, and after 10,000: ${before} MB, ${peakMemoryOfExtension()} MB`,
  );
});

test('importing', () => {
  const times = { './dist/index.node.js': [], 'didwebvh-ts': [] };
  for (let round = 0; round < 21; round++)
    for (const [name, all] of Object.entries(times))
      all.push(
        inNode(
          `await ((start) => import('${name}').then(() => performance.now() - start))(performance.now())`,
        ),
      );
  report('Node, importing the library / didwebvh-ts', ...Object.values(times).map(median));
});
