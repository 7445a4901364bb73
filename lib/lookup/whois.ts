import { subjectsOf } from '../credentials/credential';
import { claimsOf, envelopeOf, isTokenText, kindOfCredential } from '../credentials/forms';
import { codedError, LogbookError } from '../data/error';
import { isJsonObject, isString, type JsonObject, type JsonValue } from '../data/json';
import { printable } from '../data/printable';
import { trimmedText } from '../data/text-file';
import { aliasesOf, type DidDocument } from '../did/document/document';
import { readJsonFile } from '../did/file-kinds';
import { methodOfDid } from '../methods/registry';
import type { Network } from '../resolver/options';
import { outcomeOf, type ProofCheck } from '../verifier/proof-check';
import type { Judge } from '../verifier/signers/judge';
import { FOR_PRESENTING } from '../verifier/statement/judge-statement';
import { heldIn, readStatement, type Statement } from '../verifier/statement/statement';
import { MAX_CREDENTIALS, Verification, type Verified } from '../verifier/verification';

export interface Whois {
  /** For a whois that is a JWT, its payload. */
  presentation: JsonObject;
  /** The presentation's own, then one for each credential. */
  checks: ProofCheck[];
}

/** `asked` is the DID that led to `document`. */
export async function checkWhois(
  file: Uint8Array,
  document: DidDocument,
  network: Network,
  asked = document.id,
): Promise<Whois> {
  const statement = readPresentation(file);
  const [names, verification] = [namesOf(document), Verification.of(network)];
  let presenter: Verified | undefined;
  const own = await outcomeOf('The presentation', async () => {
    await requireSameDid(asked, document.id, verification.judge);
    const verified = await verification.outer(statement, FOR_PRESENTING);
    const signer = verified.signatures.find(({ did, movedTo = did }) => names.includes(movedTo));
    if (!signer) throw new LogbookError('wrong_signer', 'It is not signed by this DID.');
    presenter = verified;
    return { sentence: `Signed by ${signer.did}.`, warnings: verified.warnings };
  });

  const items = heldIn(statement);
  const checks: ProofCheck[] = [];
  const aboutDid: ProofCheck[] = [];
  for (const [index, item] of items.slice(0, MAX_CREDENTIALS).entries()) {
    const credential = asObject(item);
    const isAboutDid = await isAbout(
      document,
      subjectsOf(claimsOf(credential)),
      verification.judge,
    );
    const title = `Credential ${index + 1} (${printable(kindOfCredential(credential))})`;
    const check = await outcomeOf(title, async () => {
      const { did, warnings } = await verification.held(item, presenter);
      const subject = isAboutDid ? 'this DID' : 'someone or something else';
      return { sentence: `Issued by ${did}, about ${subject}.`, warnings };
    });
    checks.push(check);
    // One that could not be read may be about the DID.
    if (isAboutDid || (check.outcome === 'unchecked' && !claimsOf(credential).credentialSubject))
      aboutDid.push(check);
  }
  if (items.length > MAX_CREDENTIALS) {
    const detail = `Only the first ${MAX_CREDENTIALS} are checked.`;
    const subject = `${items.length - MAX_CREDENTIALS} more`;
    for (const list of [checks, aboutDid]) list.push({ subject, outcome: 'unchecked', detail });
  }
  return { presentation: statement.content, checks: [inLightOf(own, aboutDid, checks), ...checks] };
}

function readPresentation(file: Uint8Array): Statement {
  const text = trimmedText(file);
  const value = isTokenText(text) ? text : readJsonFile(text, 'presentation');
  const isReadable = isJsonObject(value) || (isString(value) && isTokenText(value));
  const statement = isReadable ? readStatement(value) : undefined;
  if (statement?.kind === 'presentation') return statement;
  throw new LogbookError('wrong_file', 'The whois file is not a verifiable presentation.');
}

function asObject(item: JsonValue): JsonObject {
  if (isString(item)) return envelopeOf(item);
  return isJsonObject(item) ? item : {};
}

/** A log can claim to have moved to any domain, and so to be the twin that signs there. */
async function requireSameDid(asked: string, named: string, judge: Judge): Promise<void> {
  if (asked === named || !methodOfDid(asked)?.capabilities.moves) return;
  if ((await judge.presentNameOf(asked)) === (await judge.presentNameOf(named))) return;
  throw new LogbookError(
    'did_mismatch',
    `${named} does not confirm that ${asked} has moved there.`,
  );
}

/** A former name, or its twin, counts only if the log at its own address leads here. */
async function isAbout(document: DidDocument, subjects: string[], judge: Judge): Promise<boolean> {
  if (subjects.some((name) => namesOf(document).includes(name))) return true;
  const former = aliasesOf(document).find(
    (alias) =>
      methodOfDid(alias)?.capabilities.moves &&
      subjects.some((name) => name === alias || name === twinOf(alias)),
  );
  return (
    former !== undefined && (await judge.presentNameOf(former).catch(codedError)) === document.id
  );
}

/** A whois is there to say something about its DID, so a signature alone is not enough. */
function inLightOf(own: ProofCheck, aboutDid: ProofCheck[], all: ProofCheck[]): ProofCheck {
  if (own.outcome !== 'verified') return own;
  const outcomes = aboutDid.map(({ outcome }) => outcome);
  if (!outcomes.includes('verified')) {
    const outcome = outcomes.includes('unchecked') ? 'unchecked' : 'invalid';
    return {
      ...own,
      outcome,
      detail: `${own.detail} It has no verified credential about this DID.`,
    };
  }
  if (all.every(({ outcome }) => outcome === 'verified')) return own;
  return { ...own, detail: `${own.detail} Not every credential in it is verified.` };
}

/** The DID, and its twin at the same address if the document names it. Other aliases are mere claims. */
function namesOf(document: DidDocument): string[] {
  const { id } = document;
  return [
    id,
    ...aliasesOf(document).filter((alias) => twinOf(id) === alias || twinOf(alias) === id),
  ];
}

function twinOf(did: string): string | undefined {
  return methodOfDid(did)?.hosting?.twin?.didOf(did);
}
