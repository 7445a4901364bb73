// In did:webnext:1 and did:tdw:1, the document's own authentication keys sign its next version.
import { sameJson } from '../../data/canonical-json';
import { LogbookError } from '../../data/error';
import { asList, isString, type JsonObject } from '../../data/json';
import { quote } from '../../data/printable';
import { absoluteId } from '../../did/address/did-url';
import { keysOf, type DidDocument } from '../../did/document/document';
import { addKey, removeKey } from '../../did/document/edits';
import type { Signing } from '../../did/method/method';
import type { Control, DidState, Version } from '../../did/log/version';
import { createEarlyProof, readEarlyProofs } from '../webvh/early-proofs';
import type { ArrayFormat } from './check-array-entry';

/** Those of the DID's controllers, or of the DID itself if it names none. */
export function authorizedKeysOf(document: DidDocument): { id: string; publicKey: string }[] {
  const named = asList(document.controller).filter(isString);
  const controllers = named.length > 0 ? named : [document.id];
  const listed = asList(document.authentication).length > 0;
  return keysOf(document).flatMap(({ id, publicKey, relationships }) => {
    const isAuthorized =
      controllers.some((did) => id.startsWith(`${did}#`)) &&
      (!listed || relationships.includes('authentication'));
    return isAuthorized && publicKey !== undefined ? [{ id, publicKey }] : [];
  });
}

export const readDocumentKeyProofs: ArrayFormat['readProofs'] = (value, { document }, warn) =>
  readEarlyProofs(value, warn).map((proof) => {
    const key = authorizedKeysOf(document).find(
      ({ id }) => id === absoluteId(document.id, proof.verificationMethod),
    );
    if (key) return { proof, publicKey: key.publicKey };
    throw new LogbookError(
      'unauthorized_key',
      `It is signed by ${quote(proof.verificationMethod)}, which is not an authentication key of the document in force.`,
    );
  });

export function signDocumentOf(
  document: DidDocument,
  governing: DidDocument,
  challenge: string,
  signing: Signing,
): JsonObject {
  const key = authorizedKeysOf(governing).find(
    ({ publicKey }) => publicKey === signing.signer.publicKey,
  );
  // The only tools that ever read these formats reverse the hashes.
  return createEarlyProof(
    document,
    { verificationMethod: key?.id ?? '', challenge },
    signing,
    'reversed',
  );
}

/** The state's document, with the authentication keys that its `updateKeys` call for. */
export function withUpdateKeys(
  { document, control }: DidState,
  head: Version | undefined,
  fragmentFor: (publicKey: string) => string,
): DidDocument {
  const present =
    asList(document.authentication).length > 0 || head ? authorizedKeysOf(document) : [];
  const lists = ({ updateKeys }: Control): boolean =>
    sameJson(present.map(({ publicKey }) => publicKey).sort(), updateKeys.toSorted());
  if (head && !lists(head.control) && !lists(control)) {
    throw new LogbookError(
      'invalid_change',
      `In ${head.format}, the keys for signing in are the update keys. Change them under Manage.`,
    );
  }
  const added = control.updateKeys.filter(
    (key) => !present.some(({ publicKey }) => publicKey === key),
  );
  const gone = present.filter(({ publicKey }) => !control.updateKeys.includes(publicKey));
  const extended = added.reduce(
    (edited, publicKey) =>
      addKey(edited, { fragment: fragmentFor(publicKey), publicKey }, ['authentication']),
    document,
  );
  return gone.reduce((edited, { id }) => removeKey(edited, id), extended);
}
