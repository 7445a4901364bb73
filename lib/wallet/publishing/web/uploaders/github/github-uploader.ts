import { count } from '../../../../../data/printable';
import { urlOf, type WebLocation } from '../../../../../did/address/web-location';
import type { Fault } from '../../../../../protocol/api/publishing';
import type { Exchange } from '../../../../../network/exchange';
import type { FilePlace } from '../../planned-file';
import type { GitHubTarget } from '../upload-targets';
import type { Upload, Uploader } from '../uploader';
import { GitHubApi } from './api';
import { Branch, type FileChange } from './branch';
import { CONFIG, hiddenByJekyll, jekyllFaults, specialNamesIn, type Hiding } from './jekyll';
import { includeLine } from './jekyll-config';
import { isBuiltByWorkflow, overdueFault, readPages, settingsFaults, type Pages } from './pages';
import { wrongRepository } from './refusals';
import { addressFaults } from './site-address';
import { artifactFaults, findWorkflow } from './workflow';

/** What a site's build would leave out. */
interface Omissions {
  hiding?: Hiding;
  faults: Fault[];
}

export function gitHubUploader(
  { site, password }: GitHubTarget,
  location: WebLocation,
  exchange: () => Exchange,
): Uploader {
  const { repository, folder, servedAt } = site;
  const api = new GitHubApi(repository, password, exchange);
  const branch = new Branch(api, site.branch);
  const root = urlOf(location, [...servedAt, '']);
  const address = urlOf(location, [...location.path, '']);
  const covers = (url: string): boolean => url.startsWith(root);
  const inSite = (url: string): string[] =>
    url.slice(root.length).split('/').map(decodeURIComponent);
  const inRepository = (url: string): string[] => [...folder, ...inSite(url)];

  /** A DID can move to another repository of the same host, and its target stays behind. */
  function requireOwnSite(): void {
    if (!covers(address)) throw wrongRepository(repository, address);
  }

  async function omissionsOf(pages: Pages, files: FilePlace[]): Promise<Omissions> {
    const paths = files.filter(({ url }) => covers(url)).map(({ url }) => inSite(url));
    const special = specialNamesIn(paths);
    if (special.length === 0) return { faults: [] };
    // Without the Pages permission, either kind of build may be the one in use.
    const mayUseWorkflow = isBuiltByWorkflow(pages) || !pages.settings;
    const workflow = mayUseWorkflow ? await findWorkflow(branch) : undefined;
    // Only Pages' own build heeds .nojekyll.
    const runsJekyll =
      workflow?.runsJekyll === true ||
      (!isBuiltByWorkflow(pages) && !(await branch.has([...folder, '.nojekyll'])));
    const hiding = runsJekyll ? await hiddenByJekyll(branch, folder, special) : undefined;
    return { hiding, faults: [...jekyllFaults(hiding), ...artifactFaults(workflow, special)] };
  }

  async function obstacles(files: FilePlace[]): Promise<Fault[]> {
    if (!(await branch.head())) return [emptyFault(repository)];
    const pages = await readPages(api);
    const file = pages.settings ? undefined : await branch.read([...folder, 'CNAME']);
    const domain = new TextDecoder().decode(file).trim().slice(0, 253);
    return [
      ...addressFaults(pages, site, location, domain),
      ...settingsFaults(pages, site),
      ...(await omissionsOf(pages, files)).faults,
    ];
  }

  async function upload({ files, removals, log, sending, checkClock }: Upload): Promise<void> {
    requireOwnSite();
    const changes: FileChange[] = files
      .filter(({ url }) => covers(url))
      .map(({ url, write }) => ({ path: inRepository(url), content: write(log) }));
    // Reading refuses a path that holds anything but a file.
    for (const { path } of changes) await branch.read(path);
    for (const { url } of removals) {
      if (covers(url) && (await branch.has(inRepository(url))))
        changes.push({ path: inRepository(url), content: null });
    }
    if (changes.length === 0) return;
    const { hiding } = await omissionsOf(await readPages(api), files);
    const config = {
      path: [...folder, CONFIG],
      content: `${includeLine(hiding?.names ?? ['.well-known'])}\n`,
    };
    if (!(await branch.head())) await branch.start(config.path, config.content, 'Start the site');
    else if (hiding && hiding.config === undefined) changes.push(config);
    const message = `Publish a DID log of ${count(log.length, 'entry', 'entries')}`;
    await sending(log.length, () => branch.commit(changes, message, checkClock));
  }

  return {
    upload,
    source: {
      name: `the repository ${repository}`,
      isApart: true,
      // A repository that is not the DID's is read all the same, so that the reading says so.
      covers: (url) => covers(url) || url.startsWith(address),
      async read(url) {
        requireOwnSite();
        const file = await branch.read(inRepository(url));
        const body = file ?? new Uint8Array();
        return { status: file ? 200 : 404, headers: new Headers(), body, allowsAnyOrigin: true };
      },
      build: {
        changedAt: async () => Date.parse((await branch.head())?.committer.date ?? '') || 0,
        obstacles,
        overdue: overdueFault(site),
      },
    },
  };
}

function emptyFault(repository: string): Fault {
  return {
    code: 'repository_empty',
    cause: `${repository} is empty, so Pages has nothing to serve.`,
    fix: '"Publish" makes its first commit. Turn Pages on afterwards, if GitHub does not.',
  };
}
