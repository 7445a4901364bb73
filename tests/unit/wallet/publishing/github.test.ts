import { describe, expect, test } from 'vitest';
import { judge } from '../../../support/other-implementations/didwebvh-ts';
import { credentialAbout } from '../../../support/full-wallet';
import { gitHubDid, liveGitHubDid } from '../../../support/github-did';
import { TOKEN, TOKEN_WITHOUT_PAGES } from '../../../support/github/stand-in';
import { checked, MINUTE, restoredOn, ROTATE, setClock } from '../../../support/hosted-did';
import { MINE } from '../../../support/test-wallet';

const LOG = '.well-known/did.jsonl';
const LINKAGE = '.well-known/did-configuration.json';
const alias = (name) => ({ type: 'addAlias', alias: `https://${name}.example/` });
const entriesIn = (site) => site.files()[LOG].trim().split('\n').length;

test('one commit adds the files and leaves the rest, and only the site makes it live', async () => {
  const files = { 'index.md': '# Hi', '.well-known/security.txt': 'Contact: me', '.nojekyll': '' };
  const { site, wallet, id, publish } = await gitHubDid({ files, twin: true });
  await publish();
  const { [LOG]: log, '.well-known/did.json': twin, ...others } = site.files();
  expect([site.commitCount(), others]).toEqual([2, files]);
  expect(JSON.parse(twin).alsoKnownAs).toEqual([(await judge(log)).did]);
  expect(await checked(wallet, id)).toEqual(['building', 'building']);

  await publish();
  expect(site.commitCount()).toBe(2);
  site.build();
  expect(await checked(wallet, id)).toEqual(['live']);
  expect(JSON.stringify(await wallet.call('publishing.get', { id }))).not.toContain(TOKEN);
});

test.each([
  ['a project site', 'alice/id', 'alice.github.io/id', {}, 'did.jsonl'],
  ['a folder of the main site', 'alice/alice.github.io', 'alice.github.io/id', {}, 'id/did.jsonl'],
  ['a custom domain', 'alice/id', 'a.example/id', { customDomain: 'a.example' }, 'id/did.jsonl'],
  [
    'a docs folder',
    'alice/id',
    'alice.github.io/id/ü',
    { pages: { branch: 'main', path: '/docs' } },
    'docs/ü/did.jsonl',
  ],
])('%s gets the log in the right place', async (_, repository, address, settings, path) => {
  const prepare = (site) => Object.assign(site, settings);
  const files = { 'docs/index.html': '' };
  const { site, wallet, id } = await liveGitHubDid({ repository, address, prepare, files });
  expect(Object.keys(site.files()).sort()).toEqual(['docs/index.html', path].sort());
  expect(await checked(wallet, id)).toEqual(['live']);
});

test('a token with no Pages permission is enough, and a branch can be named', async () => {
  const { site, wallet, id, publish } = await gitHubDid({ token: TOKEN_WITHOUT_PAGES });
  site.push({ 'index.html': '' }, 'site/live');
  site.pages.branch = 'site/live';
  await wallet.call('uploads.setGitHub', {
    id,
    repository: `https://github.com/${site.name}.git`,
    token: '',
    branch: 'site/live',
  });
  await publish();
  site.build();
  expect([site.commitCount('main'), await checked(wallet, id)]).toEqual([1, ['live']]);
});

describe('while the site lags', () => {
  async function twoBrowsers() {
    const first = await liveGitHubDid();
    const { github, site, wallet, id } = first;
    const other = await restoredOn(github, (await wallet.get(id)).did);
    await other.call('uploads.setGitHub', { id, repository: site.name, token: TOKEN });
    const otherPublishes = async () => {
      await other.change(id, alias('other'));
      await other.call('host.publish', { id });
    };
    return { ...first, other, otherPublishes };
  }

  test('a change builds on what another browser has committed', async () => {
    const { site, wallet, id, publish, otherPublishes } = await twoBrowsers();
    await otherPublishes();
    await expect(wallet.change(id, ROTATE)).rejects.toMatchObject({ code: 'history_conflict' });
    await wallet.answer(id, MINE);
    await wallet.change(id, ROTATE);
    await publish();
    expect((await judge(site.files()[LOG])).doc.alsoKnownAs).toEqual(['https://other.example/']);
    expect([entriesIn(site), await checked(wallet, id)]).toEqual([3, ['building', 'building']]);
  });

  test('a fork is not committed unasked, and the lagging site is not adopted afterwards', async () => {
    const { site, wallet, id, publish, otherPublishes } = await twoBrowsers();
    await wallet.change(id, alias('own'));
    await otherPublishes();
    const theirs = site.head();
    await expect(publish()).rejects.toMatchObject({ code: 'history_conflict' });
    expect([site.head(), await checked(wallet, id)]).toEqual([
      theirs,
      ['host-differs', 'history_forked'],
    ]);

    site.build();
    await wallet.answer(id, { ...MINE, keepsOwn: true });
    await publish();
    expect((await checked(wallet, id))[0]).toBe('building');
    expect(await wallet.call('elsewhere.get', { id })).toBeNull();
    site.build();
    expect(await checked(wallet, id)).toEqual(['live']);
  });

  test('entries that arrive during the commit are not overwritten', async () => {
    const { site, wallet, id, publish, other } = await twoBrowsers();
    await wallet.change(id, alias('own'));
    await other.change(id, alias('other'));
    const theirs = await other.log(id);
    site.beforeUpdate = () => site.push({ [LOG]: theirs });
    await expect(publish()).rejects.toMatchObject({ code: 'history_conflict' });
    expect(site.files()[LOG]).toBe(theirs);
  });

  test('a repository that cannot be read makes the review warn', async () => {
    const { github, wallet, id } = await liveGitHubDid();
    github.tokens.delete(TOKEN);
    expect((await wallet.change(id, ROTATE)).cautions.join()).toContain('could not be checked');
  });

  test('a log that has gone from the repository is not called live', async () => {
    const { site, wallet, id } = await liveGitHubDid();
    site.push({ [LOG]: null });
    expect(await checked(wallet, id)).toEqual(['host-behind', 'stale_source']);
  });

  test("another DID's linkage is kept from the repository", async () => {
    const { site, wallet, id, publish } = await liveGitHubDid();
    site.push({ [LINKAGE]: JSON.stringify({ linked_dids: ['theirs'] }) });
    await wallet.change(id, { type: 'setDomainLinkage', on: true });
    await publish();
    expect(JSON.parse(site.files()[LINKAGE]).linked_dids).toEqual([expect.any(String), 'theirs']);
    site.build();
    expect(await checked(wallet, id)).toEqual(['live']);
  });

  test('a withdrawn file is deleted, though the site has never shown it', async () => {
    const { site, wallet, id, publish } = await liveGitHubDid();
    await wallet.call('credential.add', { id, file: credentialAbout((await wallet.get(id)).did) });
    const [{ credentialId }] = (await wallet.call('credentials.list', { id })).credentials;
    const show = (isPublished) =>
      wallet.call('credential.setPublished', { id, credentialId, isPublished });
    await show(true);
    await publish();
    expect(await checked(wallet, id)).toEqual(['building', 'building']);
    await show(false);
    expect(await checked(wallet, id)).toEqual(['host-behind', 'unwanted_file']);
    site.build();
    await publish();
    expect(site.files()).not.toHaveProperty(['whois.vp']);
    expect(await checked(wallet, id)).toEqual(['building', 'building']);
    site.build();
    expect(await checked(wallet, id)).toEqual(['live']);
  });
});

test("a fast clock is caught by GitHub's own date, and the entry can be signed again", async () => {
  const { github, site, wallet, id, publish } = await liveGitHubDid();
  await setClock(wallet, github.time + 60 * MINUTE);
  await wallet.change(id, ROTATE);
  await expect(publish()).rejects.toMatchObject({ code: 'clock_ahead' });
  expect(entriesIn(site)).toBe(1);

  await setClock(wallet, github.time + MINUTE);
  const { digest } = await wallet.call('dates.review', { id });
  await wallet.call('dates.sign', { id, digest });
  await publish();
  site.build();
  expect([entriesIn(site), await checked(wallet, id)]).toEqual([2, ['live']]);
});

test('a move to a custom domain updates the repository of the former address', async () => {
  const { github, site, wallet, id, publish } = await liveGitHubDid();
  const next = Object.assign(github.addSite('alice/home'), { customDomain: 'a.example' });
  await wallet.change(id, { type: 'move', address: 'a.example' });
  await wallet.call('uploads.setGitHub', { id, repository: next.name, token: TOKEN });
  await publish();
  // The old address waits until the new one is served.
  expect([entriesIn(site), entriesIn(next)]).toEqual([1, 2]);
  next.build();
  expect(await checked(wallet, id)).toEqual(['former-address']);
  await publish();
  expect([entriesIn(site), (await wallet.get(id)).status]).toEqual([2, 'building']);
  site.build();
  expect(await checked(wallet, id)).toEqual(['live']);
});
