// A credential that is secured as a JWT travels inside JSON in an envelope (VCDM 2.0, section 4.13).
import { readJwtPart } from '../crypto/jwt';
import { readToken } from '../crypto/sd-jwt';
import { LogbookError, unlessRefused } from '../data/error';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../data/json';
import { trimmedText } from '../data/text-file';
import { CREDENTIALS_CONTEXT, isCredential, isPresentation, subjectsOf } from './credential';
import { readJsonFile } from '../did/file-kinds';

const ENVELOPE_TYPES: JsonValue[] = [
  'EnvelopedVerifiableCredential',
  'EnvelopedVerifiablePresentation',
];
/** Gaia-X's tools write a semicolon where a data URL has a comma. */
const DATA_URL = /^data:application\/(?:[\w+]+\+)?(?:sd-)?jwt[,;]/;

export function isTokenText(text: string): boolean {
  return /^[\w-]+\.[\w-]+\.[\w-]*(?:~[\w.~-]*)?$/.test(text);
}

export function envelopeOf(token: string): JsonObject {
  return {
    '@context': CREDENTIALS_CONTEXT,
    type: 'EnvelopedVerifiableCredential',
    id: `data:application/${token.includes('~') ? 'vc+sd-jwt' : 'vc+jwt'},${token}`,
  };
}

export function tokenIn(envelope: JsonObject): string | undefined {
  const { id, type } = envelope;
  if (!asList(type).some((name) => ENVELOPE_TYPES.includes(name))) return undefined;
  // Claims beside the token are not signed, and must not pass for the token's own.
  if (isCredential(envelope) || isPresentation(envelope) || 'credentialSubject' in envelope)
    return undefined;
  return isString(id) && DATA_URL.test(id) ? id.replace(DATA_URL, '') : undefined;
}

/** What a credential says, in the data model's words. Nothing is verified here. */
export function claimsOf(credential: JsonObject): JsonObject {
  const token = tokenIn(credential);
  if (token === undefined) return credential;
  const payload =
    unlessRefused(() => readToken(token).payload) ?? readJwtPart(token.split('.', 2)[1] ?? '');
  if (!payload) return credential;
  // VCDM 1.1 and SD-JWT VC have the issuer and the subject's id among the token's own claims.
  const { iss, sub, vc, vct } = payload;
  const own = isString(vct) ? { type: ['VerifiableCredential', vct], ...payload } : payload;
  const claims = isJsonObject(vc) ? vc : own;
  const subject = isJsonObject(claims.credentialSubject) ? claims.credentialSubject : {};
  const lacksSubject = subjectsOf(claims).length === 0;
  return {
    ...claims,
    ...(iss && { issuer: iss }),
    ...(sub && lacksSubject && { credentialSubject: { ...subject, id: sub } }),
  };
}

export function kindOfCredential(credential: JsonObject): string {
  const types = asList(claimsOf(credential).type).filter(isString);
  return (
    types.filter((type) => type !== 'VerifiableCredential').join(', ') || 'VerifiableCredential'
  );
}

/** Takes a credential with its proof, or one as a JWT. */
export function readCredentialFile(file: string): JsonObject {
  const text = trimmedText(file);
  const value = isTokenText(text) ? envelopeOf(text) : readJsonFile(text, 'credential');
  if (!isJsonObject(value) || !isCredential(claimsOf(value))) {
    throw new LogbookError(
      'wrong_file',
      'This is not a verifiable credential, as JSON or as a JWT. Use the file that its issuer gave you.',
    );
  }
  if (tokenIn(value)?.endsWith('.') ?? asList(value.proof).length === 0) {
    throw new LogbookError(
      'invalid_proof',
      'This credential has no proof. Ask its issuer for the signed form.',
    );
  }
  return value;
}
