// One signed thing, whatever its envelope: its signatures, its dates, and who must have signed it.
import { readDocumentProof, type DocumentProof } from '../../crypto/document-proof';
import { readToken, type Token } from '../../crypto/sd-jwt';
import { LogbookError, type Problem } from '../../data/error';
import {
  asList,
  isJsonObject,
  isString,
  without,
  type JsonObject,
  type JsonValue,
} from '../../data/json';
import { quote } from '../../data/printable';
import { holderOf, isCredential, isPresentation, issuerOf } from '../../credentials/credential';
import { tokenIn } from '../../credentials/forms';
import type { Judge } from '../signers/judge';
import { judgeKeyBinding } from './key-binding';
import type { Signature } from '../signature';
import { requireSigner, signatureOfJwt, signatureOfProof, type Roles } from './signed-by';
import { periodOfCredential } from '../validity';

/** Each proof may name another host to fetch from. */
export const MAX_PROOFS = 16;

export const FOR_ASSERTING: Roles = ['assertionMethod'];
export const FOR_PRESENTING: Roles = ['authentication', 'assertionMethod'];

/** Read, and not yet judged. */
export interface Statement {
  /** The document, or the token's payload. */
  content: JsonObject;
  token?: Token;
  /** The parts of the content that are credentials: itself, or a token's `vc`. */
  credentials: JsonObject[];
  /** Likewise: itself, or a token's `vp`. */
  presentations: JsonObject[];
}

export interface Judgement {
  /** That of a credential's issuer or a presentation's holder. Otherwise the last. */
  main: Signature;
  all: Signature[];
  /** Besides those of the signatures. */
  warnings: Problem[];
}

/** Takes a token, a token in an envelope, or a document with proofs. */
export function readStatement(secured: string | JsonObject): Statement {
  if (isString(secured)) return statementOfToken(readToken(secured));
  const enveloped = secured.proof === undefined ? tokenIn(secured) : undefined;
  if (enveloped !== undefined) {
    requireBareEnvelope(secured);
    return readStatement(enveloped);
  }
  return {
    content: secured,
    credentials: [secured].filter(isCredential),
    presentations: [secured].filter(isPresentation),
  };
}

/** The caller goes on to read the object that it passed, and only the token in that is signed. */
function requireBareEnvelope(envelope: JsonObject): void {
  const others = Object.keys(without(envelope, '@context', 'id', 'type'));
  if (others.length === 0 && asList(envelope.type).length === 1) return;
  const message = `The envelope has ${quote(others[0] ?? 'type')} beside its token, and nobody has signed that.`;
  throw new LogbookError('unsupported_feature', message);
}

export function statementOfToken(token: Token): Statement {
  const { payload, type = '' } = token;
  const isOwnCredential = isCredential(payload) || /^vc\+(?:ld\+)?(?:json\+)?jwt$/.test(type);
  const isOwnPresentation = isPresentation(payload) || type.startsWith('vp+');
  return {
    content: payload,
    token,
    credentials: [isOwnCredential ? payload : null, payload.vc].filter(isJsonObject),
    presentations: [isOwnPresentation ? payload : null, payload.vp].filter(isJsonObject),
  };
}

/** Who a token says has signed it. In VCDM 2.0 it needs no `iss`. */
function signerOfToken({ content, credentials, presentations }: Statement): string {
  const named = [content.iss, ...credentials.map(issuerOf), ...presentations.map(holderOf)];
  const signer = named.find((name) => name !== undefined);
  if (isString(signer)) return signer;
  throw new LogbookError('invalid_jwt', 'The JWT has no iss.');
}

/** It leaves out the status, and what a presentation holds. `Verification` adds those. */
export async function judgeStatement(
  statement: Statement,
  roles: Roles,
  judge: Judge,
): Promise<Judgement> {
  const warnings = statement.credentials.flatMap((credential) =>
    judge.requireCurrent('The credential', periodOfCredential(credential)),
  );
  const { token } = statement;
  const judgement = await (token
    ? judgeToken(statement, token, roles, judge)
    : judgeProofs(statement.content, roles, judge));
  return { ...judgement, warnings: [...warnings, ...judgement.warnings] };
}

async function judgeToken(
  statement: Statement,
  token: Token,
  roles: Roles,
  judge: Judge,
): Promise<Judgement> {
  const main = await signatureOfJwt(token, signerOfToken(statement), roles, judge);
  for (const credential of statement.credentials.filter((each) => 'issuer' in each))
    requireSigner(main.did, issuerOf(credential), "The credential's issuer");
  for (const presentation of statement.presentations.filter(namesHolder))
    requireSigner(main.did, holderOf(presentation), "The presentation's holder");

  const warnings = await judgeKeyBinding(token, judge);
  const { iss, vc, vp } = token.payload;
  if (iss === undefined && (vc ?? vp) !== undefined) {
    const message = 'The JWT has no iss, which VCDM 1.1 asks for.';
    return { main, all: [main], warnings: [...warnings, { code: 'token_spelling', message }] };
  }
  return { main, all: [main], warnings };
}

async function judgeProofs(document: JsonObject, roles: Roles, judge: Judge): Promise<Judgement> {
  const values = asList(document.proof);
  if (values.length > MAX_PROOFS)
    throw new LogbookError('too_large', `The document has more than ${MAX_PROOFS} proofs.`);

  const all: Signature[] = [];
  for (const proof of values.map(readDocumentProof))
    all.push(await signatureOfProof(signedPart(document, proof, values), proof, roles, judge));
  let main = all.at(-1);
  if (!main) throw new LogbookError('invalid_proof', 'The document has no proof.');
  if (isPresentation(document) && namesHolder(document))
    main = signatureBy(holderOf(document), all, "The presentation's holder");
  if (isCredential(document))
    main = signatureBy(issuerOf(document), all, "The credential's issuer");
  return { main, all, warnings: [] };
}

function namesHolder({ holder }: JsonObject): boolean {
  return holder !== undefined && holder !== null;
}

function signatureBy(party: string | undefined, all: Signature[], title: string): Signature {
  const signature = all.findLast(({ did }) => did === party);
  if (signature) return signature;
  throw new LogbookError('wrong_signer', `${title}, ${quote(party)}, has not signed it.`);
}

/** A proof in a chain also signs the earlier proofs that it names. */
function signedPart(document: JsonObject, proof: DocumentProof, all: JsonValue[]): JsonObject {
  const named = asList(proof.options.previousProof).map((id) => {
    const earlier = all.find((other) => isJsonObject(other) && other.id === id);
    if (earlier) return earlier;
    throw new LogbookError('invalid_proof', `The previous proof ${quote(id)} is missing.`);
  });
  // Each mention is another copy to hash, so a small proof could stand for gigabytes.
  if (new Set(named).size < named.length)
    throw new LogbookError('invalid_proof', 'The proof names a previous proof twice.');
  return named.length > 0 ? { ...document, proof: named } : without(document, 'proof');
}
