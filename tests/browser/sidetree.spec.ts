import { verifySignIn } from '../../lib/verifier/verify-sign-in';
import { expect, test } from '../support/browser/fixtures';
import { answered } from '../support/browser/site';
import {
  change,
  createDid,
  importDid,
  lookUp,
  restoreFromPhrase,
  shownDid,
  writeDownPhrase,
} from '../support/browser/steps';
import { PASSWORD, PHRASE } from '../support/secrets';
import { startReferenceNode } from '../support/servers/sidetree-node';

test('a life cycle on the reference implementation, with a dropped submission and a restore @sidetree', async ({
  wallet,
  newBrowser,
  site,
}) => {
  const node = await startReferenceNode('ion:test');
  let { tab } = wallet;
  const setNode = async (browser) => {
    await browser.allowHosts(['http://node.localhost/*']);
    await tab.click('Settings');
    await tab.click('Set nodes');
    await tab.fill('Sidetree node', node.url);
    await tab.fill('Sidetree method name', 'ion:test');
    await tab.click('Save');
    await tab.waitUntilGone('dialog');
  };
  const submit = async () => {
    const before = node.submissions.length;
    await tab.click('Submit');
    await expect.poll(() => node.submissions.length).toBe(before + 1);
    await tab.waitUntilGone('[aria-busy=true]');
  };
  const anchor = async () => {
    await submit();
    await node.anchor();
    await tab.click('Check the node');
    await tab.see('The node shows the newest state');
  };

  await wallet.call('wallet.create', { password: PASSWORD, phrase: PHRASE });
  await setNode(wallet);
  await createDid(tab, 'Alice', null, 'Sidetree');
  const did = await shownDid(tab);
  const shortDid = did.slice(0, did.lastIndexOf(':'));
  const { value } = await answered(
    wallet,
    await wallet.open(site.origin()),
    'signIn',
    { challenge: 'c' },
    'Sign in',
  );
  await wallet.tab.focus();
  expect(await verifySignIn(value, { origin: site.origin(), challenge: 'c' })).toMatchObject({
    did,
  });
  await anchor();

  await tab.click('Document');
  await change(
    tab,
    'Add a service',
    { Id: 'home', Endpoint: 'https://alice.example' },
    'of the 1000 bytes that ION allows',
  );
  const { text: payload } = await tab.download('Download the operation');
  await submit();
  await node.drop();
  await tab.click('Check the node');
  await tab.see('Waiting for the node');
  await anchor();
  expect(node.submissions.slice(-2)).toEqual([payload, payload]);
  expect((await node.resolve(shortDid)).didDocument.service).toMatchObject([{ id: '#home' }]);

  await tab.click('Manage');
  await tab.click('Put only the recovery key on paper');
  const paper = await writeDownPhrase(tab, 'Continue');
  await tab.see('the recovery key on the new paper phrase');
  await tab.click('Sign');
  await anchor();
  await wallet.close();

  const fresh = await newBrowser();
  ({ tab } = fresh);
  await restoreFromPhrase(tab, PHRASE);
  await setNode(fresh);
  await tab.click('DIDs');
  await tab.click('Restore or import');
  await importDid(tab, did, async () => {}, 'trusted, not verified');
  await change(tab, 'Rotate keys');
  await anchor();
  await tab.click('Manage');
  const before = (await node.resolve(shortDid)).didDocumentMetadata.method;
  await change(tab, 'Recover', { 'Current paper phrase': paper }, 'Recovers the DID');
  await anchor();
  expect((await node.resolve(shortDid)).didDocumentMetadata.method.recoveryCommitment).not.toBe(
    before.recoveryCommitment,
  );
  await change(tab, 'Deactivate', { 'Current paper phrase': paper });
  await anchor();

  await lookUp(tab, shortDid);
  await tab.see('This DID is deactivated');
  await tab.see('trusted, not verified');
  node.close();
});
