// For formats that take a key only as a JWK of the DID's own.
import { publicJwkOf } from '../../crypto/jwk';
import { decodePublicKey } from '../../crypto/multikey';
import { LogbookError } from '../../data/error';
import { asList, isJsonObject, without, type JsonObject } from '../../data/json';
import { quote } from '../../data/printable';
import { fragmentOf } from '../address/did-url';
import { idOf, KEY_LISTS, keysOf, type DidDocument, type DocumentKey } from './document';

/** The key alone, with no `kid` or other members. */
export function bareJwkOf({ id, publicKey, method }: DocumentKey): JsonObject {
  const decoded = decodePublicKey(publicKey ?? '');
  if (decoded) return publicJwkOf(decoded);
  if (isJsonObject(method.publicKeyJwk)) return without(method.publicKeyJwk, 'kid');
  throw new LogbookError(
    'invalid_document',
    `The key ${quote(`#${fragmentOf(id)}`)} cannot be written as a JWK.`,
  );
}

export function requireOwnKeysOnly(document: DidDocument): void {
  const own = new Set(
    keysOf(document).flatMap(({ id }) => (id.startsWith(`${document.id}#`) ? id : [])),
  );
  const foreign = KEY_LISTS.flatMap((list) => asList(document[list])).find(
    (item) => !own.has(idOf(document, item) ?? ''),
  );
  if (foreign !== undefined) {
    throw new LogbookError(
      'invalid_document',
      `This format lists only the DID's own keys, not ${quote(idOf(document, foreign) ?? foreign)}.`,
    );
  }
}
