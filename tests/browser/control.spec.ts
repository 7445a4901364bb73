import { audit } from '../support/browser/audit';
import { expect, test } from '../support/browser/fixtures';
import { change, createDid, downloadAndJudge } from '../support/browser/steps';
import { bob, carol } from '../support/forge';
import { PASSWORD, PHRASE } from '../support/secrets';
import { judgeMicroledger } from '../support/servers/webplus-registry';

test('nested update rules, weighted witnesses and retiring, from the screens', async ({
  wallet,
}) => {
  const { tab } = wallet;
  await wallet.call('wallet.create', { password: PASSWORD, phrase: PHRASE });
  await createDid(tab, 'Rules', 'localhost:8085', 'did:webplus');
  await tab.click('Manage');
  const fillRules = async () => {
    await tab.fill('Points that a change needs', '2');
    await tab.fill('Weight of key 1', '2');
    await tab.click('Add a group');
    await tab.click('Add a key to group 2');
    await tab.fill('Public key 2.1', bob.did);
    await tab.fill('Public key 2.2', carol.did);
    await audit(tab, 'update-rules');
  };
  await change(tab, 'Groups and weights', fillRules, 'Makes each change need 2 points from');
  await tab.see('Each change needs 2 points from (your key');
  await audit(tab, 'update-rules-set');
  const { text } = await tab.download('Download did-documents.jsonl');
  expect(judgeMicroledger(text).updateRules).toMatchObject({
    atLeast: 2,
    of: [{ weight: 2 }, { any: [{}, {}] }],
  });

  await createDid(tab, 'Retiring', 'example.com');
  await tab.click('Manage');
  await change(tab, 'Prepare to retire', null, 'This does not retire the DID yet');
  await tab.click('Retire');
  await tab.see('This cannot be undone');
  await audit(tab, 'retire');
  await tab.click('Sign');
  await tab.see('This DID is retired');
  await audit(tab, 'retired');
  expect((await downloadAndJudge(tab, 3)).meta.updateKeys).toEqual([]);

  await createDid(tab, 'Weights', 'example.org', 'did:webvh 0.5', true);
  await tab.click('Manage');
  const fillWeights = async () => {
    await tab.fill('Witnesses', `${bob.did}\n${carol.did}`);
    await tab.fill('Weight of witness 1', '2');
    await tab.fill('How many must approve', '2');
    await audit(tab, 'witness-weights');
  };
  await change(tab, 'Set witnesses', fillWeights, 'weighted 2, 1');
  await tab.see('Weight 2');
});
