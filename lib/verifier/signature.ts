import type { VerifyingKey } from '../crypto/verifying-key';
import type { Problem } from '../data/error';
import type { JsonObject } from '../data/json';
import type { Relationship } from '../did/document/relationships';

export interface Signed {
  did: string;
  /** Absolute, and without any version that the signature names in it. */
  keyId: string;
  /** The version by which the key was judged. A DID without a history has none. */
  versionId?: string;
  warnings: Problem[];
  /** The name that `did` has now, if it has moved. */
  movedTo?: string;
  /** What a presentation holds, at any depth. Absent if it holds nothing. */
  credentials?: Checked[];
}

/** A credential whose signature, dates and status have been judged. */
export interface Checked {
  /** Who was proven to have signed it. */
  issuer: string;
  /** The document, or the token's payload with its disclosed claims. */
  content: JsonObject;
  /** The payload of an SD-JWT's key binding JWT. Outside a sign-in, compare its `aud` and `nonce` yourself. */
  keyBinding?: JsonObject;
}

/** A signature that holds at the time that was asked about. */
export interface Signature extends Signed {
  /** In words, if the key has lost its role since that time. Otherwise the key is current. */
  ended?: string;
}

/** A signature that is still to be checked, whatever its envelope. */
export interface UncheckedSignature {
  /** Absolute, as the signer wrote it. With no fragment, any key of the DID that has the role. */
  keyId: string;
  role: Relationship;
  isSignedBy(key: VerifyingKey): Promise<boolean>;
}

export function withWarnings(signature: Signature, warnings: Problem[] = []): Signature {
  return { ...signature, warnings: [...signature.warnings, ...warnings] };
}

/** The first signature speaks for all, and all their warnings stand. */
export function signedOf(
  { did, keyId, versionId, movedTo, warnings, credentials }: Signature,
  all: Signed[] = [],
): Signed {
  const every = [...warnings, ...all.flatMap((other) => other.warnings)];
  return {
    did,
    keyId,
    ...(versionId !== undefined && { versionId }),
    ...(movedTo !== undefined && { movedTo }),
    warnings: [...new Map(every.map((warning) => [warning.message, warning])).values()],
    ...(credentials && { credentials }),
  };
}
