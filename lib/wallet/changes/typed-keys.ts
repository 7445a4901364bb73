// A key is held to the same rules whether it comes from the form or from the JSON editor.
import { fromMultibase } from '../../crypto/encoding';
import { readCoded } from '../../crypto/multicodec';
import { keyTypeOf } from '../../crypto/multikey';
import { codedError, LogbookError } from '../../data/error';
import { isJsonObject, isString, type JsonObject } from '../../data/json';
import { listed, quote } from '../../data/printable';
import { fragmentOf } from '../../did/address/did-url';
import { keysOf, type DidDocument } from '../../did/document/document';
import { holdableKeyIn, keyTypeNamed } from '../../did/document/key-spellings';
import { privatePartsIn } from '../../did/document/private-parts';
import type { DidMethod } from '../../did/method/method';
import { readPublicKey } from './typed-values';

/** Multicodecs of BLS12-381, P-384, P-521, Ed448 and RSA. */
const OTHER_CODECS = [0xea, 0xeb, 0x1201, 0x1202, 0x1203, 0x1205];
const OTHER_CURVES = /^(P-384|P-521|Ed448|X448|BLS12.*)$/i;

export function readOutsideKey(
  typed: string,
  { capabilities: { keyTypes }, format }: DidMethod,
): string {
  const publicKey = readPublicKey(typed);
  if (keyTypes.some((type) => type === keyTypeOf(publicKey))) return publicKey;
  throw new LogbookError(
    'invalid_change',
    `A ${format} document takes only ${listed([...keyTypes])} keys. Use such a key.`,
  );
}

/** The keys that `previous` has already are let through, as its other faults are. */
export function requireSoundTypedKeys(
  document: DidDocument,
  previous: DidDocument,
  format: DidMethod,
): void {
  const inherited = new Set(keysOf(previous).map(({ method }) => materialOf(method)));
  for (const { id, method, publicKey } of keysOf(document)) {
    // A private part has a refusal of its own.
    if (inherited.has(materialOf(method)) || privatePartsIn(method).length > 0) continue;
    try {
      for (const typed of spellingsToCheck(method, publicKey)) readOutsideKey(typed, format);
    } catch (error) {
      const { code, message } = codedError(error);
      throw new LogbookError(code, `The key ${quote(`#${fragmentOf(id)}`)}: ${message}`);
    }
  }
}

function materialOf(method: JsonObject): string {
  return JSON.stringify(Object.entries(method).filter(([name]) => name.startsWith('publicKey')));
}

/** The editor is the only way to list a kind of key that Logbook does not make, so those pass. */
function* spellingsToCheck(method: JsonObject, publicKey: string | undefined): Generator<string> {
  const { publicKeyMultibase: multikey, publicKeyJwk: jwk } = method;
  if (publicKey !== undefined) yield publicKey;
  if (keyTypeNamed(method.type) && ('publicKeyBase58' in method || 'publicKeyHex' in method))
    yield holdableKeyIn(method) ?? '';
  if (multikey !== undefined && (publicKey === undefined || jwk !== undefined)) {
    const bytes = isString(multikey) ? fromMultibase(multikey) : undefined;
    const isOtherKind = OTHER_CODECS.includes((bytes && readCoded(bytes)?.code) ?? 0);
    // The form forgives a did:key or a stray space, which a document cannot hold.
    if (!isOtherKind) yield bytes && isString(multikey) ? multikey : '';
  }
  if (jwk !== undefined && (publicKey === undefined || multikey !== undefined)) {
    const isOtherKind =
      isJsonObject(jwk) && (jwk.kty === 'RSA' || (isString(jwk.crv) && OTHER_CURVES.test(jwk.crv)));
    if (!isOtherKind) yield JSON.stringify(jwk);
  }
}
