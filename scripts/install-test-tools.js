// Installs the browsers and servers that the tests start, or names the command that would.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

/** Debian's packages, and a file that shows each to be present. */
const PACKAGES = {
  chromium: process.env.LOGBOOK_CHROMIUM ?? '/usr/bin/chromium',
  'firefox-esr': process.env.LOGBOOK_FIREFOX ?? '/usr/bin/firefox-esr',
  git: '/usr/bin/git',
  jekyll: process.env.LOGBOOK_JEKYLL ?? '/usr/bin/jekyll',
  'nginx-light': process.env.LOGBOOK_NGINX ?? '/usr/sbin/nginx',
  'openssh-client': '/usr/bin/ssh-keygen',
  openssl: '/usr/bin/openssl',
  'redis-server': process.env.LOGBOOK_REDIS ?? '/usr/bin/redis-server',
  xvfb: '/usr/bin/Xvfb',
};

const missing = Object.entries(PACKAGES).flatMap(([name, file]) =>
  existsSync(file) ? [] : [name],
);
const install = `apt-get update && apt-get install -y --no-install-recommends ${missing.join(' ')}`;

if (missing.length > 0) {
  const asRoot = process.getuid?.() === 0 ? '' : 'sudo --non-interactive';
  const { status } = spawnSync(`${asRoot} env DEBIAN_FRONTEND=noninteractive sh -c '${install}'`, {
    shell: true,
    stdio: 'inherit',
  });
  if (status !== 0) {
    console.error(
      `\nThe tests need ${missing.join(', ')}. On Debian, run:\n\n  sudo sh -c '${install}'\n`,
    );
    process.exit(1);
  }
}
