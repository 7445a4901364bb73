import { describe, expect, test } from 'vitest';
import {
  includeAdvice,
  namesHiddenBy,
} from '../../../../lib/wallet/publishing/web/uploaders/github/jekyll-config';
import { liveGitHubDid } from '../../../support/github-did';
import { realJekyll } from '../../../support/github/builds';
import { TOKEN_WITHOUT_PAGES } from '../../../support/github/stand-in';
import { checked } from '../../../support/hosted-did';

const LOG = '.well-known/did.jsonl';
const OWN = { '_pages/about.txt': 'About', '.well-known/security.txt': 'Contact: me' };

async function firstFault({ wallet, id }) {
  return (await wallet.call('publishing.get', { id })).lastCheck.faults[0];
}

describe('judged by Jekyll itself', () => {
  const prepare = (site) => (site.jekyll = realJekyll);

  test('a site with no settings gets them, and Jekyll stays on', async () => {
    const { site, wallet, id } = await liveGitHubDid({ files: { 'README.md': '# Hi' }, prepare });
    expect(Object.keys(site.files())).toEqual([LOG, 'README.md', '_config.yml']);
    expect(await checked(wallet, id)).toEqual(['live']);
  });

  test.each([
    ['no include', '', 'title: A # not .well-known\n', []],
    ['a list', 'include:\n  - _pages\n', 'title: .well-known\n', ['_pages/about.txt']],
    ['one file', 'include: [_pages, .well-known/security.txt]\n', '', Object.keys(OWN)],
    ['two lists', 'include: [.well-known]\ninclude: [_pages]\n', '', ['_pages/about.txt']],
  ])(
    'the advice for settings with %s serves the log, and drops nothing',
    async (_, include, rest, kept) => {
      const files = { ...OWN, '_config.yml': include + rest };
      const made = await liveGitHubDid({ files });
      const { github, site, wallet, id } = made;
      const served = () => kept.filter((path) => github.locate(`alice.github.io/${path}`).file);
      expect(site.files()).toEqual({ ...files, [LOG]: await wallet.log(id) });
      expect([await checked(wallet, id), served()]).toEqual([['ready', 'pages_jekyll'], kept]);

      const { fix } = await firstFault(made);
      expect(fix).toMatch(include ? /replace/ : /^Add/);
      prepare(site);
      site.push({ '_config.yml': rest + /include: \[.*\]/.exec(fix)[0] });
      site.build();
      expect([await checked(wallet, id), served()]).toEqual([['live'], kept]);
    },
  );

  test.each([
    'base: &base\n  include: [.well-known/]\n<<: *base',
    'include: [".w*n"]',
    'include: [.well-known/security.txt, ".well-known/*"]',
    'include: [.well-known]\ninclude: [_pages]',
  ])('%j is read as Jekyll reads it', (text) => {
    const built = realJekyll({ '_config.yml': text, [LOG]: '{}', ...OWN });
    expect(namesHiddenBy({ name: '_config.yml', text }, ['.well-known'])).toEqual(
      LOG in built ? [] : ['.well-known'],
    );
  });
});

test.each([
  ['_config.toml', 'include = [\n  "_pages",\n]\n', 'include = ["_pages",".well-known"]'],
  ['_config.toml', '[sass]\ninclude = [".well-known"]\n', 'include = [".well-known"] at the top'],
  ['_config.yml', 'include: _pages, _data', 'include: ["_pages","_data",".well-known"]'],
  ['_config.yml', 'include: [_pages', 'keep what the list has'],
  ['_config.yml', 'include: *missing', 'keep what the list has'],
  ['_config.yml', `include: [${'a'.repeat(5000)}]`, 'keep what the list has'],
])('unusual settings in %s get advice that fits (%#)', (name, text, words) => {
  expect(namesHiddenBy({ name, text }, ['.well-known'])).toEqual(['.well-known']);
  expect(includeAdvice({ name, text }, ['.well-known'])).toContain(words);
});

describe('a site that a workflow builds', () => {
  const builtBy = (workflow, options = {}) =>
    liveGitHubDid({ prepare: (site) => site.useWorkflow(workflow), ...options });

  test.each([
    [{ upload: 4 }, {}],
    [{ upload: 4, includesHidden: true }, {}],
    [{ upload: 5 }, {}],
    [{ upload: 5, includesHidden: false, jekyll: 'action' }, {}],
    [{ upload: 4 }, { token: TOKEN_WITHOUT_PAGES }],
  ])('is told that %j drops the folder, and how to keep it', async (workflow, options) => {
    const made = await builtBy(workflow, options);
    const { site, wallet, id } = made;
    expect(await checked(wallet, id)).toEqual(['ready', 'pages_artifact']);
    expect(await firstFault(made)).toMatchObject({
      cause: expect.stringMatching(/site\.yml.*\.well-known/),
      fix: expect.stringMatching(/v5.*include-hidden-files: true/),
    });
    site.useWorkflow({ ...workflow, upload: 5, includesHidden: true });
    expect(await checked(wallet, id)).toEqual(['building', 'building']);
    site.build();
    expect(await checked(wallet, id)).toEqual(['live']);
  });

  test.each(['action', 'command'])('needs the include if it runs Jekyll by %s', async (jekyll) => {
    const bare = await builtBy({ upload: 3, jekyll });
    expect(await checked(bare.wallet, bare.id)).toEqual(['live']);
    const files = { '_config.yml': 'title: A', '.nojekyll': '' };
    const { wallet, id } = await builtBy({ upload: 4, jekyll }, { files });
    expect(await checked(wallet, id)).toEqual(['ready', 'pages_jekyll', 'pages_artifact']);
  });

  test('gets no settings without Jekyll, whatever other workflows there are', async () => {
    const files = { '.github/workflows/pages.yml': 'jobs: [', '.github/workflows/a.yml': '1' };
    const { site, wallet, id } = await builtBy({ upload: 3 }, { files });
    expect(site.files()).not.toHaveProperty(['_config.yml']);
    expect(await checked(wallet, id)).toEqual(['live']);
  });

  test('has no fault where the address needs no dot folder', async () => {
    const { site, wallet, id, publish } = await builtBy(
      { upload: 4 },
      { address: 'alice.github.io/id' },
    );
    await wallet.change(id, { type: 'rotateKeys' });
    await publish();
    expect(await checked(wallet, id)).toEqual(['building', 'building']);
    site.build();
    expect(await checked(wallet, id)).toEqual(['live']);
  });
});
