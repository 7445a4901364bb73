import { expect, test } from 'vitest';
import { liveGitHubDid } from '../../../support/github-did';
import { TOKEN } from '../../../support/github/stand-in';
import { checked, publishedDid, ROTATE } from '../../../support/hosted-did';

const REFUSAL = { code: 'consent_needed', message: expect.stringContaining('about:addons') };

/** As after an update or a restore. Gives the logins that are sent from then on. */
function withoutConsent(wallet) {
  const [{ fetch }, logins] = [wallet, []];
  wallet.hasUploadConsent = false;
  wallet.fetch = (url, init) => {
    const { authorization, 'x-api-key': apiKey } = init.headers ?? {};
    if (authorization ?? apiKey) logins.push(authorization ?? apiKey);
    return fetch(url, init);
  };
  return logins;
}

test('without consent, no check, change, set-up or upload sends a stored GitHub token', async () => {
  const { wallet, id, site, publish } = await liveGitHubDid();
  const logins = withoutConsent(wallet);
  expect(await checked(wallet, id)).toContain('source_unread');
  expect((await wallet.call('publishing.get', { id })).lastCheck.faults).toMatchObject([
    { fix: REFUSAL.message },
  ]);
  await wallet.change(id, ROTATE);
  await wallet.call('identity.export', { id });
  await expect(publish()).rejects.toMatchObject(REFUSAL);
  for (const token of ['', TOKEN]) {
    await expect(
      wallet.call('uploads.setGitHub', { id, repository: site.name, token }),
    ).rejects.toMatchObject(REFUSAL);
  }
  expect(logins).toEqual([]);

  wallet.hasUploadConsent = true;
  await publish();
  site.build();
  expect(await checked(wallet, id)).toEqual(['live']);
  expect(logins).toContain(`Bearer ${TOKEN}`);
});

test.each([
  { username: 'alice', password: 'secret' },
  { username: 'alice', password: '' },
  { username: '', password: 'token', url: 'https://upload.example.com/' },
  { username: '', password: 'key', protocol: 'registry' },
])('without consent, %o is not sent to a server', async (login) => {
  const { wallet, id } = await publishedDid();
  await wallet.call('uploads.set', { id, url: 'https://example.com/', ...login });
  const logins = withoutConsent(wallet);
  await wallet.change(id, ROTATE);
  await wallet.call('host.check', { id });
  await expect(wallet.call('host.publish', { id })).rejects.toMatchObject(REFUSAL);
  expect(logins).toEqual([]);
});

test('an upload with no login needs no consent', async () => {
  const { wallet, id } = await publishedDid();
  withoutConsent(wallet);
  await wallet.change(id, ROTATE);
  await wallet.call('host.publish', { id });
  expect(await checked(wallet, id)).toEqual(['live']);
});
