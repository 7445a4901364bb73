import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../support/browser/fixtures';
import { approval, asLog, bob, forgeEntries, witnessList } from '../support/forge';

const run = (...args) =>
  spawnSync(process.execPath, ['dist/cli.js', ...args], { encoding: 'utf8' });

test('verify finds the witness file beside the log, and exits by the verdict', ({ folder }) => {
  const entries = forgeEntries([{}, { parameters: { witness: witnessList(1, bob) } }]);
  const log = join(folder, 'did.jsonl');
  writeFileSync(log, asLog(entries));
  expect(run('verify', log)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Entry 2: .*witness_threshold_not_met/),
  });

  writeFileSync(join(folder, 'did-witness.json'), JSON.stringify([approval(entries[1], [bob])]));
  const { status, stdout } = run('verify', log, '--json');
  expect([status, JSON.parse(stdout)]).toEqual([
    0,
    {
      valid: true,
      format: 'did:webvh:1.0',
      did: entries[0].state.id,
      versionId: entries[1].versionId,
      versions: 2,
      deactivated: false,
      warnings: [],
    },
  ]);
  expect(run('verify', log, '--did', `${entries[0].state.id}:other`).status).toBe(1);
  expect(run('verify', log, '--witness', join(folder, 'missing')).status).toBe(2);
});

test('wrong usage and unreadable files exit with 2, and with no stack', ({ folder }) => {
  for (const args of [
    [],
    ['frobnicate'],
    ['verify'],
    ['verify', 'a', 'b'],
    ['verify', 'a', '--nope'],
    ['verify', folder],
    ['open', '--port', 'x'],
  ]) {
    expect(run(...args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.not.stringContaining('    at '),
    });
  }
  expect(run('--help')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('verify FILE'),
  });
});

test('with no display, open says how to load the wallet by hand', ({ demo }) => {
  expect(demo.output).toMatch(/There is no display[^]*Load unpacked[^]*chrome-mv3[^]*firefox-mv3/);
});

test('resolve fetches a DID, follows its fragment, and remembers what it saw @webvh', async ({
  demo,
  folder,
}) => {
  const service = [{ id: '#home', type: 'LinkedDomains', serviceEndpoint: 'https://a.example' }];
  const entries = forgeEntries([{}, { state: { service } }], {
    address: demo.host.replace(':', '%3A'),
  });
  const did = entries[0].state.id;
  const upload = (log) =>
    fetch(`http://127.0.0.1:${new URL(demo.origin).port}/api/upload`, {
      method: 'POST',
      headers: { origin: demo.origin },
      body: JSON.stringify({ log: btoa(log) }),
    });
  const resolve = (...args) => run('resolve', '--data', folder, ...args);

  expect(JSON.parse(resolve(did, '--json').stdout).didResolutionMetadata.error).toBe('notFound');
  await upload(asLog(entries));
  expect(JSON.parse(resolve(did, '--json').stdout).didDocumentMetadata.versionId).toBe(
    entries[1].versionId,
  );
  expect(JSON.parse(resolve(`${did}#home`).stdout)).toEqual(service[0]);
  expect(resolve(`${did}/.well-known/did.jsonl`)).toMatchObject({
    status: 0,
    stdout: asLog(entries),
  });
  expect(resolve(`${did}/whois`).status).toBe(1);
  await upload(asLog(entries.slice(0, 1)));
  expect(resolve(did)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('history_shrank'),
  });
});
