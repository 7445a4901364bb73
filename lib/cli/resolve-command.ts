import { printable } from '../data/printable';
import type { Resource } from '../lookup/dereference';
import { lookUp, lookUpDomains, type LookUp } from '../lookup/look-up';
import { HistoryCache } from '../resolver/cache/history-cache';
import { failureOf, resultOf } from '../resolver/resolution';
import type { ProofCheck } from '../verifier/proof-check';
import { EXIT, printJson, printProblem, readArguments, UsageError } from './command';
import { DEFAULT_DATA_FOLDER, folderMemory } from './data-folder';
import { folderStore } from './folder-store';
import { fetchByEnvironment } from './proxy';

const OPTIONS = {
  json: { type: 'boolean' },
  domains: { type: 'boolean' },
  gateway: { type: 'string' },
  'sidetree-node': { type: 'string' },
  'sidetree-method': { type: 'string' },
  archive: { type: 'string' },
  forget: { type: 'boolean' },
  thin: { type: 'boolean' },
  watcher: { type: 'string', multiple: true },
  data: { type: 'string', default: DEFAULT_DATA_FOLDER },
} as const;

const OUTCOME_NAMES: Record<ProofCheck['outcome'], string> = {
  verified: 'verified',
  invalid: 'INVALID',
  unchecked: 'cannot be checked',
};

export async function resolveCommand(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS, ['DID-URL or ADDRESS']);
  const [didUrl = ''] = positionals;
  if (values.thin && values.gateway === undefined)
    throw new UsageError('--thin needs a --gateway to trust.');
  const network = {
    fetch: fetchByEnvironment(),
    gateway: values.gateway,
    sidetreeNode: values['sidetree-node'],
    sidetreeMethod: values['sidetree-method'],
    watchers: values.watcher,
    cache:
      values.archive === undefined
        ? undefined
        : new HistoryCache({ store: folderStore(values.archive) }),
  };
  const found = await lookUp(
    didUrl,
    { ...network, forgets: values.forget, thinResolver: values.thin },
    folderMemory(values.data),
  );
  const domains = values.domains ? await lookUpDomains(found, network) : undefined;
  if (values.json) {
    printJson({ ...resultFor(found), ...(domains && { linkedDomains: domains }) });
  } else {
    printFindings(found);
    printChecks(domains ?? []);
  }
  if (values.domains && !found.error && !domains?.length)
    console.error('No domain was checked: that takes a plain, active DID that links to one.');
  const checks = found.resource?.kind === 'whois' ? found.resource.checks : (domains ?? []);
  const hasBadProof = checks.some(({ outcome }) => outcome === 'invalid');
  return found.error || hasBadProof ? EXIT.invalid : EXIT.valid;
}

/** A resolution result. For a fragment or a path, what it leads to is added as `content`. */
function resultFor({ error, resolution, resource, warnings }: LookUp): object | undefined {
  if (error) return failureOf(error);
  return (
    resolution && {
      ...resultOf({ ...resolution, warnings }),
      ...(resource && contentFields(resource)),
    }
  );
}

function contentFields(resource: Resource): object {
  switch (resource.kind) {
    case 'document':
      return {};
    case 'part':
      return { content: resource.value };
    case 'whois':
      return {
        content: resource.presentation,
        contentMetadata: { url: resource.url, checks: resource.checks },
      };
    case 'file': {
      const { url, contentType, bytes } = resource;
      return {
        content: Buffer.from(bytes).toString('base64'),
        contentMetadata: { url, contentType, encoding: 'base64' },
      };
    }
  }
}

/** The content goes to standard output, and all that is said about it to standard error. */
function printFindings({ error, resolution, resource, warnings }: LookUp): void {
  for (const warning of warnings) printProblem('Warning', warning);
  if (error) printProblem('Not resolved', error.toProblem());
  if (resolution?.metadata.deactivated) console.error('This DID is deactivated.');
  if (resource?.kind === 'document' && resolution?.document) printJson(resolution.document);
  if (resource?.kind === 'part') printJson(resource.value);
  if (resource?.kind === 'file') printFile(resource.bytes);
  if (resource?.kind === 'whois') {
    printJson(resource.presentation);
    printChecks(resource.checks);
  }
}

function printChecks(checks: ProofCheck[]): void {
  for (const { subject, outcome, detail } of checks) {
    console.error(printable(`${subject}: ${OUTCOME_NAMES[outcome]}. ${detail}`));
  }
}

/** A pipe gets the exact bytes. A terminal gets nothing that could steer it. */
function printFile(bytes: Uint8Array): void {
  if (process.stdout.isTTY)
    console.log(new TextDecoder().decode(bytes).split(/\r?\n/).map(printable).join('\n'));
  else process.stdout.write(bytes);
}
