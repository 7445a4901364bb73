import { codedError, LogbookError, type Problem } from '../../data/error';
import type { JsonValue } from '../../data/json';
import { parseJson, requireParsableLength } from '../../data/parse-json';
import { listed } from '../../data/printable';
import { BYTE_ORDER_MARK, decodeTextFile } from '../../data/text-file';
import { splitLog, type SplitLog } from './split-log';
import { refuseOtherJson, refuseOtherText } from '../file-kinds';

export interface LogEntry {
  value: JsonValue;
  /** One line: the file's own text, unless that was reformatted. */
  text: string;
  /** The file had it spread over several lines, or in an array. */
  wasReformatted?: boolean;
  endsInCrlf?: boolean;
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
  const split = splitLog(text);
  const { entries, unreadable } = parsePieces(split, text);
  if (!entries[0]) throw unreadable ?? new LogbookError('empty_file', 'The log has no entries.');
  refuseOtherJson(entries[0].value, 'log');

  const oddities = [...split.oddities];
  if (text.includes('\r')) oddities.unshift('CR or CRLF line ends');
  if (text.startsWith(BYTE_ORDER_MARK)) oddities.unshift('a byte-order mark or UTF-16');
  if (!split.isInArray && entries.some(({ wasReformatted }) => wasReformatted))
    oddities.push('entries spread over several lines');
  return { entries, unreadable, warnings: untidyWarnings(oddities) };
}

export function entryOf(text: string): LogEntry {
  requireParsableLength(text.length, 'The entry');
  return { text, value: parseJson(text) };
}

export function joinEntries(texts: string[]): string {
  return texts.map((text) => `${text}\n`).join('');
}

function parsePieces(
  { pieces, unreadable, isInArray }: SplitLog,
  file: string,
): Omit<LogFile, 'warnings'> {
  const entries: LogEntry[] = [];
  try {
    for (const { source, extent } of pieces) {
      const value = parseJson(source, extent);
      const wasReformatted = isInArray || source.includes('\n') || source.includes('\r');
      entries.push({
        value,
        text: wasReformatted ? JSON.stringify(value) : source,
        wasReformatted,
        ...(file.startsWith('\r\n', extent.end) && { endsInCrlf: true }),
      });
    }
  } catch (error) {
    return { entries, unreadable: codedError(error).atEntry(entries.length + 1) };
  }
  return { entries, unreadable };
}

function untidyWarnings(oddities: string[]): Problem[] {
  if (oddities.length === 0) return [];
  const message =
    `The file has ${listed(oddities)}. ` +
    'Resolvers need the clean form: plain UTF-8 with one entry on each line.';
  return [{ code: 'untidy_file', message }];
}
