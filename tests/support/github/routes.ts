// The part of GitHub's API that the wallet uses. The type checker holds each route to its description.
import type { paths } from '@octokit/openapi-types';
import type {
  Answer,
  Method,
  Path,
  PathParameters,
  RequestBody,
} from '../../../lib/wallet/publishing/web/uploaders/github/operations';
import { blobAnswer, commitAnswer, refAnswer, repositoryAnswer, treeAnswer } from './answers';
import type { Site } from './site';

/** One of the operation's own statuses, with the body that belongs to it. */
type Outcome<Operation> = Operation extends { responses: infer Responses }
  ? { [Status in keyof Responses]: [Status, Answer<Operation, Status>] }[keyof Responses]
  : never;

export type Permission = 'metadata' | 'read' | 'write' | 'pages';

export interface Route {
  method: string;
  pattern: RegExp;
  needs: Permission;
  answer(site: Site, path: unknown, body: unknown): unknown;
}

type Handler<Operation> = (
  site: Site,
  path: PathParameters<Operation>,
  body: RequestBody<Operation>,
) => Outcome<Operation>;

/** In two steps, so that the operation is known by the time that its handler is checked. */
function route<P extends Path, M extends Method<P>>(method: M, template: P, needs: Permission) {
  const source = template.replace(
    /\{(\w+)\}/g,
    (_, name) => `(?<${name}>${name === 'ref' || name === 'path' ? '.+' : '[^/]+'})`,
  );
  const pattern = new RegExp(`^${source}$`);
  return (answer: Handler<paths[P][M]>): Route => ({
    method: method.toUpperCase(),
    pattern,
    needs,
    answer,
  });
}

const EMPTY = { message: 'Git Repository is empty.' };
/** Git knows it without storing it, and GitHub does not find it. */
const EMPTY_TREE = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';
const NOT_FOUND = { message: 'Not Found' };
const invalid = (message: string) => ({
  message,
  documentation_url: 'https://docs.github.com/rest',
});
const branchOf = (ref: string) => ref.replace(/^heads\//, '');

export const ROUTES = [
  route(
    'get',
    '/repos/{owner}/{repo}',
    'metadata',
  )((site) => [200, repositoryAnswer(site.name, site.pages !== undefined)]),

  route(
    'get',
    '/repos/{owner}/{repo}/pages',
    'pages',
  )(({ pages, status, customDomain, place, workflow }) => {
    if (!pages) return [404, NOT_FOUND];
    const url = `https://${place}/`;
    return [
      200,
      {
        url,
        html_url: url,
        status,
        cname: customDomain ?? null,
        custom_404: false,
        public: true,
        build_type: workflow ? 'workflow' : 'legacy',
        source: pages,
      },
    ];
  }),

  route(
    'get',
    '/repos/{owner}/{repo}/git/ref/{ref}',
    'read',
  )((site, { ref }) => {
    const sha = site.shownHead(branchOf(ref));
    if (sha) return [200, refAnswer(ref, sha)];
    return site.isEmpty() || site.head(branchOf(ref)) ? [409, EMPTY] : [404, NOT_FOUND];
  }),

  route(
    'get',
    '/repos/{owner}/{repo}/git/commits/{commit_sha}',
    'read',
  )((site, { commit_sha }) => [200, commitAnswer(site, commit_sha)]),

  route(
    'get',
    '/repos/{owner}/{repo}/git/trees/{tree_sha}',
    'read',
  )((site, { tree_sha }) =>
    tree_sha === EMPTY_TREE ? [404, NOT_FOUND] : [200, treeAnswer(site, tree_sha)],
  ),

  route(
    'get',
    '/repos/{owner}/{repo}/git/blobs/{file_sha}',
    'read',
  )((site, { file_sha }) => [200, blobAnswer(site, file_sha)]),

  route(
    'post',
    '/repos/{owner}/{repo}/git/blobs',
    'write',
  )((site, _, { content }) =>
    site.isEmpty()
      ? [409, EMPTY]
      : [201, { sha: site.writeBlob(content), url: 'https://api.github.com/' }],
  ),

  route(
    'post',
    '/repos/{owner}/{repo}/git/trees',
    'write',
  )((site, _, { base_tree, tree }) => {
    if (site.isEmpty()) return [409, EMPTY];
    if (base_tree === EMPTY_TREE) return [404, NOT_FOUND];
    const present = base_tree ? site.entries(base_tree, '-r').map(({ path }) => path) : [];
    if (tree.some(({ sha, path = '' }) => sha === null && !present.includes(path)))
      return [422, invalid('GitRPC::BadObjectState')];
    const changes = tree.map(({ path = '', mode, content = null }) => ({ path, mode, content }));
    return [201, treeAnswer(site, site.writeTree(base_tree, changes))];
  }),

  route(
    'post',
    '/repos/{owner}/{repo}/git/commits',
    'write',
  )((site, _, { tree, parents = [], message }) => [
    201,
    commitAnswer(site, site.writeCommit(tree, parents, message)),
  ]),

  route(
    'patch',
    '/repos/{owner}/{repo}/git/refs/{ref}',
    'write',
  )((site, { ref }, { sha, force }) => {
    site.beforeUpdate?.();
    const head = site.head(branchOf(ref));
    if (!head) return [422, invalid('Reference does not exist')];
    if (site.isProtected) return [422, invalid('Changes must be made through a pull request.')];
    if (!force && site.git(['rev-list', head, `^${sha}`]) !== '')
      return [422, invalid('Update is not a fast forward')];
    site.startLag(branchOf(ref));
    site.git(['update-ref', `refs/${ref}`, sha]);
    site.startBuild();
    return [200, refAnswer(ref, sha)];
  }),

  route(
    'put',
    '/repos/{owner}/{repo}/contents/{path}',
    'write',
  )((site, { path }, { message, content, branch = 'main' }) => {
    if (site.head(branch) && path in site.files(branch))
      return [422, invalid('"sha" wasn\'t supplied.')];
    site.startLag(branch);
    const sha = site.commit(
      [{ path, content: Buffer.from(content, 'base64').toString() }],
      branch,
      message,
    );
    site.startBuild();
    return [201, { content: { path }, commit: commitAnswer(site, sha) }];
  }),
];
