import { engine } from '#engine';
import { multihashOf } from '../../crypto/hash';
import { canonicalJson, quickCanonicalJson } from '../../data/canonical-json';
import { LogbookError } from '../../data/error';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../../data/json';
import { MAX_ENTRY_PROOFS } from '../../data/limits';
import { quote } from '../../data/printable';
import { isDidDocument, type DidDocument } from '../../did/document/document';
import { SCID_PLACEHOLDER } from '../../did/address/typed-address';

/** An entry without its proofs: what is hashed and signed. */
export type EntryBody = JsonObject & {
  versionId: string;
  versionTime: string;
  parameters: JsonObject;
  state: DidDocument;
};

export function readEntry(value: JsonValue): { body: EntryBody; proof: JsonValue | undefined } {
  if (!isJsonObject(value)) throw invalid('An entry must be a JSON object.');
  const { versionId, versionTime, parameters, state, proof, ...others } = value;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined)
    throw invalid(`It has a member ${quote(unknown)}, which does not belong in an entry.`);
  if (!isString(versionId)) throw invalid('versionId is missing or is not text.');
  if (!isString(versionTime)) throw invalid('versionTime is missing or is not text.');
  if (!isJsonObject(parameters)) throw invalid('parameters is missing or is not an object.');
  if (!isDidDocument(state)) throw invalid('state must be a DID document with an id.');
  return { body: { versionId, versionTime, parameters, state }, proof };
}

/** `predecessor` is the previous entry's versionId, or the SCID for the first entry. */
export function entryHashOf(body: JsonObject, predecessor: string): string {
  return multihashOf(canonicalJson({ ...body, versionId: predecessor }));
}

/**
 * An entry is hashed under its predecessor's id and signed under its own. In canonical order the
 * ids come last, so the bulk is hashed once for both.
 */
export function digestsOf(
  { parameters, state, versionId, versionTime }: EntryBody,
  predecessor: string,
): [chained: Uint8Array, signed: Uint8Array] {
  const endingUnder = (id: string): string =>
    `,${JSON.stringify({ versionId: id, versionTime }).slice(1)}`;
  const bulk = quickCanonicalJson({ parameters, state }).slice(0, -1);
  return engine.hashBoth(bulk, endingUnder(predecessor), endingUnder(versionId));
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

/** Each proof hashes the whole entry again. */
export function requireFewProofs(proofs: JsonValue | undefined): void {
  if (asList(proofs).length > MAX_ENTRY_PROOFS)
    throw new LogbookError('too_large', `It has more than ${MAX_ENTRY_PROOFS} proofs.`);
}
