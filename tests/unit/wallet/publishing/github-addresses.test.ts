import { expect, test } from 'vitest';
import { gitHubDid, liveGitHubDid, newGitHub } from '../../../support/github-did';
import { TOKEN, TOKEN_WITHOUT_PAGES } from '../../../support/github/stand-in';
import { browserOn, checked } from '../../../support/hosted-did';

test.each([TOKEN, TOKEN_WITHOUT_PAGES])(
  'capital letters matter in a path, with %s',
  async (token) => {
    await expect(
      gitHubDid({ repository: 'alice/Team', address: 'alice.github.io/team', token }),
    ).rejects.toMatchObject({
      code: 'wrong_repository',
      message: expect.stringContaining('https://alice.github.io/Team/'),
    });

    const { site, wallet, id } = await liveGitHubDid({
      repository: 'Alice/Team',
      address: 'alice.github.io/Team',
      token,
    });
    // The name as it is typed does not count.
    await wallet.call('uploads.setGitHub', { id, repository: 'alice/team', token });
    expect(await checked(wallet, id)).toEqual(['live']);

    Object.assign(site, { name: 'Alice/team' }).build();
    expect(await checked(wallet, id)).toEqual(['host-behind', 'pages_address']);
  },
);

async function projectUnderDomain(address) {
  const github = newGitHub();
  github.addSite('alice/alice.github.io').customDomain = 'a.example';
  const site = github.addSite('alice/id');
  const wallet = await browserOn(github);
  const id = await wallet.create({ address });
  await wallet.call('uploads.setGitHub', { id, repository: site.name, token: TOKEN });
  await wallet.call('host.publish', { id });
  site.build();
  return checked(wallet, id);
}

test("a project follows its owner's custom domain", async () => {
  expect(await projectUnderDomain('a.example/id')).toEqual(['live']);
  expect(await projectUnderDomain('alice.github.io/id')).toEqual(['ready', 'pages_redirect']);
  await expect(projectUnderDomain('a.example/other')).rejects.toMatchObject({
    code: 'wrong_repository',
    message: expect.stringContaining('https://a.example/id/'),
  });
});

test('a repository that lacks the custom domain is not called building', async () => {
  const { wallet, id } = await liveGitHubDid({ repository: 'alice/home', address: 'a.example' });
  expect(await checked(wallet, id)).toEqual(['ready', 'pages_address']);
});
