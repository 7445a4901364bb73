import { multihashOf } from '../../crypto/hash';
import { canonicalJson } from '../../data/canonical-json';
import { LogbookError } from '../../data/error';
import { isJsonObject, isString, type JsonObject, type JsonValue } from '../../data/json';
import { quote } from '../../data/printable';
import { isDidDocument, type DidDocument } from '../../did/document';
import { SCID_PLACEHOLDER } from '../../did/typed-address';

/** An entry without its proofs: what is hashed and signed. */
export type EntryBody = JsonObject & {
  versionId: string;
  versionTime: string;
  parameters: JsonObject;
  state: DidDocument;
};

export function readEntry(value: JsonValue): { body: EntryBody; proofs: JsonValue[] } {
  if (!isJsonObject(value)) throw invalid('An entry must be a JSON object.');
  const { versionId, versionTime, parameters, state, proof, ...others } = value;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw invalid(`An entry has no member named ${quote(unknown)}.`);
  if (!isString(versionId)) throw invalid('versionId is missing or is not a string.');
  if (!isString(versionTime)) throw invalid('versionTime is missing or is not a string.');
  if (!isJsonObject(parameters)) throw invalid('parameters is missing or is not an object.');
  if (!isDidDocument(state)) throw invalid('state must be a DID document with an id.');
  if (!Array.isArray(proof) || proof.length === 0) {
    throw new LogbookError('invalid_proof', 'proof must be a list of one or more proofs.');
  }
  return { body: { versionId, versionTime, parameters, state }, proofs: proof };
}

/** `predecessor` is the previous entry's versionId, or the SCID for the first entry. */
export function entryHashOf(body: JsonObject, predecessor: string): string {
  return multihashOf(canonicalJson({ ...body, versionId: predecessor }));
}

/** The SCID that a published first entry certifies, given the one that it claims. */
export function scidOf(first: EntryBody, claimed: string): string {
  const text = canonicalJson({ ...first, versionId: SCID_PLACEHOLDER });
  return multihashOf(text.replaceAll(claimed, SCID_PLACEHOLDER));
}

export function keyHashOf(publicKey: string): string {
  return multihashOf(publicKey);
}

function invalid(message: string): LogbookError {
  return new LogbookError('invalid_entry', message);
}
