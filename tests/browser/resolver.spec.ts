import { audit } from '../support/browser/audit';
import { expect, test } from '../support/browser/fixtures';
import { lookUp, quickStart } from '../support/browser/steps';
import { bob, carol } from '../support/forge';
import { listWith, statusAt } from '../support/issuer';
import { configurationOf, linkageToken, linking, signerAt, STEPS } from '../support/signer';

test('the resolver says who signed, and whether linked domains check out @webvh', async ({
  nginx,
  hostedBrowser,
}) => {
  const browser = await hostedBrowser();
  const { tab } = browser;
  const [own, other] = ['alice', 'moved'].map((name) => `https://${name}.test:${nginx.port}`);
  const last = linking(own, other);
  last.state.alsoKnownAs = ['did:example:alice'];
  const { did, log, document, token } = signerAt(`alice.test%3A${nginx.port}`, [...STEPS, last]);
  nginx.put('alice.test/.well-known/did.jsonl', log);
  nginx.put(
    'alice.test/.well-known/did-configuration.json',
    configurationOf(await linkageToken(did, own, carol, '#new')),
  );
  await quickStart(browser, 'example.com');

  await lookUp(tab, did);
  const card = (name) => tab.page.getByRole('region', { name, exact: true });
  await expect(card('Linked domains').locator('.badge')).toHaveText(['Verified', 'Invalid']);
  await expect(card('Document')).toContainText(
    /#new.*For signing documents.*#domain-0.*did:example:alice/,
  );
  await audit(tab, 'resolver domains');

  async function check(text, words) {
    await tab.fill('DID or file', text);
    await tab.click('Check');
    await tab.see(words);
  }
  await check(await token(carol, '#new'), 'Current key');
  await expect(card('What was signed')).toContainText('Zoë');
  await check(JSON.stringify(document(bob, '#old')), '#old was revoked on 2025-03-01');
  await audit(tab, 'resolver revoked');
  await tab.page.getByLabel('As of').fill('2025-02-15T12:00');
  await tab.click('Check');
  await tab.see('The signature is valid as of');
  await expect(card('Signed by')).toContainText(/revoked on 2025-03-01.*No longer current/);
  await audit(tab, 'resolver earlier');

  await tab.page.getByLabel('As of').fill('');
  const id = `${own}/status.json`;
  nginx.put(
    'alice.test/status.json',
    JSON.stringify(document(carol, '#new', listWith({}, { id, issuer: did }))),
  );
  const credentialStatus = statusAt(9, { statusListCredential: id });
  await check(await token(carol, '#new', { credentialStatus }), 'has been revoked by its issuer');
  const unread = { credentialStatus: { type: 'RevocationList2020Status' } };
  await check(await token(carol, '#new', unread), 'but its status was not checked');
  await audit(tab, 'resolver status unread');
  const otherSuite = document(carol, '#new', {}, { cryptosuite: 'bbs-2023' });
  await check(JSON.stringify(otherSuite), 'This cannot be checked');
  await audit(tab, 'resolver unchecked');
});
