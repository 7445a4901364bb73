import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { verifyDocument } from '../../lib/index';
import { audit } from '../support/browser/audit';
import { expect, test } from '../support/browser/fixtures';
import { UPLOADER } from '../support/browser/nginx';
import {
  change,
  pick,
  publish,
  quickChange,
  quickStart,
  setUpUploads,
  signAndPublish,
} from '../support/browser/steps';
import { credentialWith } from '../support/issuer';
import {
  didWebDocument,
  issuerByDidJwt,
  oldTokenOf,
} from '../support/other-implementations/did-jwt';
import { PASSWORD, PHRASE } from '../support/secrets';

test('a did:web is given a history, and then moves to another host @publish @firefox', async ({
  nginx,
  hostedBrowser,
  folder,
}) => {
  const browser = await hostedBrowser();
  const { tab } = browser;
  const [oldAddress, newAddress] = ['alice.test', 'moved.test'].map(
    (name) => `${name}:${nginx.port}`,
  );
  const didWeb = `did:web:alice.test%3A${nginx.port}`;
  const oldFile = JSON.stringify(didWebDocument(didWeb));
  const token = await oldTokenOf(didWeb);
  const network = {
    async fetch(url) {
      const { hostname, pathname } = new URL(url);
      const file = await nginx.served(hostname + pathname);
      return new Response(file, { status: file === undefined ? 404 : 200 });
    },
  };
  nginx.put('alice.test/.well-known/did.json', oldFile);
  await browser.call('wallet.create', { password: PASSWORD, phrase: PHRASE });

  await tab.visit('/new');
  await tab.fill('Name', 'Alice');
  await tab.fill('Web address', `alice.test:${nginx.port}/`);
  await tab.click('Create');
  await tab.see('Create a separate DID');
  await tab.visit('/import');
  await tab.fill('DID or log', didWeb);
  await tab.click('Continue');
  await tab.see('proves nothing about earlier times');
  await tab.see('Keeps the service IdentityHub');
  await audit(tab, 'give a did:web a history');
  await tab.click('Give it a history');
  await tab.see('What changes in your did.json');
  await audit(tab, 'what changes in did.json');
  await setUpUploads(tab, UPLOADER);
  await publish(tab);
  await tab.seeNo('What changes in your did.json');
  expect(await issuerByDidJwt(token, nginx.served)).toBe(didWeb);

  nginx.put('alice.test/.well-known/did.json', oldFile);
  await tab.click('Check the host');
  await tab.see('has written it again');
  await tab.click('Document');
  await signAndPublish(tab, 'Rotate keys');
  await tab.see('The host has the newest log');
  expect(await issuerByDidJwt(token, nginx.served)).toBe(didWeb);

  const { did } = await nginx.judged('alice.test/.well-known');
  const [{ id }] = (await browser.call('identities.list', {})).identities;
  writeFileSync(join(folder, 'credential.json'), JSON.stringify(credentialWith()));
  await tab.click('Sign');
  await pick(tab, 'Document or credential', join(folder, 'credential.json'));
  await tab.click('Review');
  await tab.see('Zoë');
  await tab.click('Sign', { tags: 'button' });
  const credential = JSON.parse((await tab.download('Download signed.json')).text);

  await tab.visit(`/did/${id}/publishing`);
  await change(
    tab,
    'Move',
    { 'New web address': newAddress },
    'stays valid while',
    'A did:web cannot move',
  );
  await tab.see(`the DID stays at ${oldAddress}`);
  await audit(tab, 'a move that is not published');
  await tab.click('Turn these uploads off');
  await tab.see('You upload to it by hand');
  await setUpUploads(tab, UPLOADER);
  await tab.click('Publish');
  await tab.see(`Publish at the old address, ${oldAddress}`);
  await tab.see('Old address is behind');
  await audit(tab, 'an old address that lacks the move');
  for (const name of ['did.jsonl', 'did.json']) {
    const file = await tab.download(`Download ${name}`, { row: oldAddress });
    nginx.put(`alice.test/.well-known/${name}`, file.text);
  }
  await tab.click('Check the host');
  await tab.see('Live');

  const moved = await nginx.judged('moved.test/.well-known');

  expect(await verifyDocument(credential, network)).toMatchObject({ did, movedTo: moved.did });
  expect(await issuerByDidJwt(token, nginx.served)).toBe(didWeb);

  await tab.click('Give up this address');
  await tab.see("the domain's next owner can sign as it");
  await audit(tab, 'give up an address');
  await tab.click('Give it up');
  await tab.see('Keep it up again');
});

test('a twin that was taken back is listed for deletion until it is gone @publish', async ({
  nginx,
  hostedBrowser,
}) => {
  const browser = await hostedBrowser();
  const { tab } = browser;
  const { id } = await quickStart(browser, `alice.test:${nginx.port}`, { twin: true });
  for (const name of ['did.jsonl', 'did.json'])
    nginx.put(`alice.test/.well-known/${name}`, (await tab.download(`Download ${name}`)).bytes);
  await tab.click('Check the host');
  await tab.see('Live');

  await quickChange(browser, id, { type: 'setTwin', on: false });
  await tab.see("Delete this file from the host if it is still this DID's");
  await setUpUploads(tab, UPLOADER);
  await tab.see('"Publish" deletes this file if it can read it');
  await publish(tab);
  await tab.seeNo('deletes this file');
  // This host lets nothing be deleted, so the file is emptied.
  expect(await nginx.served('alice.test/.well-known/did.json')).toBe('');
});
