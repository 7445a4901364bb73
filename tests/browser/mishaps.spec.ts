import { audit } from '../support/browser/audit';
import { expect, test } from '../support/browser/fixtures';
import { UPLOADER } from '../support/browser/nginx';
import {
  change,
  choosePassword,
  importDid,
  publish,
  quickStart,
  restoreFromPhrase,
  setUpUploads,
} from '../support/browser/steps';
import { ROTATE, setClock } from '../support/hosted-did';
import { PASSWORD, PHRASE, THIRD_PHRASE } from '../support/secrets';
import { newWallet } from '../support/test-wallet';

const YEAR = 365 * 24 * 60 * 60_000;

test('a successor that is restored alone gets its all-clear only once the host serves it @custody', async ({
  nginx,
  hostedBrowser,
}) => {
  const [stolen, fresh] = [await hostedBrowser(), await hostedBrowser()];
  const first = await quickStart(stolen, 'old.example');
  const { id } = await stolen.call('identity.create', {
    name: 'Next',
    address: `alice.test:${nginx.port}`,
    succeeds: first.id,
  });
  const [{ content: log }] = await stolen.call('identity.export', { id });
  nginx.put('alice.test/.well-known/did.jsonl', log);

  const { tab } = fresh;
  await fresh.call('wallet.create', { password: PASSWORD, phrase: PHRASE });
  await fresh.call('import.add', { name: 'Next', source: { kind: 'log', log } });
  await tab.click('Settings');
  await tab.click('My keys were exposed');
  await tab.click('I made one in another browser');
  await tab.fill('The new recovery phrase', THIRD_PHRASE);
  await tab.fill('Current password', PASSWORD);
  await choosePassword(tab, 'Switch to the new phrase', 'otter lamp granite fjord');
  await tab.see('Uses exposed keys');
  await audit(tab, 'exposure with unknown keys');
  await change(tab, 'Replace the keys of Next');
  await tab.see('Has keys to decide on');
  await tab.page.getByRole('button', { name: 'Keep', exact: true }).last().click();
  await tab.click('Keep the key');
  await expect(tab.page.getByRole('button', { name: 'Remove', exact: true })).toHaveCount(1);
  await change(tab, 'Remove');
  await tab.see('The host may still serve old keys');
  await tab.click('Next');
  await setUpUploads(tab, UPLOADER);
  await publish(tab);
  expect(JSON.stringify((await nginx.judged('alice.test/.well-known')).doc)).not.toContain(
    first.keys[0].publicKey,
  );
  await tab.click('Settings');
  await tab.see('An exposed phrase');
  await audit(tab, 'settings with two phrases');
  await tab.click('My keys were exposed');
  await tab.see('Each DID here was last seen with only keys that are new');
});

test('a log that was published a year ahead is signed again from the phrase @custody', async ({
  nginx,
  hostedBrowser,
}) => {
  const browser = await hostedBrowser();
  const { tab } = browser;
  const elsewhere = await newWallet();
  const id = await elsewhere.create({ address: `alice.test:${nginx.port}` });
  await setClock(elsewhere, Date.now() + YEAR);
  await elsewhere.change(id, ROTATE);
  nginx.put('alice.test/.well-known/did.jsonl', await elsewhere.log(id));

  await restoreFromPhrase(tab, PHRASE);
  await importDid(
    tab,
    (await elsewhere.get(id)).did,
    async () => {},
    'you can sign that entry again',
  );
  await tab.click('Check the host');
  await tab.see("By the host's clock that is in the future");
  await audit(tab, 'dated in the future');
  await setUpUploads(tab, UPLOADER);
  await tab.click('Sign them again');
  await tab.click('Review');
  await tab.see('Signs entry 2');
  await audit(tab, 'dialog sign again');
  await tab.click('Sign and publish');
  await tab.see('The host has the newest log');
  expect((await nginx.judged('alice.test/.well-known')).meta.versionId).toMatch(/^2-/);
});

test("a clock that is ahead of the host's stops a new DID and a change, until the user insists @custody", async ({
  wallet,
  site,
}) => {
  const { tab } = wallet;
  await wallet.call('wallet.create', { password: PASSWORD, phrase: PHRASE });
  Object.assign(site.headers, {
    date: new Date(Date.now() - YEAR).toUTCString(),
    'access-control-allow-origin': '*',
    'access-control-expose-headers': 'date',
  });
  const insist = async (button) => {
    await tab.see('correct the clock first');
    await tab.toggle("This computer's clock is right, and the host's is wrong");
    await tab.click(button);
  };
  await tab.click('Create a DID');
  await tab.fill('Name', 'Early');
  await tab.fill('Web address', `early.localhost:${site.port}`);
  await tab.click('Create');
  await insist('Create');
  await tab.click('Rotate keys');
  await tab.see('correct the clock first');
  await audit(tab, 'dialog fast clock');
  await insist('Review');
  await tab.click('Sign');
  await tab.click('History');
  await tab.see('2 entries');
});
