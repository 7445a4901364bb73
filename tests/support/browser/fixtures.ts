import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test as base } from '@playwright/test';
import { launchChromium } from './chromium';
import { launchFirefox } from './firefox';
import { firefoxPool } from './firefox-pool';
import { startGitHub } from './github';
import { NGINX_NAMES, startNginx } from './nginx';
import { startSite } from './site';

export { expect };

/** Runs `did-logbook open` as built. Unless `env` names a display, it starts only the demo. */
export async function runOpen(args, env = {}, cli = 'dist/cli.js') {
  const child = spawn(process.execPath, [cli, 'open', '--port', '0', ...args], {
    env: { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', ...env },
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => (output += chunk));
  await expect.poll(() => output, { timeout: 60_000 }).toContain('Press Ctrl+C');
  const origin = /http:\/\/demo\.localhost:\d+/.exec(output)[0];
  return {
    output,
    origin,
    host: new URL(origin).host,
    async stop() {
      const exit = once(child, 'exit');
      child.kill('SIGINT');
      return (await exit)[0];
    },
  };
}

export const test = base.extend({
  /** Which browser `browserFor`, `wallet` and `hostedBrowser` give. */
  engine: ['chromium', { option: true }],

  firefoxes: [
    async ({}, use) => {
      const pool = firefoxPool();
      await use(pool);
      await pool.stop();
    },
    { scope: 'worker' },
  ],

  async folder({}, use) {
    const folder = await mkdtemp(join(tmpdir(), 'logbook-'));
    await use(folder);
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  },

  async demo({ folder }, use) {
    const demo = await runOpen(['--data', folder]);
    await use(demo);
    await demo.stop();
  },

  async site({}, use) {
    const site = await startSite();
    await use(site);
    site.close();
  },

  /** Starts Chromium with the wallet in a new, empty profile. */
  async newBrowser({ folder }, use) {
    const browsers = [];
    await use(async (args) => {
      const profile = await mkdtemp(join(folder, 'profile-'));
      browsers.push({ ...(await launchChromium(profile, args)), profile });
      return browsers.at(-1);
    });
    for (const browser of browsers) await browser.close();
    expect(browsers.flatMap(({ crashes }) => crashes)).toEqual([]);
  },

  /** Gives an empty wallet in either browser. It can reach `server`: `nginx` or `github`. */
  async browserFor({ engine, newBrowser, firefoxes }, use) {
    await use((server?) =>
      engine === 'firefox' ? firefoxes.newWallet(server) : newBrowser(server?.browserArgs),
    );
    await firefoxes.closeWallets();
  },

  async wallet({ browserFor }, use) {
    await use(await browserFor());
  },

  async nginx({ folder }, use) {
    const nginx = await startNginx(join(folder, 'nginx'));
    await use(nginx);
    await nginx.stop();
  },

  /** Starts a browser that trusts nginx, and has given the wallet access to it. */
  async hostedBrowser({ engine, browserFor, nginx }, use) {
    await use(async () => {
      const browser = await browserFor(nginx);
      // Firefox gives it on installing.
      if (engine === 'chromium')
        await browser.allowHosts(
          NGINX_NAMES.filter((name) => name.endsWith('.test')).map((name) => `https://${name}/*`),
        );
      return browser;
    });
  },

  /** GitHub's API and Pages on loopback. Give it to `browserFor`, or its `browserArgs` to `newBrowser`. */
  async github({ folder }, use) {
    const github = await startGitHub(join(folder, 'github'));
    await use(github);
    await github.close();
  },

  async firefox({ folder }, use) {
    const firefox = await launchFirefox(folder);
    await use(firefox);
    await firefox.close();
  },
});
