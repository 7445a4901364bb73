import { readFileSync } from 'node:fs';
import { audit, auditDialogs } from '../support/browser/audit';
import { expect, test } from '../support/browser/fixtures';
import { byKeyboard } from '../support/browser/keyboard';
import { answered } from '../support/browser/site';
import {
  change,
  choosePassword,
  createDid,
  downloadAndJudge,
  pick,
  setUp,
  unlock,
} from '../support/browser/steps';
import { alice, forgeLog, witnessList } from '../support/forge';
import { PASSWORD } from '../support/secrets';

const BACKUP = 'tests/fixtures/v1/backup.json';
const DIDS = JSON.parse(readFileSync('tests/fixtures/v1/dids.json', 'utf8'));
const idOf = (name) => DIDS.find(({ detail }) => detail.name === name).id;
const POPUP_SIZE = { width: 360, height: 600 };

async function restore({ call }) {
  await call('backup.restore', { file: readFileSync(BACKUP, 'utf8'), password: PASSWORD });
}

async function visit({ tab, extension }, route, text) {
  await tab.page.goto(`${extension}/wallet.html#/${route}`);
  await tab.see(text);
}

test('the first screens pass axe @access', async ({ wallet }) => {
  const { tab } = wallet;
  await tab.see('Create a new wallet');
  await audit(tab, 'welcome');
  await tab.click('Restore from a recovery phrase');
  await audit(tab, 'restore phrase');
  await tab.click('Back');
  await tab.click('Create a new wallet');
  await audit(tab, 'password');
  await choosePassword(tab, 'Continue');
  await tab.see('Write these words');
  await audit(tab, 'phrase');
  await tab.click('Print a sheet to write on');
  await audit(tab, 'empty recovery sheet');
  await tab.page.emulateMedia({ media: 'print' });
  await expect(tab.page.getByText('The address of each DID')).toBeVisible();
  await expect(tab.page.locator('main .phrase')).toBeHidden();
  await tab.page.emulateMedia({ media: 'screen' });
  await tab.click('Close');
  await tab.click('I have written it down');
  await audit(tab, 'phrase check');

  await tab.page.reload();
  await tab.click('Restore from a backup');
  await audit(tab, 'restore backup');
  await pick(tab, 'Backup file', BACKUP);
  await tab.fill("The backup's password", PASSWORD);
  await tab.click('Restore');
  await tab.texts('dialog[open]');
  await audit(tab, 'restore report');
  await tab.page.keyboard.press('Escape');
  await tab.click('Lock');
  await unlock(tab, 'not the password');
  await tab.see('not the password of this wallet');
  await audit(tab, 'locked');
});

test("a DID's pages and dialogs pass axe @access", async ({ wallet }) => {
  await restore(wallet);
  const seen = new Set();
  const pages = {
    Plain: {
      overview: 'Sign in to websites',
      document: 'Services',
      history: 'Creates',
      publishing: 'Credentials about this DID',
      manage: 'Witnesses',
    },
    Drafted: { document: '0 of 1' },
    Paper: { manage: 'Paper' },
    'did:webplus': { manage: 'Update keys', publishing: 'did-documents.jsonl' },
    sidetree: { document: 'Services', manage: 'Recovery key' },
    'did:webvh:0.5': { manage: 'Upgrade' },
  };
  for (const [name, tabs] of Object.entries(pages)) {
    for (const [route, text] of Object.entries(tabs)) {
      await visit(wallet, `did/${idOf(name)}/${route}`, text);
      await audit(wallet.tab, `did ${name} ${route}`);
      await auditDialogs(wallet.tab, seen);
    }
  }
  expect(seen.size).toBeGreaterThan(20);
});

test('the other pages, the popup and the approval window pass axe @access', async ({
  wallet,
  site,
}) => {
  const { tab } = wallet;
  await restore(wallet);
  const seen = new Set();
  const pages = {
    '': 'Paper',
    exposed: 'exposed',
    sites: 'site.example',
    settings: 'Backup',
    witness: 'Wendy',
    credentials: 'Issue one',
    join: 'Whom you are asking',
    sign: 'Sign',
  };
  for (const [route, text] of Object.entries(pages)) {
    await visit(wallet, route, text);
    await audit(tab, `page ${route}`);
    await auditDialogs(tab, seen);
  }
  await visit(wallet, 'new', 'Web address');
  await tab.fill('Web address', 'example.org/team');
  await tab.click('Advanced');
  await audit(tab, 'page new');
  await visit(wallet, 'import', 'DID or log');
  await tab.fill('DID or log', forgeLog([{}]));
  await tab.click('Keys from another tool, or another phrase');
  await audit(tab, 'page import');
  await tab.click('Continue');
  await tab.see('Add to the wallet');
  await audit(tab, 'page import summary');
  await visit(wallet, 'resolver', 'DID or file');
  await tab.fill('DID or file', forgeLog([{}, { state: { alsoKnownAs: [alice.did] } }]));
  await tab.click('Check');
  await tab.see('The history is valid');
  await audit(tab, 'page resolver');

  const popup = await wallet.open('/popup.html');
  await popup.page.setViewportSize(POPUP_SIZE);
  await popup.see('Drafted');
  await audit(popup, 'popup');
  await popup.fill('Search', 'plain');
  await expect(popup.page.locator('.identity-row')).toHaveCount(1);
  await popup.page.locator('.identity-row').click();
  await popup.see('Rotate keys');
  await audit(popup, 'popup did');

  const shop = await wallet.open(site.origin());
  const [witness] = (await wallet.call('witnesses.list')).witnesses;
  const requests = {
    connect: undefined,
    signIn: { challenge: 'c' },
    signDocument: { document: { order: { item: 'Lamp', price: '20\u202e' } } },
    signJwt: { payload: { aud: 'https://other.example' } },
    witness: {
      log: forgeLog([{ parameters: { witness: witnessList(1, witness) } }], {
        address: 'w.example',
      }),
    },
  };
  for (const [method, request] of Object.entries(requests)) {
    await shop.page.goto(site.origin(method.toLowerCase()));
    await answered(wallet, shop, method, request, 'Reject', async (window) => {
      await window.page.setViewportSize({ width: 420, height: 640 });
      await window.see('Reject');
      await audit(window, `approval ${method}`);
    });
  }
});

test('the main journey needs only the keyboard @access', async ({ wallet, site }) => {
  const tab = byKeyboard(wallet.tab);
  await setUp(tab);
  await createDid(tab, 'Alice', 'example.com');
  await change(tab, 'Rotate keys');
  await downloadAndJudge(tab, 2);

  const shop = await wallet.open(site.origin());
  const keyboardWallet = { nextApproval: async () => byKeyboard(await wallet.nextApproval()) };
  const { value } = await answered(keyboardWallet, shop, 'signIn', { challenge: 'c' }, 'Sign in');
  expect(value.format).toBe('data-integrity');
});
