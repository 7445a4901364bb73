// Pages runs Jekyll, which leaves out .well-known. A .nojekyll file would cure that by turning
// Jekyll off, and so break a site that uses it. Naming the folder under `include` breaks nothing.
import type { Fault } from '../../../../../protocol/api/publishing';
import type { Branch } from './branch';
import { includeAdvice, namesHiddenBy, type JekyllConfig } from './jekyll-config';

export const CONFIG = '_config.yml';
const CONFIGS = [CONFIG, '_config.yaml', '_config.toml'];

export interface Hiding {
  names: string[];
  /** The site's own settings file, which Logbook never edits. */
  config: JekyllConfig | undefined;
}

/** The file and folder names in these paths that a build may leave out. */
export function specialNamesIn(paths: string[][]): string[] {
  return [...new Set(paths.flat())].filter((name) => /^[._#~]|~$/.test(name));
}

/** Those of the special names that Jekyll would leave out of the site in `folder`, if any. */
export async function hiddenByJekyll(
  branch: Branch,
  folder: string[],
  special: string[],
): Promise<Hiding | undefined> {
  for (const name of CONFIGS) {
    const file = await branch.read([...folder, name]);
    if (!file) continue;
    const config = { name, text: new TextDecoder().decode(file) };
    const names = namesHiddenBy(config, special);
    return names.length > 0 ? { names, config } : undefined;
  }
  return { names: special, config: undefined };
}

/** None for a site without settings, since "Publish" writes those. */
export function jekyllFaults(hiding: Hiding | undefined): Fault[] {
  if (!hiding?.config) return [];
  const { names, config } = hiding;
  return [
    {
      code: 'pages_jekyll',
      cause: `The site is built by Jekyll, which hides ${names.join(' and ')}. Logbook does not edit your ${config.name}.`,
      fix: includeAdvice(config, names),
    },
  ];
}
