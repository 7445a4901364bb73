// What becomes of a repository's files on their way to the site.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { parse, stringify } from 'yaml';

export type Files = Record<string, string>;

export interface Workflow {
  /** The two ways in which GitHub's starter workflows run Jekyll. */
  jekyll?: 'action' | 'command';
  /** The major version of `actions/upload-pages-artifact`. */
  upload: number;
  includesHidden?: boolean;
}

export function writeFiles(folder: string, files: Files): void {
  rmSync(folder, { recursive: true, force: true });
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

const withoutNames = (files: Files, isLeftOut: (name: string) => boolean): Files =>
  Object.fromEntries(Object.entries(files).filter(([path]) => !path.split('/').some(isLeftOut)));

/** Quick, and for plain names only. As in Jekyll, the last `include` replaces any before it. */
export function imitatedJekyll(files: Files): Files {
  const included: string[] =
    parse(files['_config.yml'] ?? '', { uniqueKeys: false })?.include ?? [];
  return {
    ...withoutNames(files, (name) => /^[._#]/.test(name) && !included.includes(name)),
    ...Object.fromEntries(Object.entries(files).filter(([path]) => included.includes(path))),
  };
}

export function realJekyll(files: Files): Files {
  const folder = mkdtempSync(join(tmpdir(), 'logbook-jekyll-'));
  const [source, built] = [join(folder, 'source'), join(folder, 'built')];
  try {
    writeFiles(source, files);
    mkdirSync(built);
    const options = ['build', '--safe', '--quiet', '--source', source, '--destination', built];
    execFileSync(process.env.LOGBOOK_JEKYLL ?? '/usr/bin/jekyll', options, {
      cwd: folder,
      stdio: 'pipe',
    });
    return Object.fromEntries(
      readdirSync(built, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map(({ parentPath, name }) => join(parentPath, name))
        .map((path) => [relative(built, path), readFileSync(path, 'utf8')]),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function uploadedArtifact(files: Files, { upload, includesHidden }: Workflow): Files {
  const dropsDots = upload === 4 || (upload > 4 && !includesHidden);
  return withoutNames(files, (name) => (dropsDots ? /^\./ : /^\.git(hub)?$/).test(name));
}

export function workflowFile({ jekyll, upload, includesHidden }: Workflow): string {
  const steps = [
    { uses: 'actions/checkout@v4' },
    jekyll === 'action' && { uses: 'actions/jekyll-build-pages@v1' },
    jekyll === 'command' && { run: 'bundle exec jekyll build' },
    {
      uses: `actions/upload-pages-artifact@v${upload}`,
      with: { path: jekyll ? '_site' : '.', 'include-hidden-files': includesHidden },
    },
  ].filter(Boolean);
  const deploy = { needs: 'build', steps: [{ uses: 'actions/deploy-pages@v4' }] };
  return stringify({ on: 'push', jobs: { build: { steps }, deploy } });
}
