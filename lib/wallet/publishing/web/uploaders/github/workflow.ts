// What the workflow that builds a site leaves out of it.
import * as v from 'valibot';
import { quote } from '../../../../../data/printable';
import type { Fault } from '../../../../../protocol/api/publishing';
import { unless } from './api';
import type { Branch } from './branch';
import { yamlIn } from './yaml';

const FOLDER = ['.github', 'workflows'];
/** Each costs a request at every look, so the likely names come first. */
const MAX_FILES = 10;
const LIKELY = /pages|jekyll|static|deploy|site/i;
const UPLOAD = /^actions\/upload-pages-artifact@/i;

const stepSchema = v.object({
  uses: v.fallback(v.string(), ''),
  run: v.fallback(v.string(), ''),
  with: v.fallback(v.record(v.string(), v.unknown()), {}),
});
const workflowSchema = v.object({
  jobs: v.record(v.string(), v.object({ steps: v.optional(v.array(stepSchema), []) })),
});

type Step = v.InferOutput<typeof stepSchema>;

export interface Workflow {
  file: string;
  runsJekyll: boolean;
  dropsDotNames: boolean;
}

/** The first that uploads a site to Pages. */
export async function findWorkflow(branch: Branch): Promise<Workflow | undefined> {
  const names = (await branch.filesIn(FOLDER).catch(unless('path_blocked', 'too_large'))) ?? [];
  const files = names
    .filter((name) => /\.ya?ml$/.test(name))
    .sort((one, other) => Number(LIKELY.test(other)) - Number(LIKELY.test(one)));
  for (const file of files.slice(0, MAX_FILES)) {
    const steps = stepsIn(new TextDecoder().decode(await branch.read([...FOLDER, file])));
    const upload = steps.find(({ uses }) => UPLOAD.test(uses));
    if (upload)
      return { file, runsJekyll: steps.some(runsJekyll), dropsDotNames: dropsDotNames(upload) };
  }
  return undefined;
}

function stepsIn(text: string): Step[] {
  const read = v.safeParse(workflowSchema, yamlIn(text));
  return read.success ? Object.values(read.output.jobs).flatMap(({ steps }) => steps) : [];
}

function runsJekyll({ uses, run }: Step): boolean {
  return /^actions\/jekyll-build-pages@/i.test(uses) || /\bjekyll +b(uild)?\b/.test(run);
}

/** Only where that is certain. A commit's hash tells no version, and an expression no value. */
function dropsDotNames({ uses, with: inputs }: Step): boolean {
  const version = Number(/@v(\d+)/.exec(uses)?.[1]);
  const keeps = inputs['include-hidden-files'] ?? false;
  return version === 4 || (version > 4 && (keeps === false || keeps === 'false'));
}

export function artifactFaults(workflow: Workflow | undefined, special: string[]): Fault[] {
  const names = special.filter((name) => name.startsWith('.'));
  if (!workflow?.dropsDotNames || names.length === 0) return [];
  return [
    {
      code: 'pages_artifact',
      cause: `In the workflow ${quote(workflow.file)}, actions/upload-pages-artifact leaves ${names.join(' and ')} out of the site.`,
      fix: 'Use actions/upload-pages-artifact@v5 there, with "include-hidden-files: true" under "with". That publishes the other dot files in its folder too.',
    },
  ];
}
