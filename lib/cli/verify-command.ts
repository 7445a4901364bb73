import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { count, printable } from '../data/printable';
import { verifyHistory, type Verdict } from '../verifier/verify-history';
import { EXIT, printJson, printProblem, readArguments } from './command';
import { readBoundedFile } from './read-file';

const OPTIONS = {
  witness: { type: 'string' },
  did: { type: 'string' },
  json: { type: 'boolean' },
} as const;

export async function verifyCommand(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS, ['FILE']);
  const [path = ''] = positionals;
  const log = await readBoundedFile(path);
  const witnessPath = values.witness ?? [join(dirname(path), 'did-witness.json')].find(existsSync);
  const witnessFile = witnessPath === undefined ? undefined : await readBoundedFile(witnessPath);

  const verdict = await verifyHistory(log, { witnessFile, did: values.did });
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
