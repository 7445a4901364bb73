import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { unzipSync } from 'fflate';
import { expect, runOpen, test } from '../support/browser/fixtures';
import { forgeLog } from '../support/forge';
import { installPacked, manifest } from '../support/packed';

const node = (args, options?) =>
  execFileSync(process.execPath, args, { encoding: 'utf8', ...options });
const zipOf = (label) => `.output/${manifest.name}-${manifest.version}-${label}.zip`;

test('the store files are small, the same twice over, and pass addons-linter', () => {
  const [first, second] = ['UTC', 'Asia/Tokyo'].map((TZ) => {
    node(['scripts/zip.js'], { env: { ...process.env, TZ } });
    return ['chrome', 'firefox'].map((label) => readFileSync(zipOf(label)));
  });
  for (const [index, zip] of first.entries()) {
    expect(zip.equals(second[index])).toBe(true);
    expect(zip.length).toBeLessThan(1_000_000);
    const shipped = JSON.parse(Buffer.from(unzipSync(zip)['manifest.json']));
    const data = shipped.browser_specific_settings?.gecko.data_collection_permissions.optional;
    for (const permission of [
      ...shipped.permissions,
      ...shipped.optional_permissions,
      ...(data ?? []),
    ])
      expect(readFileSync('docs/privacy.md', 'utf8')).toContain(`\`${permission}\``);
  }
  const report = node(['node_modules/.bin/addons-linter', '--output', 'json', zipOf('firefox')]);
  expect(JSON.parse(report).errors).toEqual([]);
});

test('the screens bundle no cryptography', () => {
  const bundledIn = (part) => readFileSync(`.output/chrome-mv3/licenses/${part}.md`, 'utf8');
  expect(bundledIn('worker')).toContain('@noble/curves');
  expect(bundledIn('screens')).toContain('react-dom');
  // `@scure/base` only encodes, and turns a badge's picture into text.
  expect(bundledIn('screens')).not.toMatch(/@noble|@scure\/(?!base\b)/);
});

test('the packed package is light, and works outside the checkout', async ({ folder }) => {
  const installed = installPacked(folder);
  const sizes = readdirSync(installed, { recursive: true }).map(
    (path) => statSync(join(installed, path)).size,
  );
  expect(sizes.reduce((total, size) => total + size)).toBeLessThan(10e6);
  expect(manifest.dependencies).toBeUndefined();

  const cli = join(installed, manifest.bin['did-logbook']);
  writeFileSync(join(folder, 'did.jsonl'), forgeLog([{}, {}]));
  expect(node([cli, 'verify', 'did.jsonl'], { cwd: folder })).toContain('2 entries');

  const demo = await runOpen(['--data', join(folder, 'data')], {}, cli);
  const request = get({
    host: '127.0.0.1',
    port: new URL(demo.origin).port,
    headers: { host: demo.host },
  });
  const page = await text((await once(request, 'response'))[0]);
  await demo.stop();
  expect(page).toContain('Sign in');
  for (const browser of ['chrome', 'firefox']) {
    const build = join(installed, `.output/${browser}-mv3`);
    expect([demo.output.includes(build), existsSync(join(build, 'background.js'))]).toEqual([
      true,
      true,
    ]);
  }

  writeFileSync(
    join(folder, 'use.mts'),
    `import { verifyHistory, type Verdict } from 'did-logbook';
     import type { DidWallet } from 'did-logbook/page';
     export const wallet = (): DidWallet | undefined => window.didWallet;
     const verdict: Verdict = await verifyHistory(${JSON.stringify(forgeLog([{}]))});
     // @ts-expect-error Only a valid verdict has a DID.
     void verdict.did;
     console.log(verdict.valid && verdict.format);`,
  );
  node(
    [
      resolve('node_modules/.bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'use.mts',
    ],
    { cwd: folder },
  );
  expect(node(['use.mjs'], { cwd: folder })).toBe('did:webvh:1.0\n');
});
