import * as v from 'valibot';
import { LogbookError } from '../../../../../data/error';
import { quote } from '../../../../../data/printable';
import { urlOf, type WebLocation } from '../../../../../did/address/web-location';
import type { Params } from '../../../../../protocol/wallet-api';
import type { Exchange } from '../../../../../network/exchange';
import type { GitHubTarget } from '../upload-targets';
import { GitHubApi, unless } from './api';
import { Branch } from './branch';
import { builtFrom, readPages } from './pages';
import { servedElsewhere, wrongRepository } from './refusals';
import { ownerOf, servedAtOf } from './site-address';

type Typed = Omit<Params<'uploads.setGitHub'>, 'id'>;

const REPOSITORY =
  /^(?:(?:https:\/\/)?github\.com\/)?([\w-]+\/(?!\.+(?:\.git)?\/?$)[\w.-]+?)(?:\.git)?\/?$/;

/** The repositories that a `github.io` address can be served from, the likelier first. */
export function suggestedRepositories({ host, path: [first] }: WebLocation): string[] {
  const owner = ownerOf(host);
  if (owner === undefined) return [];
  const projects = first !== undefined && /^[\w.-]+$/.test(first) ? [first] : [];
  return [...projects, host].map((name) => `${owner}/${name}`);
}

/** Tries the token on the repository, and finds where in that the site lies. It commits nothing. */
export async function testedTarget(
  typed: Typed,
  location: WebLocation,
  exchange: () => Exchange,
): Promise<GitHubTarget> {
  const repository = readRepository(typed.repository, location);
  const token = typed.token.trim();
  if (!/^[!-~]+$/.test(token))
    throw new LogbookError(
      'invalid_request',
      'The token is empty, or has a space or an unusual character. Copy it from GitHub again.',
    );

  const api = new GitHubApi(repository, token, exchange);
  const pages = await readPages(api);
  // Any token can read a public repository. A blob that no commit names shows that it can write.
  await api
    .call('post', '/repos/{owner}/{repo}/git/blobs', {
      path: {},
      body: { content: 'Logbook has tested a token.\n' },
      reads: v.object({ sha: v.string() }),
    })
    .catch(unless('repository_empty'));

  const source = builtFrom(pages);
  const name = typed.branch.trim() || (source?.branch ?? pages.defaultBranch);
  const folder = typed.folder.trim() === '' ? (source?.folder ?? []) : readFolder(typed.folder);
  if (hasDots(name.split('/')))
    throw new LogbookError(
      'invalid_request',
      `${quote(name)} is not the name of a branch. Correct it, or leave it empty.`,
    );
  const hasDomain = await new Branch(api, name).has([...folder, 'CNAME']);
  const servedAt = servedAtOf(pages, location, hasDomain);
  if (servedAt.some((part, index) => location.path[index] !== part))
    throw servedElsewhere(
      repository,
      urlOf(location, [...servedAt, '']),
      urlOf(location, location.path),
    );
  return {
    protocol: 'github',
    url: `https://github.com/${repository}`,
    username: '',
    password: token,
    site: { repository, branch: name, folder, servedAt },
  };
}

function readRepository(typed: string, location: WebLocation): string {
  const repository = REPOSITORY.exec(typed.trim())?.[1];
  if (repository === undefined)
    throw new LogbookError('invalid_request', 'Name the repository as owner/name.');
  const possible = suggestedRepositories(location).map((each) => each.toLowerCase());
  if (possible.length > 0 && !possible.includes(repository.toLowerCase()))
    throw wrongRepository(repository, urlOf(location, location.path));
  return repository;
}

function readFolder(typed: string): string[] {
  const folder = typed.trim().split('/').filter(Boolean);
  if (!hasDots(folder)) return folder;
  throw new LogbookError('invalid_request', 'Name the folder from the root, such as docs.');
}

/** A URL would take these as steps. */
function hasDots(parts: string[]): boolean {
  return parts.some((part) => part === '.' || part === '..');
}
