// A document holds its own hash in several slots, and is hashed with a placeholder in each.
import { canonicalJson } from '../../data/canonical-json';
import { isJsonObject, isString, without, type JsonObject, type JsonValue } from '../../data/json';
import { hasherOf, type Hasher } from './multiformats';

export function withSlots(document: JsonObject, hash: string): JsonObject {
  const isRoot = document.prevDIDDocumentSelfHash === undefined;
  const inDid = (text: JsonValue): JsonValue =>
    isRoot && isString(text) ? text.replace(/^([^?#]*:)[^:?#]*/, `$1${hash}`) : text;
  const inKeyId = (text: JsonValue): JsonValue => {
    const id = inDid(text);
    return isString(id) ? id.replace(/([?&]selfHash=)[^&#]*/, `$1${hash}`) : id;
  };
  const inMethod = (method: JsonValue): JsonValue =>
    rewritten(method, {
      id: inKeyId,
      controller: inDid,
      publicKeyJwk: (jwk) => rewritten(jwk, { kid: inKeyId }),
    });
  const { id = null, verificationMethod } = document;
  return {
    ...document,
    id: inDid(id),
    selfHash: hash,
    ...(Array.isArray(verificationMethod) && {
      verificationMethod: verificationMethod.map(inMethod),
    }),
  };
}

export function selfHashOf(document: JsonObject, hasher: Hasher): string {
  return hasher.hash(canonicalJson(withSlots(document, hasher.placeholder)));
}

/** What every proof signs. */
export function signingPayloadOf(document: JsonObject): string {
  return canonicalJson(
    withSlots(without(document, 'proofs'), hasherOf(document.selfHash).placeholder),
  );
}

/** The finished line. Proofs come first, since the hash covers them. */
export function sealed(document: JsonObject, proofs: JsonValue[]): string {
  const complete = proofs.length > 0 ? { ...document, proofs } : document;
  return canonicalJson(withSlots(complete, selfHashOf(complete, hasherOf(document.selfHash))));
}

function rewritten(
  value: JsonValue,
  rewrites: Record<string, (member: JsonValue) => JsonValue>,
): JsonValue {
  if (!isJsonObject(value)) return value;
  const result = { ...value };
  for (const [name, rewrite] of Object.entries(rewrites)) {
    if (value[name] !== undefined) result[name] = rewrite(value[name]);
  }
  return result;
}
