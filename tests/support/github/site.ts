import { join } from 'node:path';
import {
  imitatedJekyll,
  uploadedArtifact,
  workflowFile,
  writeFiles,
  type Workflow,
} from './builds';
import { Repository } from './repository';

/** One repository on the stand-in, with its settings and its Pages site. Set a field to cause a fault. */
export class Site extends Repository {
  /** `undefined` turns Pages off. */
  pages: { branch: string; path: '/' | '/docs' } | undefined = { branch: 'main', path: '/' };
  customDomain: string | undefined;
  isProtected = false;
  isRenamed = false;
  failsToBuild = false;
  /** From a commit to its being served. With `undefined`, only `build()` builds. */
  buildDelayMs: number | undefined;
  /** Runs just before a branch is updated through the API, to let someone else come first. */
  beforeUpdate: (() => void) | undefined;
  status: 'built' | 'building' | 'errored' = 'built';
  /** Without one, Pages builds from the branch itself. */
  workflow: Workflow | undefined;
  jekyll = imitatedJekyll;
  /** How many reads of a branch still show its parent after each write. */
  staleReads = 0;
  private former: { branch: string; head: string | undefined; reads: number } | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    /** `owner/name` */
    readonly name: string,
    private readonly root: string,
    now: () => number,
    private readonly siteNamed: (name: string) => Site | undefined,
  ) {
    super(join(root, 'git', name), now);
  }

  /** Host and path of its `github.io` address. The path keeps the name's capital letters. */
  get defaultPlace(): string {
    const [owner = '', name = ''] = this.name.split('/');
    const host = `${owner.toLowerCase()}.github.io`;
    return name.toLowerCase() === host ? host : `${host}/${name}`;
  }

  /** A project with no domain of its own is a folder of its owner's site, wherever that is. */
  get place(): string {
    const [owner = ''] = this.name.split('/');
    const inherited = this.siteNamed(`${owner}/${owner}.github.io`)?.customDomain;
    return this.customDomain ?? this.defaultPlace.replace(/^[^/]+/, (host) => inherited ?? host);
  }

  /** As its owner would, with git. `null` deletes a file. */
  push(files: Record<string, string | null>, branch = 'main'): void {
    this.startLag(branch);
    this.commit(
      Object.entries(files).map(([path, content]) => ({ path, content })),
      branch,
    );
    this.startBuild();
  }

  startBuild(): void {
    this.status = 'building';
    this.cancelBuild();
    if (this.buildDelayMs !== undefined)
      this.timer = setTimeout(() => this.build(), this.buildDelayMs);
  }

  cancelBuild(): void {
    clearTimeout(this.timer);
  }

  /** Has a workflow build the site from now on. */
  useWorkflow(workflow: Workflow): void {
    this.workflow = workflow;
    this.push({ '.github/workflows/site.yml': workflowFile(workflow) });
  }

  /** What a read of the branch shows, which is not always its head. */
  shownHead(branch: string): string | undefined {
    const { former } = this;
    return former?.branch === branch && former.reads-- > 0 ? former.head : this.head(branch);
  }

  /** To be called just before a write to the branch. */
  startLag(branch: string): void {
    this.former = { branch, head: this.head(branch), reads: this.staleReads };
  }

  /** Writes the site to the folder that is served, without what its build would leave out. */
  build(): void {
    this.status = this.failsToBuild ? 'errored' : 'built';
    if (!this.pages || this.failsToBuild || !this.head(this.pages.branch)) return;
    const { workflow } = this;
    const files = this.files(`${this.pages.branch}:${this.pages.path.slice(1)}`);
    const runsJekyll = workflow ? workflow.jekyll !== undefined : !('.nojekyll' in files);
    const built = runsJekyll ? this.jekyll(files) : files;
    writeFiles(
      join(this.root, 'www', this.name),
      workflow ? uploadedArtifact(built, workflow) : built,
    );
  }
}
