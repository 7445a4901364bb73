// Alice is in Firefox, and Bob in Chromium.
import { verifyHistory } from '../../lib/index';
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
import { judge } from '../support/other-implementations/didwebvh-ts';
import { PASSWORD } from '../support/secrets';
import { BOBS_PHRASE } from '../support/team';

const FOLDER = 'alice.localhost/.well-known';

test('a colleague joins, works, is restored and is removed @team', async ({
  firefoxes,
  newBrowser,
  nginx,
  demo,
}) => {
  const address = `alice.localhost:${nginx.plainPort}`;
  const [alice, bob] = await Promise.all([firefoxes.newWallet(), newBrowser()]);
  const expectEntries = (entries) =>
    expect
      .poll(async () => (await nginx.judged(FOLDER)).meta.versionId)
      .toMatch(new RegExp(`^${entries}-`));
  const { id } = await quickStart(alice, address, { name: 'The firm' });
  await setUpUploads(alice.tab, UPLOADER);
  await publish(alice.tab);
  /** Opening a DID checks its host only if half a minute has passed. */
  async function reopen(browser, part = 'document') {
    await browser.call('host.check', { id });
    await browser.tab.visit(`/did/${id}/${part}`);
  }

  await bob.call('wallet.create', { password: PASSWORD, phrase: BOBS_PHRASE });
  await bob.tab.click('Ask to join');
  await bob.tab.fill('DID or web address', address);
  await bob.tab.fill('Name for this DID', 'The firm');
  await bob.tab.fill('Whom you are asking', 'Alice');
  await audit(bob.tab, 'team ask');
  await bob.tab.click('Make the request');
  await bob.tab.see('Asked to join');
  await audit(bob.tab, 'team request');
  const [[code], request] = [
    await bob.tab.texts('.join-code'),
    await bob.tab.download('Download the request'),
  ];

  await alice.tab.click('Manage');
  await alice.tab.click('Add a colleague');
  await pick(alice.tab, 'Their request', request.path);
  await alice.tab.see('Their request: ');
  await alice.tab.click('Continue');
  await alice.tab.see(code);
  await alice.tab.fill('Their name', 'Bob');
  for (const right of ['Change the DID', 'Sign documents', 'Sign in'])
    await alice.tab.toggle(right);
  await audit(alice.tab, 'team admit');
  await alice.tab.click('Review');
  await alice.tab.see('can then change everything alone, and can remove you');
  await audit(alice.tab, 'team admit review');
  await alice.tab.click('Sign and publish');
  await alice.tab.waitUntilGone('dialog');
  await expectEntries(2);

  await bob.tab.click('Check the host');
  await bob.tab.see('This lets you change the DID, sign documents, and sign in');
  await bob.tab.click('Take it in');
  await setUpUploads(bob.tab, UPLOADER);
  await bob.tab.click('Document');
  for (const entries of [3, 4]) {
    await signAndPublish(bob.tab, 'Rotate keys');
    await expectEntries(entries);
  }
  // Bob signs one more, and Alice gets hers out first.
  await change(bob.tab, 'Add an alias', { 'DID or URL': 'https://bob.example' });
  await reopen(alice);
  await alice.tab.see('Changed by Bob');
  await audit(alice.tab, 'team news');
  await alice.tab.click('Take it in');
  await signAndPublish(alice.tab, 'Rotate keys');
  await expectEntries(5);
  await bob.tab.click('Check the host');
  await bob.tab.see('Changed by Alice');
  await audit(bob.tab, 'team news over my change');
  await bob.tab.click('Take it in');
  await bob.tab.click('Take them, and drop my entries');
  await bob.tab.see('Your change is not in the log');
  await audit(bob.tab, 'team overtaken');
  await signAndPublish(bob.tab, 'Make it again');
  await expectEntries(6);
  await bob.tab.click('Manage');
  await bob.tab.see('They can change the DID');
  await audit(bob.tab, 'team people');
  await bob.tab.click('History');
  await bob.tab.see('by the key of Alice');
  await audit(bob.tab, 'team history');

  const restored = await newBrowser();
  await restored.call('wallet.create', { password: PASSWORD, phrase: BOBS_PHRASE });
  await restored.call('import.add', { name: 'Again', source: { kind: 'did', did: address } });
  await reopen(restored);
  await setUpUploads(restored.tab, UPLOADER);
  await restored.tab.click('Document');
  await signAndPublish(restored.tab, 'Rotate keys');
  await expectEntries(7);
  const site = await restored.open(demo.origin);
  async function signIn() {
    await site.click('Sign in');
    await (await restored.nextApproval()).click('Sign in');
  }
  await signIn();
  await site.see('Signed in as did:webvh:');

  await reopen(alice, 'manage');
  await alice.tab.click('Take it in');
  await alice.tab.click('Remove', { row: 'Bob' });
  await alice.tab.choose('What they have signed', 'Stays valid');
  await alice.tab.click('Review');
  await alice.tab.see("cannot take away the host's password or token");
  await audit(alice.tab, 'team removal');
  await restored.tab.click('DIDs');
  await quickChange(restored, id, { type: 'rotateKeys' });
  await alice.tab.click('Sign and publish');
  await alice.tab.waitUntilGone('dialog');
  await expectEntries(8);

  // Bob's wallet has not looked, and still signs.
  const [{ text }] = (await restored.call('identity.timeline', { id, limit: 1 })).entries;
  const extended = `${await nginx.served(`${FOLDER}/did.jsonl`)}${text}\n`;
  await expect(judge(extended)).rejects.toThrow();
  expect((await verifyHistory(extended)).valid).toBe(false);
  await site.page.reload();
  await signIn();
  await site.see('with a key that no longer counts');
  await expect(restored.call('host.publish', { id })).rejects.toMatchObject({
    code: 'history_conflict',
  });

  await reopen(bob);
  await bob.tab.see('This takes you out of the DID');
  await audit(bob.tab, 'team removed question');
  await bob.tab.click('That was me');
  await bob.tab.click('Take it in');
  await bob.tab.see('You no longer have a part in this DID');
  await audit(bob.tab, 'team removed');
  await firefoxes.closeWallets();
});
