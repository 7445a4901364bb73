import { createPublicKey } from 'node:crypto';
import { jwtVerify } from 'jose';
import { audit } from '../support/browser/audit';
import { expect, test } from '../support/browser/fixtures';
import { change, downloadAndJudge } from '../support/browser/steps';
import { PASSWORD, PHRASE } from '../support/secrets';
import { REGISTRY_PATH, schemaErrors } from '../support/other-implementations/swiss-schemas';
import { hasVectors } from '../support/vectors';

test('a Swiss e-ID DID is created, proves possession, exports PEM and rotates @publish', async ({
  wallet,
  site,
}) => {
  const { tab } = wallet;
  await wallet.call('wallet.create', { password: PASSWORD, phrase: PHRASE });
  await tab.click('Create a DID');
  await tab.fill('Name', 'Issuer');
  await tab.fill('Web address', `registry.localhost:${site.port}/${REGISTRY_PATH}/did.jsonl`);
  await tab.see('a registry that would refuse this DID');
  await audit(tab, 'swiss address');
  await tab.choose('Method', 'Swiss e-ID (swiyu)');
  await tab.waitUntilGone('.notice.warning');
  await tab.click('Create');
  await tab.click('Document');
  await tab.see('Proof of possession');
  await expect(tab.page.getByRole('button', { name: /Add a service|Add an alias/ })).toHaveCount(0);
  await audit(tab, 'swiss document');

  await tab.click('Make a proof');
  await tab.fill('Nonce', 'n-0S6');
  await tab.click('Review');
  await tab.see('This key is not published yet');
  await audit(tab, 'swiss proof');
  await tab.click('Sign');
  const proof = await tab.download('Download the proof');
  await tab.click('Done');

  await tab.page.getByRole('button', { name: /^Export #assert-/ }).click();
  await tab.fill('Password', PASSWORD);
  await tab.click('Show the private key');
  await tab.choose('Form', 'PEM');
  await audit(tab, 'swiss key');
  const pem = await tab.download('Download the key');
  await tab.click('Done');
  expect(pem.name).toBe('private-key.pem');
  const { payload } = await jwtVerify(proof.text, createPublicKey(pem.text));

  await change(tab, 'Rotate keys', null, 'Retires #assert-');
  const { file, did } = await downloadAndJudge(tab, 2);
  expect(payload).toMatchObject({ iss: did, nonce: 'n-0S6' });
  if (hasVectors) expect(schemaErrors(file.text)).toEqual([]);

  await tab.click('Publishing');
  await tab.see('Set the cache time');
  await expect(
    tab.page.getByRole('button', { name: /Move|twin|watchers|domain is yours/ }),
  ).toHaveCount(0);
  await tab.click('Manage');
  await tab.see('Logbook keeps it within Swiss e-ID (swiyu)');
  await audit(tab, 'swiss manage');
});
