// DIF Well Known DID Configuration. The DID names a domain, and a file there must name the DID back.
import { issuerOf } from '../credentials/credential';
import {
  LINKAGE_CONTEXT,
  LINKAGE_CREDENTIAL,
  LINKAGE_PATH,
  linkedDomainsOf,
  originNamedBy,
} from '../credentials/domain-linkage';
import { readJwtPart } from '../crypto/jwt';
import { LogbookError } from '../data/error';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../data/json';
import { notMeantFor, quote } from '../data/printable';
import type { DidDocument } from '../did/document/document';
import { readJsonFile } from '../did/file-kinds';
import { Exchange } from '../network/exchange';
import type { Network } from '../resolver/options';
import {
  outcomeOf,
  uncheckable,
  type Confirmation,
  type ProofCheck,
} from '../verifier/proof-check';
import { Judge } from '../verifier/signers/judge';
import type { SignerRecord } from '../verifier/signers/signer-record';
import { FOR_ASSERTING } from '../verifier/statement/judge-statement';
import { requireSigner } from '../verifier/statement/signed-by';
import { credentialIn, readStatement } from '../verifier/statement/statement';
import { Verification } from '../verifier/verification';

/** Microsoft Entra still writes it, with entries of today's form. */
const DRAFT_CONTEXT =
  'https://identity.foundation/.well-known/contexts/did-configuration-v0.0.jsonld';

const MAX_DOMAINS = 8;
const MAX_ENTRIES = 100;
/** A slow domain must not hold up the resolution for long. */
const TIMEOUT_MS = 5000;

export interface DomainCheck extends ProofCheck {
  /** The origin, if it did not answer. In a browser it may only need permission. */
  unreachable?: string;
}

/** `signer` is the DID as it was just resolved, and `document` its latest document. */
export async function checkLinkedDomains(
  document: DidDocument,
  signer: SignerRecord,
  network: Network,
): Promise<DomainCheck[]> {
  const domains = linkedDomainsOf(document);
  const exchange = new Exchange(network, TIMEOUT_MS);
  // A domain's file must not send the resolver on to other hosts.
  const judge = new Judge((did) =>
    did === document.id
      ? Promise.resolve(signer)
      : Promise.reject(uncheckable('The entry is signed by another DID too.')),
  );
  const checks = await Promise.all(
    domains
      .slice(0, MAX_DOMAINS)
      .map((domain) => checkDomain(domain, document.id, exchange, judge)),
  );
  if (domains.length <= MAX_DOMAINS) return checks;
  const subject = `${domains.length - MAX_DOMAINS} more`;
  const detail = `Only the first ${MAX_DOMAINS} domains are checked.`;
  return [...checks, { subject, outcome: 'unchecked', detail }];
}

async function checkDomain(
  domain: string,
  did: string,
  exchange: Exchange,
  judge: Judge,
): Promise<DomainCheck> {
  const origin = originNamedBy(domain);
  if (origin === undefined) {
    const detail = 'This is not an origin, such as https://example.com.';
    return { subject: quote(domain), outcome: 'invalid', detail };
  }
  const url = [origin, ...LINKAGE_PATH].join('/');
  let entries: JsonValue[];
  try {
    entries = entriesIn((await exchange.getIfPresent(url))?.body, url);
  } catch (error) {
    if (!(error instanceof LogbookError)) throw error;
    const check = await outcomeOf(origin, () => Promise.reject(error));
    return error.code === 'unreachable' ? { ...check, unreachable: origin } : check;
  }

  // Entries stand alone, so one that holds is enough, even beside an outdated one.
  const checks: ProofCheck[] = [];
  for (const entry of entries.slice(0, MAX_ENTRIES).filter((each) => isAbout(did, each))) {
    const check = await outcomeOf(origin, () => checkEntry(entry, did, origin, judge));
    if (check.outcome === 'verified') return check;
    checks.push(check);
  }
  if (entries.length > MAX_ENTRIES) {
    const detail = `Only the first ${MAX_ENTRIES} entries of ${url} are read, and none of them proves the link.`;
    return { subject: origin, outcome: 'unchecked', detail };
  }
  const detail = `${url} has no entry for this DID.`;
  const telling = checks.find(({ outcome }) => outcome === 'unchecked') ?? checks[0];
  return telling ?? { subject: origin, outcome: 'invalid', detail };
}

function entriesIn(file: Uint8Array | undefined, url: string): JsonValue[] {
  if (!file) throw invalid(`The domain does not confirm it: there is nothing at ${url}.`);
  const value = readJsonFile(file, 'configuration');
  const { '@context': context, linked_dids: entries } = isJsonObject(value) ? value : {};
  if (!Array.isArray(entries)) throw invalid(`${url} has no list of linked_dids.`);
  if (asList(context).some((each) => each === LINKAGE_CONTEXT || each === DRAFT_CONTEXT))
    return entries;
  if (context === undefined) throw invalid(`${url} has no @context.`);
  throw uncheckable(`${url} has the @context ${quote(context)}, which Logbook does not read.`);
}

function isAbout(did: string, entry: JsonValue): boolean {
  if (isString(entry)) return readJwtPart(entry.split('.', 2)[1] ?? '')?.iss === did;
  return isJsonObject(entry) && issuerOf(entry) === did;
}

async function checkEntry(
  entry: JsonValue,
  did: string,
  origin: string,
  judge: Judge,
): Promise<Confirmation> {
  const statement = readStatement(isString(entry) || isJsonObject(entry) ? entry : {});
  const credential = credentialIn(statement);
  requireLinkage(credential, did, origin);
  if (statement.token) requireSigner(did, statement.content.sub, "The entry's sub");
  const { keyId, warnings } = await new Verification(judge).outer(statement, FOR_ASSERTING);
  const [key, until] = [keyId.slice(did.length), credential.expirationDate];
  return {
    sentence: `The domain names this DID too, signed with ${key}${isString(until) ? `, until ${until}` : ''}.`,
    warnings,
  };
}

function requireLinkage(credential: JsonObject, did: string, origin: string): void {
  const { type, credentialSubject, issuanceDate, expirationDate } = credential;
  if (!asList(type).includes('VerifiableCredential') || !asList(type).includes(LINKAGE_CREDENTIAL))
    throw invalid(`The entry is not a ${LINKAGE_CREDENTIAL}.`);
  if (!isString(issuanceDate) || !isString(expirationDate))
    throw invalid('The entry needs an issuanceDate and an expirationDate.');
  const subject = isJsonObject(credentialSubject) ? credentialSubject : {};
  requireSigner(did, issuerOf(credential), "The entry's issuer");
  requireSigner(did, subject.id, "The entry's subject");
  if (!isString(subject.origin) || originNamedBy(subject.origin) !== origin) {
    throw new LogbookError('wrong_origin', notMeantFor('The entry', origin, subject.origin));
  }
}

function invalid(message: string): LogbookError {
  return new LogbookError('invalid_document', message);
}
