import { fromLongBase58, toBase64Url, type Bytes } from '../../crypto/encoding';
import { readJwtPart } from '../../crypto/jwt';
import { readCoded } from '../../crypto/multicodec';
import { keyOfCodedBytes } from '../../crypto/verifying-key';
import { canonicalJson } from '../../data/canonical-json';
import { LogbookError } from '../../data/error';
import { isString, type JsonObject } from '../../data/json';
import { keyOfDidKey } from '../../did/address/did-key';
import type { DidDocument } from '../../did/document/document';
import { addKey, emptyDocument } from '../../did/document/edits';
import { hasPrivateMember, isOfKnownType, readPublicJwk } from '../../did/document/key-spellings';
import { RELATIONSHIPS } from '../../did/document/relationships';
import type { Resolution } from '../resolution';

// In the multicodec table.
const JWK_JCS_PUB = 0xeb51;
const UNREAD_TYPES = new Map([
  [0xea, 'BLS12-381'],
  [0xeb, 'BLS12-381'],
  [0x1202, 'P-521'],
  [0x1203, 'Ed448'],
]);

export function resolveDidKey(did: string): Resolution {
  const publicKey = keyOfDidKey(did) ?? '';
  const bytes = fromLongBase58(publicKey.slice(1));
  const coded = bytes && readCoded(bytes);
  if (coded?.code === JWK_JCS_PUB) return resolveJwk(did, publicKey, coded.bytes);
  const unread = coded && UNREAD_TYPES.get(coded.code);
  if (unread)
    throw new LogbookError(
      'unsupported_feature',
      `Logbook does not read a did:key of the type ${unread}.`,
    );

  const type = bytes && keyOfCodedBytes(bytes)?.type;
  if (!type) throw new LogbookError('invalid_did', 'This did:key does not hold a public key.');
  const uses = RELATIONSHIPS.filter(
    (use) => type !== (use === 'keyAgreement' ? 'Ed25519' : 'X25519'),
  );
  const document = addKey(emptyDocument(did), { fragment: publicKey, publicKey }, uses);
  return { document, metadata: {}, warnings: [] };
}

function resolveJwk(did: string, fragment: string, bytes: Bytes): Resolution {
  const jwk = readJwtPart(toBase64Url(bytes));
  const document = documentOfJwk(did, fragment, jwk);
  const isCanonical = jwk && canonicalJson(jwk) === new TextDecoder().decode(bytes);
  const message = 'The JWK in this did:key is not in canonical form.';
  return {
    document,
    metadata: {},
    warnings: isCanonical ? [] : [{ code: 'key_spelling', message }],
  };
}

const CONTEXT = ['https://www.w3.org/ns/did/v1', 'https://w3id.org/security/suites/jws-2020/v1'];

export function resolveDidJwk(did: string): Resolution {
  const jwk = readJwtPart(did.slice('did:jwk:'.length));
  return { document: documentOfJwk(did, '0', jwk), metadata: {}, warnings: [] };
}

/** For a DID that is nothing but a JWK. */
export function documentOfJwk(
  did: string,
  fragment: string,
  jwk: JsonObject | undefined,
): DidDocument {
  if (!jwk || !isString(jwk.kty) || (isOfKnownType(jwk) && !readPublicJwk(jwk)))
    throw new LogbookError('invalid_did', 'This DID does not hold a well-formed JWK.');
  if (hasPrivateMember(jwk))
    throw new LogbookError(
      'invalid_did',
      'This DID holds a private key, so anyone can sign as it.',
    );

  const id = `${did}#${fragment}`;
  const signs = jwk.use !== 'enc' && jwk.crv !== 'X25519';
  const agrees = jwk.use !== 'sig' && jwk.crv !== 'Ed25519';
  const uses = RELATIONSHIPS.filter((use) => (use === 'keyAgreement' ? agrees : signs));
  return {
    '@context': [...CONTEXT],
    id: did,
    verificationMethod: [{ id, type: 'JsonWebKey2020', controller: did, publicKeyJwk: jwk }],
    ...Object.fromEntries(uses.map((use) => [use, [id]])),
  };
}
