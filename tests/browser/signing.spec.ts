import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { verifyDocument } from '../../lib/verifier/verify-document';
import { verifyJwt } from '../../lib/verifier/verify-jwt';
import { verifySignIn } from '../../lib/verifier/verify-sign-in';
import { audit } from '../support/browser/audit';
import { expect, test } from '../support/browser/fixtures';
import { UPLOADER } from '../support/browser/nginx';
import { answered } from '../support/browser/site';
import { change, lookUp, pick, publish, quickStart, setUpUploads } from '../support/browser/steps';
import { theirVerify } from '../support/other-implementations/digital-bazaar';
import { joseVerify } from '../support/other-implementations/jose';
import { CREDENTIAL } from '../support/signing';

test('a credential outlasts two rotations, sign-in never stops, and revoking ends it @sites @firefox', async ({
  nginx,
  hostedBrowser,
  site,
  folder,
}) => {
  const browser = await hostedBrowser();
  const { tab } = browser;
  const { id, did, keys } = await quickStart(browser, `alice.test:${nginx.port}`);
  const upload = async () =>
    nginx.put('alice.test/.well-known/did.jsonl', (await tab.download('Download did.jsonl')).bytes);
  const network = {
    fetch: async () => new Response(await nginx.served('alice.test/.well-known/did.jsonl')),
  };
  const page = await browser.open(site.origin());
  async function signIn() {
    const { value } = await answered(
      browser,
      page,
      'signIn',
      { challenge: 'c' },
      'Sign in',
      async (window) => {
        await window.see('What you sign');
        await window.seeNo('not published');
      },
    );
    expect(
      await verifySignIn(value, { origin: site.origin(), challenge: 'c', ...network }),
    ).toMatchObject({ did });
    await tab.focus();
  }
  await upload();
  await signIn();

  writeFileSync(join(folder, 'credential.json'), JSON.stringify(CREDENTIAL));
  await tab.click('Sign');
  await pick(tab, 'Document or credential', join(folder, 'credential.json'));
  await tab.click('Review');
  await tab.see('MembershipCredential');
  await audit(tab, 'sign a credential');
  await tab.click('Sign', { tags: 'button' });
  const credential = JSON.parse((await tab.download('Download signed.json')).text);
  const request = { payload: CREDENTIAL, type: 'vc+jwt' };
  const { value: token } = await answered(
    browser,
    page,
    'signJwt',
    request,
    'Sign',
    async (window) => {
      await window.resize({ width: 440, height: 660 });
      await window.seeUnscrolled('Chess club');
      await audit(window, 'approve a credential');
    },
  );
  const receivedAt = new Date();

  await tab.visit(`/did/${id}`);
  for (let round = 0; round < 2; round++) {
    await change(tab, 'Rotate keys', null, 'does not stop someone who has stolen');
    await signIn();
    await upload();
    await signIn();
  }
  await tab.click('Document');
  await tab.see('Retired');
  await audit(tab, 'a retired key');
  const { doc } = await nginx.judged('alice.test/.well-known');
  expect(await theirVerify(credential, doc)).toBe(1);
  expect((await joseVerify(token, doc)).payload.issuer).toBe(did);
  expect(await verifyDocument(credential, network)).toMatchObject({ did });

  await change(tab, `Revoke #${keys[1].id.split('#')[1]}`, null, 'stops verifying');
  await upload();
  const { doc: revoked } = await nginx.judged('alice.test/.well-known');
  expect(await theirVerify(credential, revoked)).toBe(0);
  await expect(joseVerify(token, revoked)).rejects.toThrow('does not list');
  for (const verify of [
    (options) => verifyDocument(credential, options),
    (options) => verifyJwt(token, options),
  ]) {
    await expect(verify(network)).rejects.toMatchObject({ code: 'key_not_listed' });
    expect(await verify({ ...network, at: receivedAt })).toMatchObject({ did, keyId: keys[1].id });
  }

  await setUpUploads(tab, UPLOADER);
  await change(tab, 'Prove that this domain is yours', null, 'Adds the service LinkedDomains');
  await publish(tab);
  await lookUp(tab, did);
  await tab.see(`https://alice.test:${nginx.port}`);
  await tab.see('Verified');
});
