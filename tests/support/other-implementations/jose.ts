// jose as a judge of tokens, with the key that a DID document lists.
import { base58 } from '@scure/base';
import { decodeProtectedHeader, importJWK, jwtVerify } from 'jose';

export async function joseVerify(token, didDocument, use = 'assertionMethod') {
  const { kid, alg } = decodeProtectedHeader(token);
  const isKey = (id) => id.split('#')[1] === kid.split('#')[1];
  const method =
    didDocument[use]?.some(isKey) && didDocument.verificationMethod.find(({ id }) => isKey(id));
  if (!method) throw new Error(`The document does not list ${kid} under ${use}.`);
  const jwk = method.publicKeyJwk ?? {
    kty: 'OKP',
    crv: 'Ed25519',
    x: Buffer.from(base58.decode(method.publicKeyMultibase.slice(1)).slice(2)).toString(
      'base64url',
    ),
  };
  return jwtVerify(token, await importJWK(jwk, alg));
}
