import * as v from 'valibot';
import { quote } from '../../../../../data/printable';
import type { Fault } from '../../../../../protocol/api/publishing';
import type { GitHubSite } from '../upload-targets';
import { unless, type GitHubApi } from './api';

const settingsSchema = v.object({
  status: v.nullable(v.string()),
  cname: v.nullable(v.string()),
  html_url: v.optional(v.string()),
  build_type: v.nullish(v.string()),
  source: v.optional(v.object({ branch: v.string(), path: v.string() })),
});

export interface Pages {
  /** The repository's, in the case that GitHub has it in. */
  name: string;
  isOn: boolean;
  defaultBranch: string;
  /** Only where the token has the optional Pages permission. */
  settings: v.InferOutput<typeof settingsSchema> | undefined;
}

export async function readPages(api: GitHubApi): Promise<Pages> {
  const repository = await api.call('get', '/repos/{owner}/{repo}', {
    path: {},
    reads: v.object({ name: v.string(), has_pages: v.boolean(), default_branch: v.string() }),
  });
  const settings = repository.has_pages
    ? await api
        .call('get', '/repos/{owner}/{repo}/pages', { path: {}, reads: settingsSchema })
        .catch(unless('token_too_weak', 'repository_not_found'))
    : undefined;
  const { name, has_pages: isOn, default_branch: defaultBranch } = repository;
  return { name, isOn, defaultBranch, settings };
}

export function isBuiltByWorkflow({ settings }: Pages): boolean {
  return settings?.build_type === 'workflow';
}

/** Where the site is built from, if GitHub says. */
export function builtFrom(pages: Pages): Pick<GitHubSite, 'branch' | 'folder'> | undefined {
  const source = isBuiltByWorkflow(pages) ? undefined : pages.settings?.source;
  return source && { branch: source.branch, folder: source.path.split('/').filter(Boolean) };
}

export function settingsFaults(pages: Pages, site: GitHubSite): Fault[] {
  const { repository } = site;
  if (!pages.isOn)
    return [
      {
        code: 'pages_off',
        cause: `GitHub Pages is turned off for ${repository}.`,
        fix: `On GitHub, open the repository's Settings, then Pages, and deploy from ${placeInWords(site)}.`,
      },
    ];
  const faults: Fault[] = [];
  const source = builtFrom(pages);
  if (source && placeInWords(source) !== placeInWords(site))
    faults.push({
      code: 'pages_elsewhere',
      cause: `Pages is built from ${placeInWords(source)}, and Logbook commits to ${placeInWords(site)}.`,
      fix: 'Choose "Change uploads" under Publishing, and leave the branch and folder empty.',
    });
  if (pages.settings?.status === 'errored')
    faults.push({
      code: 'pages_failed',
      cause: `The last build of ${repository} failed.`,
      fix: "Read why under the repository's Actions tab, and run the build again.",
    });
  return faults;
}

export function overdueFault(site: GitHubSite): Fault {
  return {
    code: 'pages_overdue',
    cause: `${site.repository} has the newest files, and the site still does not serve them.`,
    fix: `Look at the build under the repository's Actions tab. Pages must be built from ${placeInWords(site)}, and keep folders whose names start with a dot. In a workflow, that takes actions/upload-pages-artifact@v5 with "include-hidden-files: true".`,
  };
}

function placeInWords({ branch, folder }: Pick<GitHubSite, 'branch' | 'folder'>): string {
  const place = folder.length > 0 ? `the folder ${quote(folder.join('/'))}` : 'the root';
  return `${place} of the branch ${quote(branch)}`;
}
