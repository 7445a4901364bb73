import { verifyHistory } from '../../lib/resolver/verify-history';
import { expect, test } from '../support/browser/fixtures';
import { change, createDid, downloadAndJudge, importDid, shownDid } from '../support/browser/steps';
import { PASSWORD, PHRASE } from '../support/secrets';
import { hasVectors, vectorPath } from '../support/vectors';

test('each writable format is created, imported, updated and downloaded @earlier', async ({
  wallet,
}) => {
  const { tab } = wallet;
  await wallet.call('wallet.create', { password: PASSWORD, phrase: PHRASE });
  const downloaded = async (format, versions) => {
    const file = await tab.download('Download did.jsonl');
    expect(await verifyHistory(file.bytes)).toMatchObject({ valid: true, format, versions });
    return file;
  };

  for (const format of ['did:tdw:0.3', 'did:tdw:1', 'did:webnext:1', 'did:webvh:0.5']) {
    await createDid(
      tab,
      format,
      `example.com/${format.replaceAll(':', '-')}`,
      format.replace(/:(?=\d)/, ' '),
      true,
    );
    const { path } = await downloaded(format, 1);
    await tab.click('Manage');
    await tab.click('Remove');
    await tab.click('Remove the DID');
    await tab.click('Restore or import');
    await importDid(tab, path, async () => {}, 'You can change this DID.');
    await tab.click('Document');
    await change(tab, 'Add a service', { Id: 'home', Endpoint: 'https://alice.example' });
    await change(tab, 'Rotate keys');
    await downloaded(format, 3);
  }

  await tab.click('Manage');
  await change(
    tab,
    'Upgrade to did:webvh 1.0',
    null,
    'Upgrades the log',
    'the Swiss resolver refuse',
  );
  await downloaded('did:webvh:1.0', 4);
  await downloadAndJudge(tab, 4);
});

test("another tool's read-only log is imported with its warnings, and succeeded @earlier", async ({
  wallet,
}) => {
  test.skip(!hasVectors, 'It needs the public logs.');
  const { tab } = wallet;
  await wallet.call('wallet.create', { password: PASSWORD, phrase: PHRASE });
  await tab.click('Restore or import');
  await importDid(
    tab,
    vectorPath('tdw-0.4/python-prerotation/did.jsonl'),
    async () => {},
    "Its time equals the previous entry's",
  );
  const old = await shownDid(tab);
  await tab.click('Manage');
  await tab.click('Create a successor');
  await tab.fill('Web address', 'example.com');
  await tab.click('Create');
  await tab.see('https://example.com/.well-known/did.jsonl');
  expect((await downloadAndJudge(tab, 1)).doc.alsoKnownAs).toContain(old);
});
