import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bakedPng, bakedSvg } from '../support/baked-badges';
import { expect, test } from '../support/browser/fixtures';
import { approval, asLog, bob, carol, forgeEntries, witnessList } from '../support/forge';
import { credentialWith, statusAt } from '../support/issuer';
import { theirRdfSigner } from '../support/other-implementations/rdf-judges';
import { manifest } from '../support/packed';
import { EARLIER, linking, REVOKED_AT, signerAt } from '../support/signer';

const run = (...args) =>
  spawnSync(process.execPath, ['dist/cli.js', ...args], { encoding: 'utf8' });

const upload = (demo, log) =>
  fetch(`http://127.0.0.1:${new URL(demo.origin).port}/api/upload`, {
    method: 'POST',
    headers: { origin: demo.origin },
    body: JSON.stringify({ log: btoa(log) }),
  });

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

test("--version prints the package's version, and is in the usage text", () => {
  expect(run('--version')).toMatchObject({
    status: 0,
    stdout: `${manifest.version}\n`,
    stderr: '',
  });
  expect(run('--help').stdout).toContain('--version');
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
  const resolve = (...args) => run('resolve', '--data', folder, ...args);

  expect(JSON.parse(resolve(did, '--json').stdout).didResolutionMetadata.error).toBe('notFound');
  await upload(demo, asLog(entries));
  expect(JSON.parse(resolve(did, '--json').stdout).didDocumentMetadata.versionId).toBe(
    entries[1].versionId,
  );
  expect(JSON.parse(resolve(`${did}#home`).stdout)).toEqual(service[0]);
  expect(resolve(`${did}/.well-known/did.jsonl`)).toMatchObject({
    status: 0,
    stdout: asLog(entries),
  });
  expect(resolve(`${did}/whois`).status).toBe(1);
  await upload(demo, asLog(entries.slice(0, 1)));
  expect(resolve(did)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('history_shrank'),
  });

  const archived = (...args) =>
    JSON.parse(resolve(did, '--json', '--archive', join(folder, 'archive'), ...args).stdout);
  await upload(demo, asLog(entries));
  archived();
  await upload(demo, asLog(entries.slice(0, 1)));
  expect(archived()).toMatchObject({
    didDocumentMetadata: { versionId: entries[1].versionId },
    didResolutionMetadata: { warnings: [{ code: 'history_shrank' }] },
  });
  expect(archived('--forget').didDocumentMetadata.versionId).toBe(entries[0].versionId);
});

test('verify says who signed a document or a token, by a given log or by the host', async ({
  demo,
  folder,
}) => {
  const { did, entries, ...signer } = signerAt(demo.host.replace(':', '%3A'));
  const [log, document, token] = ['a', 'b', 'c'].map((name) => join(folder, name));
  writeFileSync(log, signer.log);
  writeFileSync(document, JSON.stringify(signer.document(bob, '#old')));
  writeFileSync(token, await signer.token(carol, '#new'));
  const said = (status, words) => ({ status, stdout: expect.stringMatching(words) });

  expect(run('verify', token)).toMatchObject(said(1, /^Cannot be checked/));
  expect(run('verify', token, '--log', log)).toMatchObject(
    said(0, `Signed by ${did}[^]*#new[^]*is current`),
  );
  const revocable = join(folder, 'revocable');
  writeFileSync(revocable, await signer.token(carol, '#new', { credentialStatus: statusAt(0) }));
  expect(run('verify', revocable, '--log', log)).toMatchObject(said(0, /^Valid, unless revoked/));
  expect(run('verify', token, '--log', log, '--did', bob.did)).toMatchObject(
    said(1, 'wrong_signer'),
  );
  expect(run('verify', document, '--log', log)).toMatchObject(
    said(1, `signed by ${did}.*#old was revoked on ${REVOKED_AT}`),
  );
  for (const args of [
    [log, '--at', EARLIER],
    [token, '--at', '2025-02-15'],
    [token, '--log', token],
  ])
    expect(run('verify', ...args)).toMatchObject({ status: 2, stdout: '' });

  await upload(demo, signer.log);
  expect(JSON.parse(run('verify', document, '--at', EARLIER, '--json').stdout)).toMatchObject({
    valid: true,
    did,
    keyId: `${did}#old`,
    versionId: entries[1].versionId,
    warnings: [{ code: 'key_not_current' }, { code: 'local_signer' }],
  });
});

test('resolve checks linked domains when asked', async ({ demo, folder }) => {
  const { did, log } = signerAt(demo.host.replace(':', '%3A'), [linking(demo.origin)]);
  await upload(demo, log);
  expect(run('resolve', did, '--data', folder, '--domains')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`${demo.origin}: INVALID`),
  });
});

test('verify reads a baked badge, and takes a context that is not pinned', async ({ folder }) => {
  const url = 'https://issuer.example/terms?v=1';
  const terms = JSON.stringify({ '@context': { rank: 'https://issuer.example/terms#level' } });
  const members = { issuer: bob.did, credentialSubject: { rank: '3' } };
  const credential = credentialWith({
    ...members,
    '@context': [...credentialWith()['@context'], url],
  });
  const text = JSON.stringify(await (await theirRdfSigner(bob, { [url]: terms }))(credential));
  writeFileSync(join(folder, 'terms.json'), terms);
  const given = ['--context', `${url}=${join(folder, 'terms.json')}`];
  for (const picture of [bakedPng(text), bakedSvg(`<![CDATA[${text}]]>`)]) {
    const path = join(folder, 'badge');
    writeFileSync(path, picture);
    expect(run('verify', path)).toMatchObject({ status: 1, stdout: expect.stringContaining(url) });
    expect(run('verify', path, ...given)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('picture itself is not'),
    });
    expect(run('verify', path, '--context', `${url}=${path}`).status).toBe(2);
  }
});
