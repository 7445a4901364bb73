import { expect, test } from '../support/browser/fixtures';
import { UPLOADER } from '../support/browser/nginx';
import {
  change,
  createDid,
  importDid,
  importProofs,
  lookUp,
  openTool,
  pick,
  publish,
  restoreFromPhrase,
  setUpUploads,
  shownDid,
} from '../support/browser/steps';
import { PASSWORD, PHRASE, THIRD_PHRASE } from '../support/secrets';
import { judgeMicroledger, startRegistry } from '../support/servers/webplus-registry';

async function restore(browser, did) {
  await restoreFromPhrase(browser.tab, PHRASE);
  await importDid(browser.tab, did, async () => {}, 'You can change this DID.');
  return browser.tab;
}

test('a life cycle and a restore on nginx, with a second signer @webplus', async ({
  nginx,
  hostedBrowser,
}) => {
  const [first, second] = [await hostedBrowser(), await hostedBrowser()];
  let { tab } = first;
  await first.call('wallet.create', { password: PASSWORD, phrase: PHRASE });
  await createDid(tab, 'Alice', `alice.test:${nginx.port}/team`, 'did:webplus');
  const did = await shownDid(tab);
  const published = async () => {
    await publish(tab);
    return judgeMicroledger(
      await nginx.served(`alice.test/team/${did.split(':').at(-1)}/did-documents.jsonl`),
    );
  };
  const download = await tab.download('Download did-documents.jsonl');
  expect([download.name, judgeMicroledger(download.text).updateRules]).toEqual([
    'did-documents.jsonl',
    { hashedKey: expect.any(String) },
  ]);
  await change(tab, 'Rotate keys');
  await setUpUploads(tab, UPLOADER);
  expect(await published()).toMatchObject({ id: did, versionId: 1 });

  // The first browser starts again with another phrase, and becomes the second signer.
  tab = await restore(second, did);
  await first.call('wallet.reset');
  await first.call('wallet.create', { password: PASSWORD, phrase: THIRD_PHRASE });
  const cosigner = await first.call('witness.create', { name: 'Wendy' });
  await setUpUploads(tab, UPLOADER);
  await tab.click('Manage');
  await change(tab, 'Add an update key', { 'Public key': cosigner.did });
  await change(
    tab,
    'Set how many must sign',
    { 'How many must sign': '2' },
    'Makes each change need 2 update keys',
  );
  expect((await published()).updateRules.all).toHaveLength(2);

  await change(tab, 'Deactivate', null, 'until 2 of 2 update keys approve');
  await tab.see('has 1 of 2 approvals');
  await openTool(first.tab, 'Witness');
  await pick(first.tab, 'Request', (await tab.download('Download the request')).path);
  await first.tab.click('Review');
  await first.tab.see('Deactivates the DID for good');
  await first.tab.click('Approve');
  await importProofs(tab, (await first.tab.download('Download the proof')).text);
  await tab.click('Publish');
  await expect
    .poll(
      async () =>
        judgeMicroledger(
          await nginx.served(`alice.test/team/${did.split(':').at(-1)}/did-documents.jsonl`),
        ).updateRules,
    )
    .toEqual({});
});

test('a life cycle and a restore on a registry, resolved through a gateway @webplus', async ({
  wallet,
  newBrowser,
}) => {
  const registry = await startRegistry('the-key');
  const useRegistry = async (tab) => {
    await tab.click('Publishing');
    await tab.click('Set up uploads');
    await tab.choose('The host is', 'A registry');
    await tab.fill('API key, if it needs one', 'the-key');
    await tab.click('Save');
    await tab.click('Document');
  };
  const stored = () => judgeMicroledger([...registry.logs.values()][0]);
  await wallet.allowHosts(['http://registry.localhost/*']);
  await wallet.call('wallet.create', { password: PASSWORD, phrase: PHRASE });
  await createDid(wallet.tab, 'Alice', registry.host, 'did:webplus');
  const did = await shownDid(wallet.tab);
  await wallet.tab.click('Document');
  await change(wallet.tab, 'Add a key', () => wallet.tab.choose('Type', 'secp256k1'));
  await useRegistry(wallet.tab);
  await publish(wallet.tab);
  expect(stored().versionId).toBe(1);

  await change(wallet.tab, 'Rotate keys');
  registry.losesNextUpdate = true;
  await wallet.tab.click('Publish');
  await wallet.tab.see('does not serve them');
  await publish(wallet.tab);

  const fresh = await newBrowser();
  await fresh.allowHosts(['http://registry.localhost/*', 'http://gateway.localhost/*']);
  const tab = await restore(fresh, did);
  await useRegistry(tab);
  await tab.click('Manage');
  await change(tab, 'Deactivate');
  await tab.click('Publish');
  await expect.poll(stored).toMatchObject({ versionId: 3, updateRules: {} });

  await tab.click('Settings');
  await tab.click('Set nodes');
  await tab.fill('did:webplus gateway', `http://${registry.host.replace('registry', 'gateway')}`);
  await tab.click('Save');
  await lookUp(tab, `${did}?versionId=1`);
  await tab.click('Show the document');
  await tab.see('"versionId": 1');
  await tab.see('This DID is deactivated');
  registry.close();
});
