import { LogbookError } from '../data/error';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../data/json';
import { readJsonFile } from './json-file';

/** One item of `did-witness.json`. The proofs are still to be checked. */
export interface WitnessRecord {
  versionId: string;
  proof: JsonObject[];
}

/** Takes the published list, or the single record that a witness hands back. */
export function readWitnessFile(file: string | Uint8Array): WitnessRecord[] {
  return asList(readJsonFile(file, 'witness')).map(readRecord);
}

function readRecord(record: JsonValue, index: number): WitnessRecord {
  if (!isJsonObject(record) || !isString(record.versionId)) {
    throw new LogbookError(
      'invalid_witness_file',
      `Item ${index + 1} of the witness file is not an object with a versionId and proofs.`,
    );
  }
  return { versionId: record.versionId, proof: asList(record.proof).filter(isJsonObject) };
}
