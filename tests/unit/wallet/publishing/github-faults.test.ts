import { expect, test } from 'vitest';
import { gitHubDid, liveGitHubDid } from '../../../support/github-did';
import { READ_ONLY_TOKEN, TOKEN, TOKEN_WITHOUT_PAGES } from '../../../support/github/stand-in';
import { checked, MINUTE, ROTATE, setClock } from '../../../support/hosted-did';

const LOG = '.well-known/did.jsonl';

/** Each causes a fault, and gives its cure. */
const setting = (owner, name, value) => (made) => {
  const before = made[owner][name];
  made[owner][name] = value;
  return () => (made[owner][name] = before);
};
const permissions =
  (granted) =>
  ({ github }) => {
    const before = github.tokens.get(TOKEN);
    github.tokens.set(TOKEN, granted);
    return () => github.tokens.set(TOKEN, before);
  };
function renamedBranch({ site }) {
  site.git(['branch', '--move', 'main', 'trunk']);
  return () => site.git(['branch', '--move', 'trunk', 'main']);
}
function busyBranch({ site }) {
  site.beforeUpdate = () => site.push({ 'news.html': site.head() });
  return () => (site.beforeUpdate = undefined);
}

test.each([
  ['an expired token', permissions(undefined), 'token_refused', /expired.*Make a new token/],
  ['a weak token', permissions(['metadata', 'read']), 'token_too_weak', /"Read and write"/],
  ['a protected branch', setting('site', 'isProtected', true), 'branch_protected', /bypass/],
  ['a renamed branch', renamedBranch, 'branch_not_found', /no branch "main".*Change uploads/],
  ['a branch that keeps moving', busyBranch, 'branch_moved', /Publish again/],
  ['the hourly limit', setting('github', 'rateLimit', 'primary'), 'rate_limited', /00:30 UTC/],
  ['the burst limit', setting('github', 'rateLimit', 'secondary'), 'rate_limited', /in 2 minutes/],
  ['a renamed repository', setting('site', 'isRenamed', true), 'repository_moved', /new name/],
  [
    'a deleted repository',
    setting('github', 'sites', new Map()),
    'repository_not_found',
    /Check the name/,
  ],
])('%s is named with its fix, and loses nothing', async (_, cause, code, words) => {
  const made = await liveGitHubDid();
  const { site, wallet, id, publish } = made;
  const published = site.files()[LOG];
  await wallet.change(id, ROTATE);
  const cure = cause(made);
  await expect(publish()).rejects.toMatchObject({ code, message: expect.stringMatching(words) });
  expect((await wallet.get(id)).status).not.toMatch(/live|building/);
  cure();
  expect(site.files()[LOG]).toBe(published);

  await publish();
  site.build();
  expect([site.files()[LOG], await checked(wallet, id)]).toEqual([await wallet.log(id), ['live']]);
});

test.each([
  ['Pages turned off', setting('site', 'pages', undefined), 'pages_off'],
  ['a redirect to a custom domain', setting('site', 'customDomain', 'a.example'), 'pages_redirect'],
  ['a failed build', setting('site', 'failsToBuild', true), 'pages_failed'],
  ['another source', setting('site', 'pages', { branch: 'www', path: '/' }), 'pages_elsewhere'],
])('%s is told apart from a build that is under way', async (_, cause, code) => {
  const made = await gitHubDid();
  const { site, wallet, id, publish } = made;
  const cure = cause(made);
  await publish();
  site.build();
  expect(await checked(wallet, id)).toEqual(['ready', code]);
  cure();
  site.build();
  expect(await checked(wallet, id)).toEqual(['live']);
});

test('a redirect is explained without the Pages permission too', async () => {
  const { site, wallet, id } = await liveGitHubDid({ token: TOKEN_WITHOUT_PAGES });
  site.push({ CNAME: 'a.example\n' });
  site.customDomain = 'a.example';
  expect(await checked(wallet, id)).toEqual(['host-behind', 'pages_redirect']);
});

test('a build that never comes is not called building for ever', async () => {
  const { wallet, id, publish } = await gitHubDid();
  await publish();
  await setClock(wallet, wallet.time + 21 * MINUTE);
  expect(await checked(wallet, id)).toEqual(['ready', 'pages_overdue']);
});

test("a branch that moves once is published to, and keeps the other's commit", async () => {
  const { site, publish } = await gitHubDid();
  site.beforeUpdate = () => {
    site.beforeUpdate = undefined;
    site.push({ 'news.html': 'News' });
  };
  await publish();
  expect(site.files()).toMatchObject({ 'news.html': 'News', [LOG]: expect.any(String) });
});

test('an empty repository is named, and gets its first commit', async () => {
  const { site, wallet, id, publish } = await gitHubDid({ files: {} });
  expect(await checked(wallet, id)).toEqual(['ready', 'not_found', 'repository_empty']);
  await publish();
  site.build();
  expect(await checked(wallet, id)).toEqual(['live']);
});

test('a file that is no log, or a link on the way to it, is not replaced unasked', async () => {
  const { site, publish } = await gitHubDid({ files: { [LOG]: '<html>notes</html>' } });
  await expect(publish()).rejects.toMatchObject({ code: 'history_conflict' });
  site.push({ [LOG]: null });
  const head = site.commit([{ path: '.well-known', content: 'static', mode: '120000' }]);
  await expect(publish()).rejects.toMatchObject({ code: 'path_blocked' });
  expect(site.head()).toBe(head);
});

test('a commit whose answer is lost is not made twice', async () => {
  const { github, site, wallet, id, publish } = await gitHubDid();
  wallet.fetch = async (url, init) => {
    const response = await github.fetch(url, init);
    if (init.method === 'PATCH') throw new Error('connection reset');
    return response;
  };
  await expect(publish()).rejects.toMatchObject({ code: 'unreachable' });
  await publish();
  expect([site.commitCount(), await checked(wallet, id)]).toEqual([2, ['building', 'building']]);
});

test('set-up tests what is typed at once, and keeps only what works', async () => {
  const { site, wallet, id } = await gitHubDid();
  const before = await wallet.decrypted();
  for (const [typed, code] of [
    [{ token: 'mistyped' }, 'token_refused'],
    [{ token: READ_ONLY_TOKEN }, 'token_too_weak'],
    [{ token: 'two words' }, 'invalid_request'],
    [{ repository: 'alice/other' }, 'wrong_repository'],
    [{ repository: 'alice/..' }, 'invalid_request'],
    [{ branch: 'www' }, 'branch_not_found'],
    [{ folder: '../docs' }, 'invalid_request'],
  ]) {
    await expect(
      wallet.call('uploads.setGitHub', { id, repository: site.name, token: TOKEN, ...typed }),
    ).rejects.toMatchObject({ code });
  }
  expect([await wallet.decrypted(), site.commitCount()]).toEqual([before, 1]);
});
