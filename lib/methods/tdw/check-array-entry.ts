// did:webnext:1, did:tdw:1 and did:tdw 0.3 write an entry as an array, and sign only the resulting
// document. The proof's challenge is what binds the time and the parameters.
import { LogbookError } from '../../data/error';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../../data/json';
import { applyJsonPatch, jsonPatchBetween } from '../../data/json-patch';
import { quote } from '../../data/printable';
import { requireDocumentSize } from '../../did/document/checks';
import { isDidDocument, type DidDocument } from '../../did/document/document';
import { expandedBytesAfter, type Deviation, type EntryCheck } from '../../did/log/chain';
import type { LogEntry } from '../../did/log/log-file';
import type { Format, Version } from '../../did/log/version';
import type { DidMethod } from '../../did/method/method';
import type { Settings } from '../webvh/early-parameters';
import { verifyEitherOrder } from '../webvh/early-proofs';
import { requireFewProofs } from '../webvh/entry';
import type { KeyProof } from '../webvh/key-proof';
import { readFlag } from '../webvh/parameters';
import type { Step } from '../webvh/rules';

export interface ArrayEntry {
  /** The entry's hash, with its number in front in 0.3. */
  head: string;
  /** The items after the first, without the proofs. */
  hashed: JsonValue[];
  time: string;
  parameters: JsonObject;
  document: DidDocument;
}

export type ArrayStep = Step & { entry: ArrayEntry };

/** What sets one of these formats apart. */
export interface ArrayFormat {
  format: Format;
  /** Whether the version's number is an item of its own. */
  hasNumberItem: boolean;
  scidOf(entry: ArrayEntry, previous: Version | undefined): string;
  settingsAfter(previous: Version | undefined, entry: ArrayEntry): Settings;
  /** `governing` is the version whose keys may sign. */
  readProofs(value: JsonValue | undefined, governing: Version, warn: Step['warn']): KeyProof[];
  rules: ((step: ArrayStep) => void)[];
}

export function arrayEntryCheck(row: ArrayFormat): (now: number) => EntryCheck {
  return (now) =>
    ({ value }, previous) => {
      const length = row.hasNumberItem ? 6 : 5;
      if (!Array.isArray(value) || value.length !== length)
        throw new LogbookError('invalid_entry', `An entry must be an array of ${length} items.`);
      const entry = readArrayEntry(value, previous);
      const version = versionOf(row, entry, previous);
      const warnings: Deviation[] = [];
      const warn = (code: string, message: string): void => void warnings.push({ code, message });
      requireFewProofs(value.at(-1));
      const proofs = row.readProofs(value.at(-1), previous ?? version, warn);

      const step = {
        entry,
        parameters: entry.parameters,
        signers: proofs.map(({ publicKey }) => publicKey),
        previous,
        version,
        now,
        warn,
      };
      for (const rule of [methodStaysTheSame, ...row.rules]) rule(step);
      if (proofs.some(({ proof }) => proof.options.challenge !== entry.head)) {
        throw new LogbookError(
          'invalid_proof',
          "The proof's challenge must be the entry's own hash.",
        );
      }
      return {
        version,
        warnings,
        signatures: proofs.map(({ proof, publicKey }) =>
          verifyEitherOrder(entry.document, proof, publicKey),
        ),
      };
    };
}

export function recognisesArrayLog(format: Format): DidMethod['recognises'] {
  return (entry) => {
    const parameters = Array.isArray(entry) ? entry.at(-3) : undefined;
    return isJsonObject(parameters) && parameters.method === format;
  };
}

function readArrayEntry(items: JsonValue[], previous: Version | undefined): ArrayEntry {
  const [head] = items;
  const [time, parameters, data] = items.slice(-4);
  if (
    !isString(head) ||
    !isString(time) ||
    !isJsonObject(parameters) ||
    !isJsonObject(data) ||
    Object.keys(data).length !== 1
  ) {
    throw new LogbookError(
      'invalid_entry',
      'An entry needs a hash, a time, parameters, and either a value or a patch.',
    );
  }
  const document =
    previous && data.patch !== undefined
      ? applyJsonPatch(previous.document, data.patch)
      : data.value;
  if (!isDidDocument(document))
    throw new LogbookError(
      'invalid_entry',
      'The entry must give a DID document with an id. The first cannot be a patch.',
    );
  requireDocumentSize(document);
  return { head, hashed: items.slice(1, -1), time, parameters, document };
}

function versionOf(row: ArrayFormat, entry: ArrayEntry, previous: Version | undefined): Version {
  const number = (previous?.number ?? 0) + 1;
  if (row.hasNumberItem && entry.hashed[0] !== number) {
    throw new LogbookError(
      'invalid_version_id',
      `The version must be ${number}, not ${quote(entry.hashed[0] ?? null)}.`,
    );
  }
  const { control, carried } = row.settingsAfter(previous, entry);
  return {
    format: row.format,
    scid: row.scidOf(entry, previous),
    number,
    versionId: entry.head,
    ...(row.hasNumberItem && { versionLabel: String(number) }),
    time: entry.time,
    document: entry.document,
    control,
    deactivated: readFlag(entry.parameters.deactivated ?? false, 'deactivated'),
    approvers: null,
    wasEverWitnessed: false,
    carried: { ...carried, expandedBytes: expandedBytesAfter(previous, entry.document) },
  };
}

function methodStaysTheSame({ parameters: { method }, version: { format } }: Step): void {
  if (method !== undefined && method !== format)
    throw new LogbookError(
      'unsupported_version',
      `method must stay ${format}, not become ${quote(method)}.`,
    );
}

export function haveSameHead(left: LogEntry, right: LogEntry): boolean {
  return asList(left.value)[0] === asList(right.value)[0];
}

export function valueOrPatch(head: Version | undefined, document: DidDocument): JsonObject {
  return head ? { patch: jsonPatchBetween(head.document, document) } : { value: document };
}
