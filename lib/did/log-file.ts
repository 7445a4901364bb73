import { codedError, LogbookError, type Problem } from '../data/error';
import type { JsonValue } from '../data/json';
import { scanJson } from '../data/json-scanner';
import { MAX_ENTRIES } from '../data/limits';
import { parseJson } from '../data/parse-json';
import { listed, quote } from '../data/printable';
import { BYTE_ORDER_MARK, decodeTextFile } from '../data/text-file';
import { refuseOtherJson, refuseOtherText } from './wrong-file';

export interface LogEntry {
  value: JsonValue;
  /** One line: the file's own text, unless that was reformatted. */
  text: string;
  /** The file had it spread over several lines, or in an array. */
  wasReformatted?: boolean;
}

export interface LogFile {
  /** Never empty. */
  entries: LogEntry[];
  /** Why reading stopped before the end. The entries before that point still count. */
  unreadable?: LogbookError;
  warnings: Problem[];
}

/** The one reader of logs, for every format and entry point. It forgives how a file was saved. */
export function readLogFile(file: string | Uint8Array): LogFile {
  const text = decodeTextFile(file);
  refuseOtherText(text, 'log');

  const untidy = new Set<string>();
  if (text.startsWith(BYTE_ORDER_MARK)) untidy.add('a byte-order mark or UTF-16');
  if (text.includes('\r')) untidy.add('CR or CRLF line ends');

  const { entries: values, unreadable } = splitValues(text, untidy);
  const entries = unwrapArray(values, untidy);
  if (!entries[0]) throw unreadable ?? new LogbookError('empty_file', 'The log has no entries.');
  if (entries.length > MAX_ENTRIES) {
    const limit = MAX_ENTRIES.toLocaleString('en');
    throw new LogbookError('too_large', `The log has more than ${limit} entries.`);
  }
  refuseOtherJson(entries[0].value, 'log');
  return { entries, unreadable, warnings: untidyWarnings([...untidy]) };
}

export function entryOf(text: string): LogEntry {
  return { text, value: parseJson(text) };
}

export function joinEntries(texts: string[]): string {
  return texts.map((text) => `${text}\n`).join('');
}

function splitValues(text: string, untidy: Set<string>): Omit<LogFile, 'warnings'> {
  const entries: LogEntry[] = [];
  const gap = /\s*/y;
  for (let end = 0; entries.length <= MAX_ENTRIES;) {
    gap.lastIndex = end;
    const before = gap.exec(text)?.[0] ?? '';
    const start = end + before.length;
    noteGap(before, entries.length > 0, start === text.length, untidy);
    if (start === text.length) break;

    try {
      const { entry, length } = readValue(text, start);
      if (entry.text.length !== length) untidy.add('entries spread over several lines');
      entries.push(entry);
      end = start + length;
    } catch (error) {
      return { entries, unreadable: codedError(error).atEntry(entries.length + 1) };
    }
  }
  return { entries };
}

function noteGap(gap: string, followsEntry: boolean, isLast: boolean, untidy: Set<string>): void {
  const lineBreaks = gap.replaceAll('\r\n', '\n').replace(/[^\r\n]/g, '').length;
  if (lineBreaks > (followsEntry ? 1 : 0)) untidy.add('blank lines');
  if (/[^\r\n\uFEFF]/.test(gap)) untidy.add('spaces around entries');
  if (followsEntry && !isLast && lineBreaks === 0) untidy.add('several entries on one line');
}

function readValue(text: string, start: number): { entry: LogEntry; length: number } {
  if (text[start] !== '{' && text[start] !== '[') {
    const [found] = text.slice(start, start + 30).split(/[\r\n]/);
    throw new LogbookError(
      'invalid_json',
      `JSON was expected, but the line starts ${quote(found)}.`,
    );
  }
  const extent = scanJson(text, start);
  if (!extent.closed) {
    throw new LogbookError(
      'invalid_json',
      'The JSON never closes. The file may have been cut off.',
    );
  }
  const source = text.slice(start, extent.end);
  const value = parseJson(source, extent);
  const line = /[\r\n]/.test(source) ? JSON.stringify(value) : source;
  return { entry: { value, text: line, wasReformatted: line !== source }, length: source.length };
}

/** `jq --slurp` puts the entries in one array. An entry that is itself an array starts with text. */
function unwrapArray(entries: LogEntry[], untidy: Set<string>): LogEntry[] {
  const only = entries.length === 1 ? entries[0]?.value : undefined;
  if (!Array.isArray(only) || !only.every((item) => typeof item === 'object')) return entries;
  untidy.add('its entries in one JSON array');
  return only
    .slice(0, MAX_ENTRIES + 1)
    .map((value) => ({ value, text: JSON.stringify(value), wasReformatted: true }));
}

function untidyWarnings(findings: string[]): Problem[] {
  if (findings.length === 0) return [];
  const message =
    `The file has ${listed(findings)}. ` +
    'Resolvers need the clean form: plain UTF-8 with one entry on each line.';
  return [{ code: 'untidy_file', message }];
}
