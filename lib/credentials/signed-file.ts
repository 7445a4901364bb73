// A signed document or a token as a person brings it. Screens use this too, so it has no cryptography.
import { codedError, LogbookError, unlessRefused } from '../data/error';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../data/json';
import { scanJson } from '../data/json-scanner';
import { parseJson, requireParsableLength } from '../data/parse-json';
import { trimmedText } from '../data/text-file';
import { refuseOtherJson, refuseOtherText } from '../did/file-kinds';
import { isBaked, unbaked } from './baked-badge';
import { isCredential } from './credential';

/** A JWT's header is JSON, so its base64url starts in one of two ways. */
const TOKEN_START = /^["']?(?:Bearer\s+)?e[wy][\w-]{8}/i;

/** Members that every entry of a log has. A signed document may well have one of them. */
const ENTRY_MEMBERS = [
  ['versionId', 'parameters'],
  ['versionId', 'state'],
  ['versionTime', 'parameters', 'state'],
  ['selfHash', 'updateRules'],
  ['suffixData', 'delta'],
];

const SIGNED_WORDS =
  /"(?:credentialSubject|issuer|holder|\w*Verifiable(?:Credential|Presentation))"/;
const LOG_WORDS = /"(?:versionId|versionTime|selfHash|suffixData)"/;

/** `undefined` for a file that is plainly neither. One that is broken is told by its words. */
export function logOrSigned(file: string | Uint8Array): 'log' | 'signed' | undefined {
  if (isBaked(file)) return 'signed';
  const text = unlessRefused(() => trimmedText(file)) ?? '';
  if (TOKEN_START.test(text)) return 'signed';
  if (text.startsWith('[')) return 'log';
  const first = unlessRefused(() => firstValueOf(text));
  if (first === undefined)
    return SIGNED_WORDS.test(text) && !LOG_WORDS.test(text) ? 'signed' : undefined;
  if (isEntry(first)) return 'log';
  return isSigned(first) ? 'signed' : undefined;
}

/** Gives a token as its text, without the line breaks and quotes that copying adds. */
export function readSignedFile(file: string | Uint8Array): string | JsonObject {
  const text = trimmedText(unbaked(file));
  refuseOtherText(text, 'signed');
  if (TOKEN_START.test(text)) {
    requireParsableLength(text.length, 'The JWT');
    return text.replace(/^["']?(?:Bearer\s+)?|["']$|\s/gi, '');
  }
  const first = firstValueOf(text);
  if (isEntry(first) || !isSigned(first)) {
    refuseOtherJson(first, 'signed');
    throw new LogbookError(
      'invalid_proof',
      'This is no token, and no document with a proof. Use the signed file that you were given.',
    );
  }
  requireParsableLength(text.length, 'The file');
  // Parsed whole, so that nothing can stand unchecked after the document.
  parseJson(text);
  return first;
}

function firstValueOf(text: string): JsonValue {
  const { end } = scanJson(text, 0);
  requireParsableLength(end, 'The file');
  try {
    return parseJson(text.slice(0, end));
  } catch (cause) {
    const { code, message } = codedError(cause);
    throw new LogbookError(code, `The credential or signed document cannot be read. ${message}`, {
      cause,
    });
  }
}

function isEntry(value: JsonValue): boolean {
  if (!isJsonObject(value) || isCredential(value)) return false;
  return ENTRY_MEMBERS.some((members) => members.every((member) => member in value));
}

function isSigned(value: JsonValue): value is JsonObject {
  if (!isJsonObject(value)) return false;
  const isWitnessRecord = Object.keys(value).sort().join() === 'proof,versionId';
  const isEnvelope = asList(value.type).some(
    (type) => isString(type) && type.startsWith('EnvelopedVerifiable'),
  );
  return (
    ('proof' in value && !isWitnessRecord) ||
    isCredential(value) ||
    'credentialSubject' in value ||
    isEnvelope
  );
}
