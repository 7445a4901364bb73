// Runs before any package is installed, so it uses only Node's own modules.
import { execSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';

const INSTALLED = 'node_modules/.package-lock.json';

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Logbook needs Node 20.19 or later. This is ${process.version}.`);
  process.exit(1);
}

// Within npm's own `prepare`, the lock file may just have been written, and its age says nothing.
const isStale = () =>
  process.env.npm_lifecycle_event !== 'prepare' &&
  statSync(INSTALLED).mtimeMs < statSync('package-lock.json').mtimeMs;

if (!existsSync(INSTALLED) || isStale()) {
  // An outer npm hands down its own options, such as --global.
  const here = '--global=false --dry-run=false --prefix .';
  execSync(`npm ci ${here} --include=dev --ignore-scripts --no-audit --no-fund`, {
    stdio: 'inherit',
  });
}
