import { codedError, LogbookError, unlessRefused } from '../data/error';
import type { JsonObject } from '../data/json';
import { parseJsonObject } from '../data/parse-json';
import { printable, quote } from '../data/printable';
import { trimmedText } from '../data/text-file';
import { parseTimestamp } from '../data/timestamp';
import { checkSigned, type SignedVerdict } from '../lookup/check-signed';
import { readHistory } from '../resolver/history/history';
import type { Network } from '../resolver/options';
import type { SignerSource } from '../verifier/signers/signer-record';
import { signersInLog, signersOnNetwork } from '../verifier/signers/signer-source';
import { listsForPeople } from '../verifier/status/lists-for-people';
import { EXIT, printJson, printProblem, UsageError } from './command';
import { fetchByEnvironment } from './proxy';
import { readBoundedFile, readWitnessFileOf } from './read-file';

interface Options {
  at?: string;
  log?: string;
  witness?: string;
  did?: string;
  json?: boolean;
  'no-status'?: boolean;
  context?: string[];
  gateway?: string;
  'sidetree-node'?: string;
  'sidetree-method'?: string;
}

export async function verifySigned(file: Uint8Array, options: Options): Promise<number> {
  const at = options.at === undefined ? undefined : readTime(options.at);
  const fetch = fetchByEnvironment();
  const lists =
    options.log === undefined && !options['no-status'] ? listsForPeople({ fetch }) : undefined;
  const contexts = Object.fromEntries(await Promise.all((options.context ?? []).map(readContext)));
  const checked = await checkSigned(file, await sourceFor(options, fetch), at, lists, contexts);
  const verdict = signedAs(options.did, checked);
  if (options.json) printJson(verdict);
  else printVerdict(verdict, options.at);
  return verdict.valid ? EXIT.valid : EXIT.invalid;
}

/** A URL can hold an equals sign, so the last one counts. */
async function readContext(option: string): Promise<[string, JsonObject]> {
  const [, url = '', path = ''] = /^(.+)=(.+)$/.exec(option) ?? [];
  if (!URL.canParse(url)) throw new UsageError(`--context takes URL=FILE, not ${quote(option)}.`);
  const file = await readBoundedFile(path);
  const context = unlessRefused(() => parseJsonObject(trimmedText(file)));
  if (context && '@context' in context) return [url, context];
  throw new UsageError(
    `${printable(path)} is not a JSON-LD context: JSON with a member "@context".`,
  );
}

/** A day, or a time with no zone, could fall on either side of a revocation. */
function readTime(text: string): Date {
  const spelled = text.trim().toUpperCase().replace(' ', 'T');
  if (parseTimestamp(spelled)) return new Date(spelled);
  throw new UsageError(
    `--at takes a time with seconds and a zone, such as 2026-01-31T12:00:00Z, not ${quote(text)}.`,
  );
}

async function sourceFor(options: Options, fetch: Network['fetch']): Promise<SignerSource> {
  const {
    log,
    witness,
    gateway,
    'sidetree-node': sidetreeNode,
    'sidetree-method': sidetreeMethod,
  } = options;
  if (log === undefined) {
    if (witness !== undefined)
      throw new UsageError('For a signed file, --witness goes with --log.');
    // The user asked about these signers, and the verdict says so if one is on this computer.
    return signersOnNetwork({ fetch, gateway, sidetreeNode, sidetreeMethod, allowLocalhost: true });
  }
  const [file, witnessFile] = [await readBoundedFile(log), await readWitnessFileOf(log, witness)];
  try {
    return signersInLog(await readHistory(file, () => witnessFile, Date.now()));
  } catch (cause) {
    const { code, message } = codedError(cause);
    throw new LogbookError(code, `Cannot use ${log} as the log. ${message} [${code}]`, { cause });
  }
}

function signedAs(did: string | undefined, verdict: SignedVerdict): SignedVerdict {
  if (did === undefined || !verdict.valid || verdict.signers.includes(did)) return verdict;
  const error = { code: 'wrong_signer', message: `${verdict.did} signed it, not ${quote(did)}.` };
  return { valid: false, outcome: 'invalid', error, warnings: verdict.warnings };
}

function printVerdict(verdict: SignedVerdict, at: string | undefined): void {
  const asOf = at === undefined ? '' : ` as of ${printable(at)}`;
  if (verdict.valid) {
    const valid = verdict.asOf === undefined ? 'Valid' : `Valid${asOf}`;
    console.log(
      verdict.isStatusUnchecked ? `${valid}, unless revoked: its status was not checked` : valid,
    );
    for (const { did, keyId, versionId, keyStatus, ended } of verdict.signatures) {
      const version = versionId === undefined ? '' : `, as listed in version ${versionId}`;
      const caveat = keyStatus === 'unconfirmed' ? ', as far as can be told with no network' : '';
      console.log(printable(`Signed by ${did}`));
      console.log(printable(`  with the key ${keyId.slice(did.length)}${version}.`));
      console.log(printable(`  ${ended ?? `The key is current${caveat}.`}`));
    }
  } else {
    const { outcome, error } = verdict;
    const heading = outcome === 'invalid' ? `Invalid${asOf}` : 'Cannot be checked';
    console.log(`${heading}: ${printable(error.message)} [${error.code}]`);
  }
  const said = verdict.valid ? verdict.signatures.map(({ ended }) => ended) : [];
  for (const warning of verdict.warnings) {
    if (!said.includes(warning.message)) printProblem('Warning', warning);
  }
}
