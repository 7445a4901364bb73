// A table as people save it from a spreadsheet, or paste it.
import Papa from 'papaparse';
import { LogbookError, unlessRefused } from '../../data/error';
import { BYTE_ORDER_MARK, decodeTextFile, requireFileSize } from '../../data/text-file';
import { fieldOfHeading } from './template';

const DELIMITERS = [',', ';', '\t'];
/** How far down a table's header can be, and how many rows tell its delimiter. */
const TOP_ROWS = 50;

export interface SheetRow {
  /** As the spreadsheet numbers it. */
  number: number;
  cells: string[];
}

/** Excel writes Windows-1252 unless it is told otherwise. */
export function decodeSpreadsheet(bytes: Uint8Array): string {
  const isWorkbook = [
    [0x50, 0x4b, 0x03],
    [0xd0, 0xcf, 0x11],
  ].some((start) => start.every((byte, index) => bytes[index] === byte));
  if (isWorkbook)
    throw new LogbookError(
      'wrong_file',
      'This is a workbook. In your spreadsheet, choose "Save as" and then CSV.',
    );
  requireFileSize(bytes.length);
  // In UTF-8 with a stray byte, only that byte's row is bad, and is named.
  const lenient = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  const isUtf8 = /[^\p{ASCII}\uFFFD]/u.test(lenient);
  return (
    unlessRefused(() => decodeTextFile(bytes)) ?? (isUtf8 ? lenient : decodeWindows1252(bytes))
  );
}

/** Node 20 decodes this label as Latin-1, so the 32 characters in which the two differ are given here. */
function decodeWindows1252(bytes: Uint8Array): string {
  const high = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';
  return new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/[\u0080-\u009f]/g, (character) => high.charAt(character.charCodeAt(0) - 0x80));
}

/** Every row that is not empty, with its cells trimmed. */
export function readSpreadsheet(file: string): SheetRow[] {
  const [hint = '', stated] = /^\uFEFF?(?:"?sep=(.)"?\n)?/.exec(file.replace(/\r\n?/, '\n')) ?? [];
  const text = file.replace(/\r\n?/g, '\n').slice(hint.length);
  const { data, errors } = Papa.parse<string[]>(text, {
    delimiter: stated ?? delimiterOf(text),
    newline: '\n',
  });
  const [broken] = errors;
  if (broken) {
    const message = `Row ${(broken.row ?? 0) + 1} has a quotation mark that is never closed, or that stands in the middle of a cell. Save the file again as CSV.`;
    throw new LogbookError('wrong_file', message);
  }
  const rows = data
    .map((cells, index) => ({
      number: index + 1,
      cells: withoutEmptyEnd(cells.map((cell) => cell.trim())),
    }))
    .filter(({ cells }) => cells.length > 0);
  if (rows.length < 2)
    throw new LogbookError(
      'empty_file',
      'The table needs a row of column names, and a row for each holder below it.',
    );
  return rows;
}

/** The likeliest header: a title above it fills fewer cells than the table is wide, or names no fields. */
export function headerRowOf(rows: SheetRow[]): number {
  const top = rows.slice(0, TOP_ROWS);
  const width = commonest(top.map(({ cells }) => cells.length).filter((length) => length > 1));
  const wide = top.filter(({ cells }) => cells.filter(Boolean).length > width / 2);
  const named = wide.find(({ cells }) => cells.filter(fieldOfHeading).length > cells.length / 2);
  return (named ?? wide[0] ?? top[0])?.number ?? 1;
}

/** The one under which the most rows have the same number of cells, and then the one that gives more cells. */
function delimiterOf(text: string): string {
  const scoreOf = (delimiter: string): number => {
    const { data } = Papa.parse<string[]>(text, { delimiter, newline: '\n', preview: TOP_ROWS });
    const widths = data.map(({ length }) => length).filter((width) => width > 1);
    const width = commonest(widths);
    return widths.filter((each) => each === width).length + width / 1000;
  };
  return DELIMITERS.reduce((best, delimiter) =>
    scoreOf(delimiter) > scoreOf(best) ? delimiter : best,
  );
}

function commonest(numbers: number[]): number {
  const times = (number: number): number => numbers.filter((each) => each === number).length;
  return numbers.toSorted((left, right) => times(right) - times(left) || right - left)[0] ?? 0;
}

function withoutEmptyEnd(cells: string[]): string[] {
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

/** For Excel. A cell that it would run as a formula gets a quotation mark first. */
export function writeSpreadsheet(rows: string[][]): string {
  return `${BYTE_ORDER_MARK}${Papa.unparse(rows, { escapeFormulae: /^[=+\-@\t\r]/ })}\r\n`;
}
