// A credential that is secured as a JWT travels inside JSON in an envelope (VCDM 2.0, section 4.13).
import { readJwtPart } from '../crypto/jwt';
import { LogbookError } from '../data/error';
import { asList, isJsonObject, isString, type JsonObject } from '../data/json';
import { trimmedText } from '../data/text-file';
import { CREDENTIALS_CONTEXT, isCredential } from './credential';
import { readJsonFile } from './json-file';

const MEDIA_TYPE = 'data:application/vc+jwt,';

export function envelopeOf(token: string): JsonObject {
  return {
    '@context': CREDENTIALS_CONTEXT,
    type: 'EnvelopedVerifiableCredential',
    id: MEDIA_TYPE + token,
  };
}

export function tokenIn({ id, type }: JsonObject): string | undefined {
  const isEnvelope = asList(type).includes('EnvelopedVerifiableCredential');
  return isEnvelope && isString(id) && id.startsWith(MEDIA_TYPE)
    ? id.slice(MEDIA_TYPE.length)
    : undefined;
}

/** What a credential says, whether or not it is in an envelope. Nothing is verified here. */
export function claimsOf(credential: JsonObject): JsonObject {
  const payload = readJwtPart(tokenIn(credential)?.split('.')[1] ?? '');
  if (!payload || !isJsonObject(payload.vc)) return payload ?? credential;
  // VCDM 1.1 moves the issuer and the subject's id out into the token's own claims.
  const { iss, sub, vc } = payload;
  const subject = isJsonObject(vc.credentialSubject) ? vc.credentialSubject : {};
  return {
    ...vc,
    ...(iss && { issuer: iss }),
    ...(sub && { credentialSubject: { ...subject, id: sub } }),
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
  const value = /^[\w-]+\.[\w-]+\.[\w-]+$/.test(text)
    ? envelopeOf(text)
    : readJsonFile(text, 'credential');
  if (!isJsonObject(value) || !isCredential(claimsOf(value))) {
    throw new LogbookError(
      'wrong_file',
      'This is not a verifiable credential, as JSON or as a JWT.',
    );
  }
  if (tokenIn(value) === undefined && asList(value.proof).length === 0) {
    throw new LogbookError(
      'invalid_proof',
      'This credential has no proof. Ask its issuer for the signed form.',
    );
  }
  return value;
}
