import { unzipSync } from 'fflate';
import { expect, test } from '../support/browser/fixtures';
import {
  change,
  createDid,
  downloadAndJudge,
  setUp,
  signAndPublish,
  unlock,
} from '../support/browser/steps';
import { openToolbarPopup } from '../support/browser/toolbar-popup';

test('a new user creates, changes, publishes and signs in with a DID @main @firefox', async ({
  browserFor,
  demo,
}) => {
  // Headless Chromium's own screen is too low for the whole popup.
  const wallet = await browserFor({ browserArgs: ['--screen-info={1920x1080}'] });
  const { tab } = wallet;
  await setUp(tab);
  await tab.click('Lock');
  await unlock(tab, 'not the password');
  await tab.see('That is not the password');
  await unlock(tab);
  await tab.see('No DIDs yet');

  await createDid(tab, 'Bücher', 'https://Bücher.Example:8443/team/a/');
  await tab.see('https://xn--bcher-kva.example:8443/team/a/did.jsonl');
  expect((await downloadAndJudge(tab, 1)).did).toMatch(
    /^did:webvh:Qm\w{44}:xn--bcher-kva\.example%3A8443:team:a$/,
  );

  await createDid(tab, 'Alice', demo.host);
  await tab.see(`${demo.origin}/.well-known/did.jsonl`);
  const created = await downloadAndJudge(tab, 1);
  expect(created.meta.prerotation).toBe(true);

  await tab.click('Document');
  let entries = 1;
  const changed = async (...step) => {
    await change(tab, ...step);
    return (await downloadAndJudge(tab, ++entries)).doc;
  };
  const addKey = (type, name) => async () => {
    await tab.choose('Type', type);
    await tab.fill('Id (optional)', name);
  };
  const { did } = created;

  expect(
    (
      await changed(
        'Add a key',
        addKey('P-256', 'phone'),
        'Adds the P-256 key #phone, for signing in',
      )
    ).authentication,
  ).toContain(`${did}#phone`);
  expect(
    (await changed('Add a key', addKey('X25519', 'mail'), 'for encryption')).keyAgreement,
  ).toEqual([`${did}#mail`]);
  const alsoAssert = () => tab.toggle('signing documents (assertionMethod)');
  expect(
    (await changed('Change the uses of #phone', alsoAssert, 'signing in and signing documents'))
      .assertionMethod,
  ).toContain(`${did}#phone`);
  expect(
    JSON.stringify(await changed('Replace #phone', null, 'Replaces the key #phone')),
  ).not.toContain('#phone');
  expect(
    JSON.stringify(await changed('Revoke #mail', null, 'Removes the key #mail')),
  ).not.toContain('#mail');

  const service = { Id: 'home', Endpoint: 'https://alice.example' };
  expect(
    (await changed('Add a service', service, 'Adds the service LinkedDomains')).service,
  ).toContainEqual({
    id: `${did}#home`,
    type: 'LinkedDomains',
    serviceEndpoint: 'https://alice.example',
  });
  await changed('Change #home', { Endpoint: 'https://new.example' }, 'now at https://new.example');
  await changed('Remove #home', null, 'Removes the service');
  expect(
    (await changed('Add an alias', { 'DID or URL': 'https://a.example/me' })).alsoKnownAs,
  ).toEqual(['https://a.example/me']);

  const editJson = async () => {
    const document = JSON.parse(await tab.valueOf('DID document'));
    await tab.fill('DID document', '{ "id": ');
    await tab.click('Review');
    await tab.see('This is not valid JSON');
    await tab.fill('DID document', JSON.stringify({ ...document, alsoKnownAs: ['did:example:b'] }));
  };
  const edited = await changed(
    'Edit as JSON',
    editJson,
    'Adds the alias did:example:b',
    'Removes the alias https://a.example/me',
  );

  const rotated = await changed('Rotate keys', null, 'Moves on to the next update key');
  const keysOf = (document) => document.verificationMethod.map((key) => key.publicKeyMultibase);
  expect(new Set([...keysOf(edited), ...keysOf(rotated)]).size).toBe(6);

  await tab.click('History');
  await tab.see('Creates the DID');
  expect(await tab.texts('.timeline h3')).toHaveLength(entries);

  const zip = unzipSync((await tab.download('Download as zip')).bytes);
  const { file } = await downloadAndJudge(tab, entries);
  expect(Object.keys(zip)).toEqual(['.well-known/did.jsonl']);
  expect(Buffer.from(zip['.well-known/did.jsonl']).toString()).toBe(file.text);

  const site = await wallet.open(demo.origin);
  await site.upload('#upload', file.path);
  await site.see(`Published at ${demo.origin}/.well-known/did.jsonl`);
  await site.click('Sign in');
  const approval = await wallet.nextApproval();
  await approval.see(demo.origin);
  expect(await approval.texts('option')).toHaveLength(2);
  await approval.focus();
  await approval.click('Sign in');
  await site.see(`Signed in as ${did}`);

  await site.focus();
  const popup = await openToolbarPopup(wallet);
  await popup.see(demo.origin);
  await popup.see('Connected as Alice');
  await expect.poll(popup.layout).toEqual({ width: 360, scrollsSideways: false, showsFoot: true });
  await popup.click('Disconnect');
  await popup.see('Not connected');
  await popup.close();

  await tab.focus();
  await tab.click('Document');
  await signAndPublish(tab, 'Rotate keys');
  await tab.see('The host has the newest log');
  await tab.click('Manage');
  await change(tab, 'Deactivate', null, 'Deactivates the DID for good', 'This cannot be undone');
  await tab.see('This DID is deactivated');
  expect((await downloadAndJudge(tab, entries + 2)).meta.deactivated).toBe(true);
});
