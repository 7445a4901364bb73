// Packs the two store files and the source archive. The same input always gives the same bytes.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';

/** A zip holds local time, so this is the same in every time zone. */
const MODIFIED = new Date(2020, 0, 1, 12);

const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));

/** @type {(label: string, folder: string, paths: string[]) => void} */
function pack(label, folder, paths) {
  const files = paths
    .filter((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile())
    .map((path) => path.replaceAll('\\', '/'))
    .sort()
    .map((path) => [path, readFileSync(join(folder, path))]);
  const zip = zipSync(Object.fromEntries(files), { level: 9, mtime: MODIFIED });
  const target = `.output/${name}-${version}-${label}.zip`;
  writeFileSync(target, zip);
  console.log(`${target}  ${Math.round(zip.length / 1000)} kB`);
}

for (const browser of ['chrome', 'firefox']) {
  const folder = `.output/${browser}-mv3`;
  pack(browser, folder, readdirSync(folder, { recursive: true, encoding: 'utf8' }));
}

// Only tracked files, so that nothing private that lies in the folder goes to a store.
if (existsSync('.git'))
  pack('sources', '.', execFileSync('git', ['ls-files', '-z'], { encoding: 'utf8' }).split('\0'));
else console.log('This is not a git checkout, so no source archive was made.');
