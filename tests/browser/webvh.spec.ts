import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { audit } from '../support/browser/audit';
import { expect, test } from '../support/browser/fixtures';
import { UPLOADER } from '../support/browser/nginx';
import { answered, callFrom } from '../support/browser/site';
import {
  change,
  importProofs,
  lookUp,
  openTool,
  pick,
  publish,
  quickChange,
  quickStart,
  setUpUploads,
} from '../support/browser/steps';
import { parseLog, theirWitnessProof } from '../support/other-implementations/didwebvh-ts';
import { theirSign } from '../support/other-implementations/digital-bazaar';
import { asLog, bob, dave, forgeEntries, proofOver } from '../support/forge';
import { PASSWORD, THIRD_PHRASE } from '../support/secrets';

test('a controller and a witness in two browsers: 2-of-2, 1-of-1, a move, and an end @webvh @firefox', async ({
  nginx,
  hostedBrowser,
  site,
}) => {
  const [controller, witness] = [await hostedBrowser(), await hostedBrowser()];
  const { tab } = controller;
  await witness.call('wallet.create', { password: PASSWORD, phrase: THIRD_PHRASE });
  await openTool(witness.tab, 'Witness');
  await witness.tab.click('New witness identity');
  await witness.tab.fill('Name', 'Wendy');
  await witness.tab.click('Create');
  const [wendy] = await witness.tab.texts('.items code');

  const { did } = await quickStart(controller, `alice.test:${nginx.port}/people/alice`);
  let place = 'alice.test/people/alice';
  const published = async (entries) => {
    await publish(tab);
    const resolved = await nginx.judged(place);
    expect(resolved.meta.versionId).toMatch(new RegExp(`^${entries}-`));
    return resolved;
  };
  const wendyApproves = async (sentence) => {
    await pick(witness.tab, 'Request', (await tab.download('Download the request')).path);
    await witness.tab.click('Review');
    await witness.tab.see(sentence);
    await witness.tab.click('Approve');
    const proof = await witness.tab.download('Download the proof');
    await witness.tab.click('Done');
    await importProofs(tab, () => pick(tab, 'Proofs', proof.path));
  };
  const bobApproves = async () => {
    const { versionId } = parseLog((await tab.download('Download the request')).text).at(-1);
    await importProofs(tab, JSON.stringify(await theirWitnessProof(versionId, bob)));
  };

  await setUpUploads(tab, { ...UPLOADER, 'Password or token': 'wrong' });
  await tab.click('Publish');
  await tab.see('Check the user name and password');
  await setUpUploads(tab, UPLOADER, 'Change uploads');
  await published(1);

  await tab.click('Manage');
  await change(
    tab,
    'Set witnesses',
    { Witnesses: `${wendy}\n${bob.did}`, 'How many must approve': '2' },
    'Requires approval by 2 of 2',
  );
  await tab.see('Needs witnesses');
  await wendyApproves('Adds the witness');
  await tab.see('has 1 of 2 approvals');
  expect(parseLog((await tab.download('Download did.jsonl')).text)).toHaveLength(1);
  await bobApproves();
  await published(2);
  expect(
    nginx
      .requests()
      .filter((line) => line.startsWith('PUT'))
      .slice(-2),
  ).toEqual([`PUT ${place}/did-witness.json 201`, `PUT ${place}/did.jsonl 204`]);

  await change(
    tab,
    'Set witnesses',
    { Witnesses: wendy, 'How many must approve': '1' },
    'until 2 of 2 witnesses approve',
  );
  await wendyApproves('Removes the witness');
  await tab.see('has 1 of 2 approvals');
  await bobApproves();
  await published(3);

  await tab.click('Publishing');
  await change(tab, 'Move', { 'New web address': `moved.test:${nginx.port}` }, 'Moves the DID to');
  const log = (await tab.download('Download the request')).text;
  const page = await witness.open(site.origin());
  expect(await callFrom(page, 'witness', { log: log.replace('moved.test', 'other.test') })).toEqual(
    { code: 'invalid_request' },
  );
  const { value } = await answered(witness, page, 'witness', { log }, 'Approve', async (window) => {
    await window.see('Moves the DID to');
    const asked = nginx.requests().length;
    await window.click('Check its host');
    await window.see('It agrees with the published log');
    expect(nginx.requests().length).toBeGreaterThan(asked);
  });
  await importProofs(tab, JSON.stringify(value));
  await setUpUploads(tab, UPLOADER);
  place = 'moved.test/.well-known';
  const moved = await published(4);
  expect(moved.doc.alsoKnownAs).toEqual([did]);
  expect((await nginx.judged('alice.test/people/alice')).did).toBe(moved.did);

  // A draft that a witness has signed cannot be replaced, but it can be brought back.
  await tab.click('Manage');
  await change(tab, 'End witnessing', null, 'Ends witnessing');
  const { value: ending } = await answered(
    witness,
    page,
    'witness',
    { log: (await tab.download('Download the request')).text },
    'Approve',
    (window) => window.click('Check its host'),
  );
  const discard = async (warning) => {
    await tab.click('Discard');
    await tab.see(warning);
    await tab.click('Discard the draft');
  };
  await discard('This draft has left the wallet');
  await change(tab, 'Turn pre-rotation off');
  await witness.tab.focus();
  await pick(witness.tab, 'Request', (await tab.download('Download the request')).path);
  await witness.tab.click('Review');
  await witness.tab.see('already approved a different entry 5');
  await audit(witness.tab, 'witness who has approved a rival');
  await witness.tab.click('Withdraw');
  await audit(witness.tab, 'dialog withdraw');
  await witness.tab.click('Check the host, and withdraw');
  await witness.tab.see('Approved up to entry 4');
  await witness.tab.click('Review');
  await witness.tab.see('You withdrew from another entry 5');
  await discard('This draft has left the wallet');
  await tab.click('Bring back', { row: 'Ends witnessing' });
  await importProofs(tab, JSON.stringify(ending));
  await published(5);

  await change(tab, 'Turn pre-rotation off');
  await change(tab, 'Add an update key', { 'Public key': dave.did }, 'Adds the update key');
  expect((await published(7)).meta.updateKeys).toContain(dave.multikey);
});

test('the host check names what is wrong, and the fix @webvh', async ({ nginx, hostedBrowser }) => {
  const browser = await hostedBrowser();
  const { tab } = browser;
  const check = async (...expected) => {
    await tab.click('Check the host');
    for (const words of expected) await tab.see(words);
    await tab.waitUntilGone('[aria-busy=true]');
  };
  const upload = async (name, folder = '.well-known') =>
    nginx.put(`alice.test/${folder}/${name}`, (await tab.download(`Download ${name}`)).bytes);
  const { id } = await quickStart(browser, `alice.test:${nginx.port}`);

  await check('HTTP 404', 'a folder named .well-known', 'Ready to publish');
  nginx.put('alice.test/.well-known/did.jsonl', '<!doctype html><h1>Welcome</h1>');
  await check('answers with a web page', 'the rule that falls back to index.html');
  await upload('did.jsonl');
  await check('Live');

  await quickChange(browser, id, {
    type: 'setWitnesses',
    policy: { threshold: 1, witnesses: [bob.did] },
  });
  const { versionId } = parseLog(await browser.call('draft.request', { id })).at(-1);
  await browser.call('draft.addProofs', {
    id,
    file: JSON.stringify(await theirWitnessProof(versionId, bob)),
  });
  await tab.see('Upload the files in this order');
  await check('Host is behind', "The host has 1 of the log's 2 entries");
  await upload('did.jsonl');
  await check('witness file is missing, or older than its log', 'upload it before did.jsonl');
  await upload('did-witness.json');
  await check('Live');

  const createIn = async (folder) => {
    const created = await browser.call('identity.create', {
      name: folder,
      address: `alice.test:${nginx.port}/${folder}`,
    });
    await tab.visit(`/did/${created.id}`);
    await tab.see(`/${folder}/did.jsonl`);
  };
  await createIn('no-cors');
  await upload('did.jsonl', 'no-cors');
  await check('without the header "Access-Control-Allow-Origin: *"', 'Live');

  // A redirect may hide a file that an upload would replace.
  await createIn('redirects');
  await tab.click('Download did.jsonl');
  await tab.see('Nothing was downloaded, since it might replace');
  await tab.click('Overwrite the host');
  await tab.click('Allow it');
  await tab.waitUntilGone('dialog');
  await upload('did.jsonl', 'redirects');
  await check('/elsewhere/, and resolvers do not follow', 'Serve the file at this very address');
});

test('a twin, whois, watchers and {SCID}, seen through the resolver @webvh', async ({
  nginx,
  hostedBrowser,
}) => {
  const browser = await hostedBrowser();
  const { tab } = browser;
  const { id, did, keys } = await quickStart(browser, `alice.test:${nginx.port}/dids/{SCID}`);
  const place = `alice.test/dids/${id}`;
  await setUpUploads(tab, UPLOADER);
  await change(tab, 'Add the twin', null, 'Adds the alias did:web:');
  await change(tab, 'Set the cache time', { Seconds: '0' }, 'for 0 seconds');
  const watchers = ['working', 'broken'].map(
    (name) => `https://watcher.test:${nginx.port}/${name}`,
  );
  await change(tab, 'Set watchers', { Watchers: watchers.join('\n') }, 'Adds the watcher');

  const claims = (type) => ({
    '@context': ['https://www.w3.org/ns/credentials/v2'],
    type: ['VerifiableCredential', type],
    issuer: dave.did,
    credentialSubject: { id: did },
  });
  for (const credential of [
    await theirSign(claims('Membership'), dave, dave.url),
    await theirSign({ ...claims('Licence'), credentialStatus: { type: 'Other' } }, dave, dave.url),
    { ...claims('Forged'), proof: proofOver({}, dave) },
    { ...claims('Exotic'), proof: { type: 'DataIntegrityProof', cryptosuite: 'bbs-2023' } },
  ]) {
    await tab.click('Add a credential');
    await tab.fill('Credential', JSON.stringify(credential));
    await tab.click('Keep');
    await tab.click('Put in whois.vp');
    await expect(tab.page.getByRole('button', { name: 'Put in whois.vp' })).toHaveCount(0);
  }
  const held = tab.page.locator('.items li', { hasText: 'Membership' });
  await held.getByRole('button', { name: 'Check' }).click();
  await tab.see('The signature is valid');
  await audit(tab, 'credential checked');
  await tab.page.keyboard.press('Escape');
  await audit(tab, 'credentials held');
  await publish(tab);
  await tab.see(`The watcher ${watchers[1]} was not told`);
  expect(nginx.requests()).toContain(
    `POST watcher.test/working/log?did=${encodeURIComponent(did)} 202`,
  );
  expect((await nginx.judged(place)).did).toBe(did);
  const twin = JSON.parse(await nginx.served(`${place}/did.json`));
  expect(twin).toMatchObject({
    id: did.replace(`webvh:${id}`, 'web'),
    alsoKnownAs: [did],
    service: [{ id: '#files' }, { id: '#whois' }],
  });

  await lookUp(tab, `${did}/whois`);
  for (const [subject, outcome] of [
    ['The presentation', 'Verified'],
    ['Membership', 'Verified'],
    ['Licence', 'May have been revoked'],
    ['Forged', 'Invalid'],
    ['Exotic', 'Cannot be checked'],
  ]) {
    await expect(tab.page.locator('.items li', { hasText: subject }).locator('.badge')).toHaveText(
      outcome,
    );
  }
  await audit(tab, 'whois checked');
  nginx.put(`${place}/about.txt`, '<b>About Alice</b>');
  for (const [didUrl, words] of [
    [`${did}/about.txt`, '<b>About Alice</b>'],
    [keys[0].id, 'What the fragment names'],
    [`${did}?versionNumber=2`, 'This is version 2-'],
    [twin.id, 'There is no history here'],
    [did, 'This is version 4-'],
  ]) {
    await lookUp(tab, didUrl);
    await tab.see(words);
  }
  nginx.put(
    `${place}/did.jsonl`,
    asLog(parseLog(await nginx.served(`${place}/did.jsonl`)).slice(0, 3)),
  );
  await tab.click('Resolve');
  await tab.see('The host serves 3 of the 4 entries');
  await tab.see('This is version 4-');
  await audit(tab, 'resolver lagging host');
  await tab.click('Forget what was seen, and resolve again');
  await tab.see('This is version 3-');
});

test('the resolver reads files as people have them @webvh', async ({ wallet, folder }) => {
  await quickStart(wallet, 'example.com');
  const { tab } = wallet;
  const entries = forgeEntries([{}, { state: { alsoKnownAs: ['did:example:b'] } }]);
  await openTool(tab, 'Resolver');
  for (const [name, content, ...expected] of [
    [
      'powershell.jsonl',
      Buffer.from(`\uFEFF${JSON.stringify(entries, null, 2)}\r\n`, 'utf16le'),
      'The history is valid',
      'Resolvers need the clean form',
      'Adds the alias did:example:b',
    ],
    [
      'edited.jsonl',
      asLog(entries).replace('example:b', 'example:c'),
      'Entry 2: The hash in versionId',
    ],
    [
      'did.json',
      JSON.stringify(entries[1].state),
      'This is a DID document (did.json), not a DID log',
    ],
  ]) {
    writeFileSync(join(folder, name), content);
    await pick(tab, 'DID or file', join(folder, name));
    await tab.click('Check');
    for (const words of expected) await tab.see(words);
    await tab.click(`Remove ${name}`);
  }
});
