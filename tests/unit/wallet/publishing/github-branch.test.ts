import { describe, expect, test, vi } from 'vitest';
import { credentialAbout } from '../../../support/full-wallet';
import { gitHubDid, liveGitHubDid } from '../../../support/github-did';
import { checked, MINUTE, ROTATE } from '../../../support/hosted-did';

const LOG = '.well-known/did.jsonl';

test('a branch whose only commit is empty is published to', async () => {
  const { site, wallet, id } = await liveGitHubDid({ files: {}, prepare: (site) => site.push({}) });
  expect([site.commitCount(), await checked(wallet, id)]).toEqual([2, ['live']]);
});

describe('a branch that still shows its parent after a write', () => {
  async function lagging(staleReads = Infinity) {
    const made = await liveGitHubDid();
    made.site.staleReads = staleReads;
    await made.wallet.change(made.id, ROTATE);
    return made;
  }

  test('is no fault, before or after the build', async () => {
    const { site, wallet, id, publish } = await lagging();
    await publish();
    expect(await checked(wallet, id)).toEqual(['building', 'building']);
    site.build();
    expect(await checked(wallet, id)).toEqual(['live']);
  });

  test('is not taken for an empty repository', async () => {
    const { site, wallet, id, publish } = await gitHubDid({ files: {} });
    site.staleReads = Infinity;
    await publish();
    expect(await checked(wallet, id)).toEqual(['building', 'building']);
  });

  test('takes the next change at once', async () => {
    const { site, wallet, id, publish } = await lagging();
    await publish();
    await wallet.change(id, ROTATE);
    await publish();
    expect([site.commitCount(), site.files()[LOG]]).toEqual([4, await wallet.log(id)]);
  });

  test('does not hide a file that is to be withdrawn', async () => {
    const { site, wallet, id, publish } = await liveGitHubDid({ files: { '.nojekyll': '' } });
    site.staleReads = Infinity;
    await wallet.call('credential.add', { id, file: credentialAbout((await wallet.get(id)).did) });
    const [{ credentialId }] = (await wallet.call('credentials.list', { id })).credentials;
    for (const isPublished of [true, false]) {
      await wallet.call('credential.setPublished', { id, credentialId, isPublished });
      await publish();
      expect('whois.vp' in site.files()).toBe(isPublished);
    }
  });

  test("is waited for after someone else's commit, which stays", async () => {
    const { site, wallet, id, publish } = await lagging(3);
    site.push({ 'news.html': 'News' });
    await publish();
    expect(site.files()).toMatchObject({ 'news.html': 'News', [LOG]: await wallet.log(id) });
  });

  test('is waited for after a commit whose answer was lost', async () => {
    const { github, wallet, id, publish } = await lagging(2);
    wallet.fetch = async (url, init) => {
      const response = await github.fetch(url, init);
      if (init.method === 'PATCH') throw new Error('connection reset');
      return response;
    };
    await expect(publish()).rejects.toMatchObject({ code: 'unreachable' });
    expect(await checked(wallet, id)).toEqual(['building', 'building']);
  });

  test('is believed after a minute, since it may have been put back', async () => {
    const { site, wallet, id, publish } = await lagging(0);
    const parent = site.head();
    await publish();
    site.build();
    site.git(['update-ref', 'refs/heads/main', parent]);
    const now = performance.now.bind(performance);
    vi.spyOn(performance, 'now').mockImplementation(() => now() + MINUTE);
    expect(await checked(wallet, id)).toEqual(['host-behind', 'stale_source']);
  });
});
