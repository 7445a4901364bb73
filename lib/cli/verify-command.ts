import { count, printable } from '../data/printable';
import { logOrSigned } from '../credentials/signed-file';
import { verifyHistory, type Verdict } from '../resolver/verify-history';
import { EXIT, printJson, printProblem, readArguments, UsageError } from './command';
import { readBoundedFile, readWitnessFileOf } from './read-file';
import { verifySigned } from './verify-signed';

const OPTIONS = {
  witness: { type: 'string' },
  did: { type: 'string' },
  json: { type: 'boolean' },
  at: { type: 'string' },
  log: { type: 'string' },
  'no-status': { type: 'boolean' },
  context: { type: 'string', multiple: true },
  gateway: { type: 'string' },
  'sidetree-node': { type: 'string' },
  'sidetree-method': { type: 'string' },
} as const;

const FOR_SIGNED_FILES = [
  'at',
  'log',
  'no-status',
  'context',
  'gateway',
  'sidetree-node',
  'sidetree-method',
] as const;

export async function verifyCommand(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS, ['FILE']);
  const [path = ''] = positionals;
  const file = await readBoundedFile(path);
  const kind = logOrSigned(file);
  const option = FOR_SIGNED_FILES.find((name) => values[name] !== undefined);
  if (kind === 'log' && option)
    throw new UsageError(`--${option} is for a signed document or a token, and ${path} is a log.`);
  if (kind === 'signed' || option) return verifySigned(file, values);

  const witnessFile = await readWitnessFileOf(path, values.witness);
  const verdict = await verifyHistory(file, { witnessFile, did: values.did });
  if (values.json) printJson(verdict);
  else printVerdict(verdict);
  return verdict.valid ? EXIT.valid : EXIT.invalid;
}

function printVerdict(verdict: Verdict): void {
  if (verdict.valid) {
    const { did, format, versions, versionId, deactivated } = verdict;
    console.log(`Valid${deactivated ? ', and deactivated' : ''}: ${printable(did)}`);
    console.log(
      `${format}, ${count(versions, 'entry', 'entries')}, latest version ${printable(versionId)}`,
    );
  } else {
    console.log(`Invalid: ${printable(verdict.error.message)} [${verdict.error.code}]`);
  }
  for (const warning of verdict.warnings) printProblem('Warning', warning);
}
