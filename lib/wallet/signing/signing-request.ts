import { isCredential } from '../../credentials/credential';
import type { SignIn } from '../../credentials/sign-in';
import { LogbookError } from '../../data/error';
import { asList, isJsonObject, objectsWithin, type JsonObject } from '../../data/json';

interface ContentRequest {
  content: JsonObject;
  /** The site that asks, if one does. */
  origin?: string;
  /** Signs as the DID's did:web twin. */
  asTwin?: boolean;
  /** The content is a credential, and the signer becomes its issuer. */
  issues?: boolean;
  /** The proof is `eddsa-rdfc-2022`, and not `eddsa-jcs-2022`. */
  usesRdf?: boolean;
  /** The token answers a registry's nonce. */
  provesPossession?: boolean;
}

/** Something that a DID's key is asked to sign. */
export type SigningRequest =
  | { method: 'signIn'; origin: string; challenge: string; formats: SignIn['format'][] }
  | (ContentRequest & { method: 'signDocument' })
  | (ContentRequest & { method: 'signJwt' });

/** The members that the wallet sets in the content when `did` signs it. */
export function filledFor(request: SigningRequest, did: string): JsonObject {
  if (request.method === 'signIn') return {};
  const { issuer } = request.content;
  return {
    ...(request.issues && { issuer: isJsonObject(issuer) ? { ...issuer, id: did } : did }),
    ...(request.method === 'signJwt' && { iss: did }),
  };
}

export function requireSignableDocument({ proof }: JsonObject): void {
  if (!asList(proof).every(isJsonObject))
    throw new LogbookError(
      'invalid_request',
      "The document's proof member holds something other than proofs. Remove that.",
    );
}

/** Whoever chose a digest could later attach the claim that it stands for, which the user never saw. */
export function requireNoHiddenClaims(payload: JsonObject): void {
  if ([...objectsWithin(payload)].some((object) => '_sd' in object || '...' in object))
    throw new LogbookError(
      'invalid_request',
      'The token has "_sd" or "...", which stand for hidden claims. Logbook signs only what it can show.',
    );
}

/** VC-JOSE: the payload is the credential itself. */
export function requireCredentialPayload(payload: JsonObject): void {
  if (!isCredential(payload))
    throw new LogbookError(
      'invalid_request',
      'A vc+jwt must be a credential. Add VerifiableCredential to its type.',
    );
  if ('vc' in payload || 'vp' in payload)
    throw new LogbookError(
      'invalid_request',
      'A vc+jwt is the credential itself, and has no "vc" or "vp" claim. Sign what is inside that claim.',
    );
}
