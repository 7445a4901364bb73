import { CRYPTOSUITE } from '../crypto/data-integrity';
import { readJwt } from '../crypto/jwt';
import { codedError, LogbookError, messageOf, unlessRefused } from '../data/error';
import type { ErrorCode } from '../data/error-codes';
import { asList, isJsonObject, isString, type JsonObject } from '../data/json';
import { printable, quote } from '../data/printable';
import { isCredential, issuerOf, subjectsOf } from '../did/credential';
import { claimsOf, envelopeOf, kindOfCredential, tokenIn } from '../did/credential-forms';
import { aliasesOf, type DidDocument } from '../did/document';
import { readJsonFile } from '../did/json-file';
import { methodOfDid } from '../methods/registry';
import type { Network } from './network';
import { NOT_FOUND_CODES } from './resolution';
import { signerOfJwt } from './signed-by';
import { SigningKeys } from './signing-keys';
import { requireCurrentCredential, signersOf } from './verify-document';

/** `unchecked` says nothing either way: the proof is of another kind, or its signer is out of reach. */
export interface ProofCheck {
  subject: string;
  outcome: 'verified' | 'invalid' | 'unchecked';
  detail: string;
}

export interface Whois {
  presentation: JsonObject;
  /** The presentation's own, then one for each credential. */
  checks: ProofCheck[];
}

/** Each credential may name another host to fetch from. */
const MAX_CHECKED_CREDENTIALS = 32;
const OUT_OF_REACH: ErrorCode[] = [
  ...NOT_FOUND_CODES,
  'unsupported_method',
  'address_refused',
  'invalid_key',
];

class Uncheckable extends Error {}

export async function checkWhois(
  file: Uint8Array,
  document: DidDocument,
  network: Network,
): Promise<Whois> {
  const presentation = readJsonFile(file, 'presentation');
  if (
    !isJsonObject(presentation) ||
    !asList(presentation.type).includes('VerifiablePresentation')
  ) {
    throw new LogbookError('wrong_file', 'The whois file is not a verifiable presentation.');
  }
  const keys = new SigningKeys(network);
  const checks = [
    await outcomeOf('The presentation', () => checkPresentation(presentation, document, keys)),
  ];
  for (const [index, item] of asList(presentation.verifiableCredential).entries()) {
    const credential = isString(item) ? envelopeOf(item) : isJsonObject(item) ? item : {};
    const check = (): Promise<string> => checkCredential(credential, index, document, keys);
    checks.push(
      await outcomeOf(
        `Credential ${index + 1} (${printable(kindOfCredential(credential))})`,
        check,
      ),
    );
  }
  return { presentation, checks };
}

async function checkPresentation(
  presentation: JsonObject,
  document: DidDocument,
  keys: SigningKeys,
): Promise<string> {
  requireKnownSuite(presentation);
  const [first] = asList(presentation.proof).filter(isJsonObject);
  const purpose = first?.proofPurpose === 'assertionMethod' ? 'assertionMethod' : 'authentication';
  const { signers } = await signersOf(presentation, purpose, keys);
  const signer = signers.find((did) => namesOf(document).includes(did));
  if (signer === undefined) throw new LogbookError('wrong_signer', 'It is not signed by this DID.');
  return `Signed by ${signer}.`;
}

async function checkCredential(
  credential: JsonObject,
  index: number,
  document: DidDocument,
  keys: SigningKeys,
): Promise<string> {
  if (index >= MAX_CHECKED_CREDENTIALS)
    throw new Uncheckable(`Only the first ${MAX_CHECKED_CREDENTIALS} are checked.`);
  const issuer = await provenIssuerOf(credential, keys);
  const isAboutDid = subjectsOf(claimsOf(credential)).some((subject) =>
    namesOf(document).includes(subject),
  );
  return `Issued by ${issuer}, about ${isAboutDid ? 'this DID' : 'someone or something else'}.`;
}

async function provenIssuerOf(credential: JsonObject, keys: SigningKeys): Promise<string> {
  const token = tokenIn(credential);
  if (token === undefined) {
    if (!isCredential(credential))
      throw new Uncheckable('It is in a form that Logbook does not read.');
    requireKnownSuite(credential);
    return (await signersOf(credential, 'assertionMethod', keys)).did;
  }
  const jwt = unlessRefused(() => readJwt(token));
  const claims = claimsOf(credential);
  const issuer = issuerOf(claims);
  if (!jwt || !issuer?.startsWith('did:'))
    throw new Uncheckable('It is a token that Logbook cannot check.');
  requireCurrentCredential(claims);
  return signerOfJwt({ ...jwt, payload: { ...jwt.payload, iss: issuer } }, 'assertionMethod', keys);
}

function requireKnownSuite({ proof }: JsonObject): void {
  const other = asList(proof)
    .filter(isJsonObject)
    .find(({ cryptosuite }) => cryptosuite !== CRYPTOSUITE);
  if (other)
    throw new Uncheckable(
      `Logbook cannot check a ${quote(other.cryptosuite ?? other.type)} proof.`,
    );
}

/** The DID, and its did:web twin if the document names one. Other aliases are mere claims. */
function namesOf(document: DidDocument): string[] {
  const twin = methodOfDid(document.id)?.hosting?.twin?.didOf(document.id);
  return [document.id, ...aliasesOf(document).filter((alias) => alias === twin)];
}

async function outcomeOf(subject: string, check: () => Promise<string>): Promise<ProofCheck> {
  try {
    return { subject, outcome: 'verified', detail: await check() };
  } catch (error) {
    const isUnchecked =
      error instanceof Uncheckable || OUT_OF_REACH.includes(codedError(error).code);
    return { subject, outcome: isUnchecked ? 'unchecked' : 'invalid', detail: messageOf(error) };
  }
}
