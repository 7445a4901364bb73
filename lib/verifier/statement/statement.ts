// What a signed thing is. It is decided here, once, from what was signed.
import { isCredential, isPresentation } from '../../credentials/credential';
import { tokenIn } from '../../credentials/forms';
import { readToken, type Token } from '../../crypto/sd-jwt';
import { LogbookError } from '../../data/error';
import {
  asList,
  isJsonObject,
  isString,
  without,
  type JsonObject,
  type JsonValue,
} from '../../data/json';
import { quote } from '../../data/printable';

export type Kind = 'credential' | 'presentation' | 'other';

/** Read, and not yet judged. */
export interface Statement {
  kind: Kind;
  /** The document, or the token's payload. */
  content: JsonObject;
  token?: Token;
  /** Wherever it can name an issuer, a period or a status: the content, and a token's `vc` or `vp`. */
  parts: JsonObject[];
}

/** Takes a token, a token in an envelope, or a document with proofs. */
export function readStatement(secured: string | JsonObject): Statement {
  if (isString(secured)) return statementOfToken(readToken(secured));
  const enveloped =
    secured.proof === undefined ? tokenIn(without(secured, 'credentialSubject')) : undefined;
  if (enveloped === undefined)
    return { kind: onlyKindOf(kindsClaimedBy(secured)), content: secured, parts: [secured] };
  requireBareEnvelope(secured);
  return readStatement(enveloped);
}

export function statementOfToken(token: Token): Statement {
  const { payload, type = '' } = token;
  const parts = [payload, payload.vc, payload.vp].filter(isJsonObject);
  const claimed = parts.flatMap(kindsClaimedBy);
  if (isJsonObject(payload.vp) || type.startsWith('vp+')) claimed.push('presentation');
  if (isJsonObject(payload.vc) || 'vct' in payload || /^vc\+(?:ld\+)?(?:json\+)?jwt$/.test(type))
    claimed.push('credential');
  // Its holder may have withheld every member that says what it is.
  if (claimed.length === 0 && /^[dv]c\+/.test(type)) claimed.push('credential');
  return { kind: onlyKindOf(claimed), content: payload, token, parts };
}

/** A credential in the data model's words, which in a VCDM 1.1 token are under `vc`. */
export function credentialIn({ kind, parts }: Statement): JsonObject {
  return (kind === 'credential' && parts.at(-1)) || {};
}

export function heldIn({ kind, parts }: Statement): JsonValue[] {
  if (kind !== 'presentation') return [];
  return parts.flatMap(({ verifiableCredential }) => asList(verifiableCredential));
}

function kindsClaimedBy(part: JsonObject): Kind[] {
  const kinds: Kind[] = isPresentation(part) ? ['presentation'] : [];
  return isCredential(part) || 'credentialSubject' in part ? [...kinds, 'credential'] : kinds;
}

/** The two kinds need different keys, and a reader could take such a thing for either. */
function onlyKindOf([kind = 'other', ...others]: Kind[]): Kind {
  if (others.every((other) => other === kind)) return kind;
  throw new LogbookError(
    'invalid_document',
    'It claims to be both a credential and a presentation.',
  );
}

/** The caller goes on to read the object that it passed, and only the token in that is signed. */
function requireBareEnvelope(envelope: JsonObject): void {
  const others = Object.keys(without(envelope, '@context', 'id', 'type'));
  if (others.length === 0 && asList(envelope.type).length === 1) return;
  const message = `The envelope has ${quote(others[0] ?? 'type')} beside its token, and nobody has signed that.`;
  throw new LogbookError('unsupported_feature', message);
}
