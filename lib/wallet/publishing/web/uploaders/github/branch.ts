import { base64 } from '@scure/base';
import * as v from 'valibot';
import { utf8, type Bytes } from '../../../../../crypto/encoding';
import { codedError, LogbookError } from '../../../../../data/error';
import { unless, type GitHubApi } from './api';
import type { RecentWrites } from './recent-writes';
import { blockedPath, missingBranch } from './refusals';

const withSha = v.object({ sha: v.string() });
const refSchema = v.object({ object: withSha });
const commitSchema = v.object({
  sha: v.string(),
  tree: withSha,
  committer: v.object({ date: v.string() }),
});
const entrySchema = v.object({ path: v.string(), mode: v.string(), sha: v.string() });
const treeSchema = v.object({ truncated: v.boolean(), tree: v.array(entrySchema) });

type Commit = v.InferOutput<typeof commitSchema>;
type Entry = v.InferOutput<typeof entrySchema>;

const FOLDER_MODE = '040000';
const FILE_MODES = ['100644', '100755'];
/** The tree of a commit with no files. GitHub answers 404 for it. */
const EMPTY_TREE = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';
/** After these, the branch has moved on, or may have. */
const MAY_HAVE_MOVED = ['branch_moved', 'unreachable', 'timeout', 'http_error'];

/** From the repository's root. `null` deletes the file. */
export interface FileChange {
  path: string[];
  content: string | null;
}

/** A branch, held at the commit at which it was first read, so that all reads and the write agree. */
export class Branch {
  private pinned?: Promise<Commit | undefined>;
  private readonly folders = new Map<string, Promise<Entry[]>>();
  private readonly writes: RecentWrites;

  constructor(
    private readonly api: GitHubApi,
    private readonly name: string,
  ) {
    this.writes = api.recentWritesTo(name);
  }

  /** `undefined` in an empty repository. */
  head(): Promise<Commit | undefined> {
    return (this.pinned ??= this.fetchHead());
  }

  async has(path: string[]): Promise<boolean> {
    return (await this.entryAt(path)) !== undefined;
  }

  /** The names of the plain files in a folder. */
  async filesIn(path: string[]): Promise<string[]> {
    const folder = await this.entryAt(path);
    const entries = folder ? await this.entriesOf(folder) : [];
    return entries.filter(({ mode }) => FILE_MODES.includes(mode)).map((entry) => entry.path);
  }

  async read(path: string[]): Promise<Bytes | undefined> {
    const entry = await this.entryAt(path);
    if (!entry) return undefined;
    if (!FILE_MODES.includes(entry.mode)) throw blockedPath(this.api.repository, path.join('/'));
    const { content } = await this.api.call('get', '/repos/{owner}/{repo}/git/blobs/{file_sha}', {
      path: { file_sha: entry.sha },
      reads: v.object({ content: v.string() }),
    });
    try {
      return new Uint8Array(base64.decode(content.replace(/\s/g, '')));
    } catch (cause) {
      throw new LogbookError('http_error', 'GitHub sent a file that cannot be read.', { cause });
    }
  }

  /** Only the contents API can write to an empty repository, and only one file. */
  async start(path: string[], content: string, message: string): Promise<void> {
    const { commit } = await this.api.call('put', '/repos/{owner}/{repo}/contents/{path}', {
      path: { path: path.join('/') },
      body: { message, content: base64.encode(utf8(content)), branch: this.name },
      reads: v.object({
        commit: v.object({
          sha: v.optional(v.string()),
          parents: v.optional(v.array(v.unknown())),
        }),
      }),
    });
    this.writes.note(undefined, commit.sha);
    // With a parent, someone else came first, and what they wrote has not been compared.
    if (commit.sha === undefined || (commit.parents ?? []).length > 0)
      throw new LogbookError('branch_moved', 'The repository is no longer empty. Publish again.');
    this.pinned = this.fetchCommit(commit.sha);
  }

  /** One commit, or none if nothing would change. `approve` has the last word, given GitHub's time. */
  async commit(
    changes: FileChange[],
    message: string,
    approve?: (time: number) => void,
  ): Promise<void> {
    const parent = await this.head();
    if (!parent) throw missingBranch(this.api.repository, this.name);
    const tree = await this.api.call('post', '/repos/{owner}/{repo}/git/trees', {
      path: {},
      body: {
        // Without this, every other file of the site would be deleted.
        base_tree: parent.tree.sha === EMPTY_TREE ? undefined : parent.tree.sha,
        tree: changes.map(({ path, content }) => ({
          path: path.join('/'),
          mode: '100644' as const,
          type: 'blob' as const,
          ...(content === null ? { sha: null } : { content }),
        })),
      },
      reads: withSha,
    });
    if (tree.sha === parent.tree.sha) return;
    const commit = await this.api.call('post', '/repos/{owner}/{repo}/git/commits', {
      path: {},
      body: { message, tree: tree.sha, parents: [parent.sha] },
      reads: commitSchema,
    });
    const time = Date.parse(commit.committer.date);
    if (!Number.isNaN(time)) approve?.(time);
    await this.api
      .call('patch', '/repos/{owner}/{repo}/git/refs/{ref}', {
        path: { ref: `heads/${this.name}` },
        body: { sha: commit.sha, force: false },
        reads: refSchema,
      })
      .catch((error: unknown) => {
        if (MAY_HAVE_MOVED.includes(codedError(error).code)) this.writes.note(parent.sha);
        throw error;
      });
    this.writes.note(parent.sha, commit.sha);
    this.pinned = Promise.resolve(commit);
  }

  private async fetchHead(): Promise<Commit | undefined> {
    const sha = await this.writes.head(() => this.fetchRef());
    return sha === undefined ? undefined : this.fetchCommit(sha);
  }

  private async fetchRef(): Promise<string | undefined> {
    const ref = await this.api
      .call('get', '/repos/{owner}/{repo}/git/ref/{ref}', {
        path: { ref: `heads/${this.name}` },
        reads: refSchema,
      })
      .catch(unless('repository_empty'))
      .catch(async (error: unknown) => {
        unless('repository_not_found')(error);
        // A 404 is for the branch only if the repository itself can be seen.
        await this.api.call('get', '/repos/{owner}/{repo}', { path: {}, reads: v.object({}) });
        throw missingBranch(this.api.repository, this.name);
      });
    return ref?.object.sha;
  }

  private fetchCommit(sha: string): Promise<Commit> {
    return this.api.call('get', '/repos/{owner}/{repo}/git/commits/{commit_sha}', {
      path: { commit_sha: sha },
      reads: commitSchema,
    });
  }

  /** Folder by folder, since GitHub cuts the listing of a whole large repository short. */
  private async entryAt(path: string[]): Promise<Entry | undefined> {
    const root = (await this.head())?.tree.sha;
    let entry = root === undefined ? undefined : { path: '', mode: FOLDER_MODE, sha: root };
    for (const name of path) {
      if (!entry) return undefined;
      entry = (await this.entriesOf(entry)).find((each) => each.path === name);
    }
    return entry;
  }

  private async entriesOf({ path, mode, sha }: Entry): Promise<Entry[]> {
    if (mode !== FOLDER_MODE) throw blockedPath(this.api.repository, path);
    if (sha === EMPTY_TREE) return [];
    const listing = this.folders.get(sha) ?? this.fetchFolder(sha);
    this.folders.set(sha, listing);
    return listing;
  }

  private async fetchFolder(sha: string): Promise<Entry[]> {
    const { tree, truncated } = await this.api.call(
      'get',
      '/repos/{owner}/{repo}/git/trees/{tree_sha}',
      { path: { tree_sha: sha }, reads: treeSchema },
    );
    if (!truncated) return tree;
    throw new LogbookError(
      'too_large',
      `A folder of ${this.api.repository} is too large for GitHub to list. Commit the files by hand.`,
    );
  }
}
