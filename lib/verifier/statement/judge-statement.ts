// One signed thing, whatever its envelope: its signatures, its dates, and who must have signed it.
import { idIn, isCredential, issuerOf } from '../../credentials/credential';
import { readDocumentProof, type DocumentProof } from '../../crypto/document-proof';
import type { Token } from '../../crypto/sd-jwt';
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
import { uncheckable } from '../proof-check';
import type { Signature } from '../signature';
import type { Judge } from '../signers/judge';
import { periodOfClaims, periodOfDocument } from '../validity';
import { judgeKeyBinding } from './key-binding';
import { signatureOfJwt, signatureOfProof, type Roles } from './signed-by';
import type { Statement } from './statement';

/** Each proof may name another host to fetch from. */
export const MAX_PROOFS = 16;

export const FOR_ASSERTING: Roles = ['assertionMethod'];
export const FOR_PRESENTING: Roles = ['authentication', 'assertionMethod'];

const NO_ISS: Problem = {
  code: 'token_spelling',
  message: 'The JWT has no iss, so its signer was read from its other members or its kid.',
};

export interface Judgement {
  /** That of a credential's issuer or a presentation's holder. Otherwise the last. */
  main: Signature;
  all: Signature[];
  /** Besides those of the signatures. */
  warnings: Problem[];
}

/** Someone whom a statement names as its source. */
interface Party {
  title: string;
  did: string | undefined;
}

/**
 * It leaves out the status, and what a presentation holds. `Verification` adds those. `enclosing` is
 * for a statement with no proof of its own: the signature over what it came in.
 */
export async function judgeStatement(
  statement: Statement,
  roles: Roles,
  judge: Judge,
  enclosing?: Signature,
): Promise<Judgement> {
  const { kind, content, token, parts } = statement;
  const subject = kind === 'other' ? 'document' : kind;
  const warnings = parts.flatMap((part) =>
    judge.requireCurrent(`The ${subject}`, periodOfDocument(part, { isPlain: kind === 'other' })),
  );
  for (const part of kind === 'other' ? [] : parts.filter((each) => each !== token?.payload))
    judge.requireCurrent(`The ${subject}`, periodOfClaims(part));
  const parties = partiesOf(statement, subject);
  const all = enclosing
    ? [enclosing]
    : token
      ? [await signatureOfJwt(token, signerOfToken(token, parties), roles, judge)]
      : await signaturesOfProofs(content, roles, judge);
  const [main = all.at(-1)] = parties.map((party) => signatureBy(party, all));
  if (!main) throw new LogbookError('invalid_proof', 'The document has no proof.');
  if (token) warnings.push(...(await judgeKeyBinding(token, judge)));
  // A Token Status List needs no `iss`, nor does a token of VCDM 2.0 that names its issuer or holder.
  const needsIss = !('status_list' in content) && (parts.length > 1 || parties.length === 0);
  if (token && needsIss && content.iss === undefined) warnings.push(NO_ISS);
  return { main, all, warnings };
}

/** All of them must have signed. The first is the one that a result names. */
function partiesOf({ kind, content, token, parts }: Statement, subject: string): Party[] {
  const named = (member: string, holders: JsonObject[]): Party[] =>
    holders
      .flatMap((holder) => asList(holder[member] ?? []))
      // did-jwt-vc moves an issuer's id into `iss`, and leaves its other members.
      .filter((value) => !(token && 'iss' in content && isJsonObject(value) && !('id' in value)))
      .map((value) => ({ title: `The ${subject}'s ${member}`, did: idIn(value) }));
  // In a plain document, an issuer may be a firm's name, which is nothing to check.
  const issuers = [
    ...named('issuer', parts),
    ...named('iss', token ? [...parts, token.header] : parts),
  ].filter(({ did = '' }) => kind !== 'other' || /^[a-z]+:\S/i.test(did.trim()));
  const lacksIssuer = !token && isCredential(content) && issuerOf(content) === undefined;
  return [
    ...(kind === 'presentation' ? named('holder', parts) : []),
    ...(lacksIssuer ? [{ title: "The credential's issuer", did: undefined }] : []),
    ...issuers,
  ];
}

function signerOfToken({ payload, header, keyId }: Token, [party]: Party[]): string {
  const signer = payload.iss ?? party?.did ?? /^did:[^/?#]+/.exec(keyId)?.[0];
  if (isString(signer)) return signer;
  if (signer === undefined && ['x5c', 'x5u', 'jwk', 'jku'].some((member) => member in header))
    throw uncheckable(
      'Logbook checks only what a DID has signed, and the JWT names a certificate or a bare key.',
    );
  throw new LogbookError('invalid_jwt', 'The JWT has no iss.');
}

async function signaturesOfProofs(
  document: JsonObject,
  roles: Roles,
  judge: Judge,
): Promise<Signature[]> {
  const values = asList(document.proof);
  if (values.length === 0) throw new LogbookError('invalid_proof', 'The document has no proof.');
  if (values.length > MAX_PROOFS)
    throw new LogbookError('too_large', `The document has more than ${MAX_PROOFS} proofs.`);
  const all: Signature[] = [];
  for (const proof of values.map(readDocumentProof))
    all.push(await signatureOfProof(signedPart(document, proof, values), proof, roles, judge));
  return all;
}

function signatureBy({ title, did }: Party, all: Signature[]): Signature {
  const signature = all.findLast((each) => each.did === did);
  if (signature) return signature;
  throw new LogbookError(
    'wrong_signer',
    did === undefined
      ? `${title} is missing, or has no id.`
      : `${title}, ${quote(did)}, has not signed it.`,
  );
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
