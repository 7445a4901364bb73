import { LogbookError } from '../data/error';
import { asList, isJsonObject, isString, type JsonValue } from '../data/json';
import { scanJson } from '../data/json-scanner';
import { parseJson, requireParsableLength } from '../data/parse-json';
import { trimmedText } from '../data/text-file';

const KINDS = {
  log: 'a DID log (did.jsonl)',
  witness: 'a witness file (did-witness.json)',
  document: 'a DID document (did.json)',
  presentation: 'a presentation',
  credential: 'a credential',
  signed: 'a signed document or a token',
  configuration: 'a DID configuration (did-configuration.json)',
  key: 'a private key',
  backup: 'a Logbook backup',
  page: 'a web page (perhaps an error or sign-in page)',
};

export type FileKind = keyof typeof KINDS;

export function refuseOtherText(text: string, expected: FileKind): void {
  const start = text.trimStart();
  if (start === '')
    throw new LogbookError('empty_file', 'The file is empty. Pick another, or download it again.');
  if (start.startsWith('<')) refuse('page', expected);
  if (start.startsWith('-----BEGIN')) refuse('key', expected);
}

/** Names a file that was picked by mistake. Anything unrecognised is left to the real reader. */
export function refuseOtherJson(value: JsonValue, expected: FileKind): void {
  const kind = kindOf(value);
  if (kind) refuse(kind, expected);
}

function refuse(found: FileKind, expected: FileKind): void {
  if (found === expected) return;
  throw new LogbookError(
    'wrong_file',
    `This is ${KINDS[found]}, not ${KINDS[expected]}. Pick another file.`,
  );
}

function kindOf(value: JsonValue): FileKind | undefined {
  const first = Array.isArray(value) ? value[0] : value;
  if (!isJsonObject(first)) return undefined;
  if (['state', 'parameters', 'selfHash', 'suffixData'].some((member) => member in first))
    return 'log';
  if ('versionId' in first && 'proof' in first) return 'witness';
  if ('linked_dids' in first) return 'configuration';
  if (first.format === 'logbook-backup') return 'backup';
  if ('secretKeyMultibase' in first || ('kty' in first && 'd' in first)) return 'key';
  if (asList(first.type).includes('VerifiablePresentation')) return 'presentation';
  if (asList(first.type).includes('VerifiableCredential')) return 'credential';
  return isString(first.id) && first.id.startsWith('did:') ? 'document' : undefined;
}

/** Reads a file that holds one JSON value, naming it if it is another of our files. */
export function readJsonFile(file: string | Uint8Array, expected: FileKind): JsonValue {
  const text = trimmedText(file);
  refuseOtherText(text, expected);
  // The first value is judged alone, so that a log of many lines is named and not called bad JSON.
  const { end } = scanJson(text, 0);
  if (['document', 'credential', 'configuration'].includes(expected))
    requireParsableLength(end, 'The file');
  const first = parseJson(text.slice(0, end));
  refuseOtherJson(first, expected);
  return end === text.length ? first : parseJson(text);
}
