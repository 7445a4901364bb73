import { LogbookError, messageOf } from './error';
import { isJsonObject, type JsonObject, type JsonValue } from './json';
import { scanJson, type Extent } from './json-scanner';
import { MAX_DOCUMENT_BYTES, MAX_DOCUMENT_TEXT_LENGTH, MIB } from './limits';

const nativeParse: (text: string) => JsonValue = JSON.parse;

/**
 * Parses I-JSON (RFC 7493) of bounded depth. Repeated names, broken characters and overflowing
 * numbers are refused, because two verifiers could read different values from the same bytes.
 */
export function parseJson(text: string, extent: Extent = scanJson(text, 0)): JsonValue {
  let value: JsonValue;
  try {
    value = nativeParse(text);
  } catch (cause) {
    const message = `This is not valid JSON. Look for a missing or stray comma, quotation mark or bracket${placeOf(cause, text)}.`;
    throw new LogbookError('invalid_json', message, { cause });
  }
  if (countCheckedMembers(value) !== extent.members) {
    throw new LogbookError('invalid_json', 'A JSON object has two members with the same name.');
  }
  return value;
}

/** Takes only the place from the engine's words. The rest can quote the text, which may be a secret. */
function placeOf(cause: unknown, text: string): string {
  const words = messageOf(cause);
  // Firefox names the line. Chrome and Node name the offset, and for some faults no place at all.
  const [, line] = /at line (\d+) column \d+ of the JSON data$/.exec(words) ?? [];
  const [, offset] = /at position (\d+)(?: \(line \d+ column \d+\))?$/.exec(words) ?? [];
  if (!text.includes('\n')) return offset ? ` near character ${Number(offset) + 1}` : '';
  if (offset) return ` near line ${text.slice(0, Number(offset)).split('\n').length}`;
  return line ? ` near line ${line}` : '';
}

/** For text that holds one document. Parsing is slow, so the worst is refused before it. */
export function requireParsableLength(length: number, subject: string): void {
  if (length <= MAX_DOCUMENT_TEXT_LENGTH) return;
  throw new LogbookError(
    'too_large',
    `${subject} is larger than ${MAX_DOCUMENT_TEXT_LENGTH / MIB} MiB. A document has at most ${MAX_DOCUMENT_BYTES / MIB} MiB.`,
  );
}

export function parseJsonObject(text: string): JsonObject {
  const value = parseJson(text);
  if (isJsonObject(value)) return value;
  throw new LogbookError(
    'invalid_json',
    'This must be a JSON object, which starts with "{" and ends with "}".',
  );
}

/** Takes a caller's in-memory value as the JSON it would be sent as. */
export function toJsonObject(value: unknown): JsonObject {
  let text: string;
  try {
    text = JSON.stringify(value ?? null);
  } catch (cause) {
    throw new LogbookError('invalid_json', 'The value cannot be written as JSON.', { cause });
  }
  return parseJsonObject(typeof text === 'string' ? text : 'null');
}

function countCheckedMembers(value: JsonValue | undefined): number {
  if (typeof value === 'string') requireWellFormed(value);
  if (typeof value === 'number' && !Number.isFinite(value)) {
    throw new LogbookError('invalid_json', 'A number in the JSON is too large.');
  }
  if (typeof value !== 'object' || value === null) return 0;

  let members = 0;
  if (Array.isArray(value)) {
    for (const item of value) members += countCheckedMembers(item);
    return members;
  }
  for (const name of Object.keys(value)) {
    requireWellFormed(name);
    members += 1 + countCheckedMembers(value[name]);
  }
  return members;
}

function requireWellFormed(text: string): void {
  if (!text.isWellFormed()) {
    throw new LogbookError(
      'invalid_json',
      'Some text in the JSON holds half of a Unicode character.',
    );
  }
}
