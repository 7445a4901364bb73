import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { bakedPng } from '../support/baked-badges';
import { audit } from '../support/browser/audit';
import { expect, test } from '../support/browser/fixtures';
import { UPLOADER } from '../support/browser/nginx';
import {
  openTool,
  pick,
  publish,
  quickStart,
  setUpUploads,
  signAndPublish,
} from '../support/browser/steps';
import { verdictOf } from '../support/issuing';
import { verdictByDigitalBazaar, verdictsByDcc } from '../support/other-implementations/rdf-judges';
import { memoryHost } from '../support/servers/memory-host';

/** As Excel saves it in much of Europe, after a person has kept it for a term. */
function untidyTable(emailOfFirst) {
  const dates = ['03/04/2025', '2025-04-03', '3 April 2025', ' 3.4.25 '];
  const names = ['Zoë Müller', '"O\'Neil; Pat"', '=SUM(A1)', '../Eve'];
  const rows = Array.from({ length: 200 }, (_, n) =>
    [
      names[n] ?? `Pupil ${n}`,
      n === 0 ? emailOfFirst : `pupil${n}@example.net`,
      dates[n % 4],
      'paid',
    ].join(';'),
  );
  const lines = [
    'First aid, spring term;;;',
    '',
    'FULL NAME;e-mail;Date awarded;Fee',
    ...rows.toSpliced(50, 0, ';;;'),
    '',
  ];
  return Buffer.from(lines.join('\r\n'), 'latin1');
}

test('200 badges are issued from a table, and one is revoked @issuing @firefox', async ({
  nginx,
  hostedBrowser,
  folder,
}) => {
  const browser = await hostedBrowser();
  const { tab } = browser;
  const { id } = await quickStart(browser, `alice.test:${nginx.port}`, { name: 'Hill School' });
  await setUpUploads(tab, UPLOADER);
  await publish(tab);

  async function giveTable(emailOfFirst) {
    writeFileSync(join(folder, 'class.csv'), untidyTable(emailOfFirst));
    await pick(tab, 'Table', join(folder, 'class.csv'));
    await tab.see('class.csv');
    await tab.click('Continue');
    await tab.see('200 rows follow');
    await tab.fill('Title', 'First aid');
  }
  await tab.click('Credentials');
  await tab.see('Nothing issued yet');
  await audit(tab, 'credentials empty');
  await tab.click('Issue from a table');
  await giveTable('zoe at example.net');
  await audit(tab, 'credentials columns');
  await tab.click('Review');
  await signAndPublish(tab, 'Add the twin');
  await tab.see('Row 4: "zoe at example.net" is not an email address');
  await audit(tab, 'credentials bad rows');
  await tab.click('Back');
  await tab.click('Back');
  await giveTable('zoe@example.net');
  await tab.click('Review');
  await tab.see('Which day is "03/04/2025"?');
  await tab.click('April 3, 2025');
  await tab.see('Zoë Müller');
  await audit(tab, 'credentials review');
  await tab.click('Issue 200 credentials');
  const zip = await JSZip.loadAsync((await tab.download('Download credentials.zip')).bytes);
  await audit(tab, 'credentials signed');
  await tab.click('Done');
  await publishList();

  await tab.fill('Search the register', "o'neil");
  await tab.see('1 found');
  await tab.click('Revoke');
  await audit(tab, 'credentials revoke');
  await tab.click('Revoke for good');
  await tab.see('Revocation not published');
  await audit(tab, 'credentials register');
  await tab.visit(`/did/${id}/document`);
  await signAndPublish(tab, 'Rotate keys');
  await tab.see('Live');
  await tab.click('Credentials');
  await expect.poll(() => tab.texts('.items .badge')).toContain('Revoked');

  async function publishList() {
    await tab.click('Publish');
    await tab.seeNo('status list');
  }

  expect(Object.keys(zip.files).slice(0, 4)).toEqual([
    '4-Zoë-Müller.json',
    '5-O-Neil-Pat.json',
    '6-SUM-A1.json',
    '7-Eve.json',
  ]);
  expect(await zip.file('holders.csv').async('string')).toContain(`"'=SUM(A1)"`);
  const texts = await Promise.all(zip.file(/\.json$/).map((file) => file.async('string')));
  const badges = texts.map((text) => JSON.parse(text));
  expect(new Set(badges.map(({ validFrom }) => validFrom))).toEqual(
    new Set(['2025-04-03T00:00:00Z']),
  );
  const listUrl = badges[0].credentialStatus.statusListCredential;
  const files = {};
  for (const url of [listUrl, new URL('did.json', listUrl).href])
    files[url] = await nginx.served(`alice.test${new URL(url).pathname}`);
  const verdicts = await Promise.all([
    verdictsByDcc(badges, files),
    Promise.all(badges.map((badge) => verdictByDigitalBazaar(badge, files))),
    Promise.all(texts.map((text) => verdictOf(text, memoryHost(files)))),
  ]);
  expect(verdicts).toEqual(Array(3).fill(Array(200).fill('good').with(1, 'revoked')));

  await openTool(tab, 'Resolver');
  writeFileSync(join(folder, 'badge.png'), bakedPng(texts[1]));
  await pick(tab, 'DID or file', join(folder, 'badge.png'));
  await tab.see('badge.png');
  await tab.click('Check');
  await tab.see('has been revoked by its issuer');
  writeFileSync(join(folder, 'good.json'), texts[0]);
  await tab.click('DIDs');
  await openTool(tab, 'Resolver');
  await pick(tab, 'DID or file', join(folder, 'good.json'));
  await tab.see('good.json');
  await tab.click('Check');
  await tab.see('Its issuer has not revoked it');
  await audit(tab, 'a checked badge');
});
