// Finds where a log's entries are without parsing them, so that a file over a limit costs little.
import { codedError, LogbookError } from '../../data/error';
import { scanJson, type Extent } from '../../data/json-scanner';
import { MAX_ENTRIES } from '../../data/limits';
import { requireParsableLength } from '../../data/parse-json';
import { quote } from '../../data/printable';

export interface Piece {
  source: string;
  extent: Extent;
}

export interface SplitLog {
  pieces: Piece[];
  /** Why splitting stopped before the end. */
  unreadable?: LogbookError;
  isInArray: boolean;
  /** How the spacing departs from one entry on each line, in words. */
  oddities: Set<string>;
}

/** `jq --slurp` puts the entries in one array. An entry that is itself an array starts with text. */
const OUTER_ARRAY = /^\s*\[(?=\s*[{[\]])/;

export function splitLog(text: string): SplitLog {
  const arrayStart = OUTER_ARRAY.exec(text)?.[0].length;
  const log: SplitLog = { pieces: [], isInArray: arrayStart !== undefined, oddities: new Set() };
  try {
    if (arrayStart === undefined) splitLines(text, log);
    else splitArray(text, arrayStart, log);
  } catch (error) {
    log.unreadable = codedError(error).atEntry(log.pieces.length + 1);
  }
  if (log.pieces.length > MAX_ENTRIES) {
    const limit = MAX_ENTRIES.toLocaleString('en');
    throw new LogbookError('too_large', `The log has more than ${limit} entries.`);
  }
  return log;
}

/** For screens: handing the worker a huge file takes longer than finding that it is over a limit. */
export function requireLogWithinLimits(text: string): void {
  const { unreadable } = splitLog(text);
  if (unreadable?.code === 'too_large' || unreadable?.code === 'too_deep') throw unreadable;
}

function splitLines(text: string, { pieces, oddities }: SplitLog): void {
  for (let end = 0; pieces.length <= MAX_ENTRIES;) {
    const start = skipSpace(text, end);
    noteGap(text.slice(end, start), pieces.length > 0, start === text.length, oddities);
    if (start === text.length) return;
    const piece = pieceAt(text, start);
    pieces.push(piece);
    end = piece.extent.end;
  }
}

function splitArray(text: string, from: number, { pieces, oddities }: SplitLog): void {
  oddities.add('its entries in one JSON array');
  let next = skipSpace(text, from);
  while (text[next] !== ']') {
    if (pieces.length > MAX_ENTRIES) return;
    if (pieces.length > 0 && text[next++] !== ',')
      throw unexpected('a comma belongs', text, next - 1);
    const piece = pieceAt(text, skipSpace(text, next));
    pieces.push(piece);
    next = skipSpace(text, piece.extent.end);
  }
  const rest = skipSpace(text, next + 1);
  if (rest < text.length) throw unexpected('it should end', text, rest);
}

function pieceAt(text: string, start: number): Piece {
  if (text[start] !== '{' && text[start] !== '[')
    throw unexpected('an entry should start', text, start);
  const extent = scanJson(text, start);
  if (!extent.closed) throw cutOff();
  requireParsableLength(extent.end - start, 'The entry');
  return { source: text.slice(start, extent.end), extent };
}

function skipSpace(text: string, from: number): number {
  const space = /\s*/y;
  space.lastIndex = from;
  return space.test(text) ? space.lastIndex : from;
}

function noteGap(gap: string, followsEntry: boolean, isLast: boolean, oddities: Set<string>): void {
  if (gap === '\n' && followsEntry) return;
  const lineBreaks = gap.split(/\r\n|\r|\n/, 3).length - 1;
  if (lineBreaks > (followsEntry ? 1 : 0)) oddities.add('blank lines');
  if (/[^\r\n\uFEFF]/.test(gap)) oddities.add('spaces around entries');
  if (followsEntry && !isLast && lineBreaks === 0) oddities.add('several entries on one line');
}

function unexpected(wanted: string, text: string, at: number): LogbookError {
  if (at >= text.length) return cutOff();
  const [found = ''] = text.slice(at, at + 30).split(/[\r\n]/);
  return new LogbookError('invalid_json', `The file has ${quote(found)} where ${wanted}.`);
}

function cutOff(): LogbookError {
  return new LogbookError('invalid_json', 'The JSON never closes. The file may have been cut off.');
}
