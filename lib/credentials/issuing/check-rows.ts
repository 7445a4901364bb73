// All that is wrong with a table is found before anything is signed.
import { LogbookError } from '../../data/error';
import { MIB } from '../../data/limits';
import { count, hasHiddenCharacters, listed, quote } from '../../data/printable';
import { formatTimestamp } from '../../data/timestamp';
import type { SheetRow } from './spreadsheet';
import { claimNameOf, FIELDS, valueIn, type FieldName, type Template } from './template';
import { provenOrderOf, readingsOfDate, type DateOrder } from './typed-date';

export const MAX_ROWS = 20_000;
const MAX_COLUMNS = 50;
const MAX_CELL_LENGTH = 2000;
const MAX_TABLE_LENGTH = 8 * MIB;
const DATE_FIELDS = ['validFrom', 'validUntil'] as const;

export interface BadRow {
  number: number;
  faults: string[];
}

export interface CheckedRows {
  /** With their dates as RFC 3339 times. */
  template: Template;
  rows: SheetRow[];
  badRows: BadRow[];
  /** A date that could be either of two days, while nothing says which. */
  dateInDoubt: { typed: string; days: Record<DateOrder, string> } | null;
  cautions: string[];
}

export function checkRows(
  typed: Template,
  rows: SheetRow[],
  chosen: DateOrder | undefined,
  now: number,
): CheckedRows {
  requireUsable(typed, rows);
  const dates = [
    ...new Set(
      rows.flatMap(({ cells }) => DATE_FIELDS.map((field) => valueIn(typed, cells, field))),
    ),
  ];
  const order = chosen ?? provenOrderOf(dates);
  const [doubt] = dates.flatMap((date) => {
    const { 'day-first': one, 'month-first': other } = readingsOfDate(date);
    return one && other && one !== other
      ? [{ typed: date, days: { 'day-first': one, 'month-first': other } }]
      : [];
  });
  const timeOf = (field: FieldName | undefined, text: string): string | undefined => {
    if (text === '' || (field !== 'validFrom' && field !== 'validUntil')) return text;
    const readings = readingsOfDate(text);
    const day = order ? readings[order] : (readings['day-first'] ?? readings['month-first']);
    return day && momentOf(day, field, now);
  };

  const shared = Object.entries(typed.shared).flatMap(([name, text]): [string, string][] => {
    const time = timeOf(
      FIELDS.find((field) => field === name),
      text.trim(),
    );
    if (time !== undefined) return [[name, time]];
    throw new LogbookError('invalid_request', notADate(text));
  });
  const template = { ...typed, shared: Object.fromEntries(shared) };
  const badRows: BadRow[] = [];
  const read = rows.map(({ number, cells: given }) => {
    const times = typed.columns.map(({ field }, index) =>
      timeOf(field, given[index]?.trim() ?? ''),
    );
    const cells = times.map((time) => time ?? '');
    const faults = [
      ...(given.length > typed.columns.length
        ? ['It has more cells than the table has columns.']
        : []),
      ...times.flatMap((time, index) => (time === undefined ? notADate(given[index] ?? '') : [])),
      // Until the order of day and month is known, so is neither date.
      ...faultsOf(template, cells, doubt && !order ? undefined : now),
    ];
    if (faults.length > 0) badRows.push({ number, faults });
    return { number, cells };
  });
  const cautions = [...cautionsFor(template, read, now)];
  if (doubt && order && !chosen)
    cautions.push(
      `Other rows show that dates are written ${order.replace('-', ' ')}, so ${quote(doubt.typed)} is read as ${doubt.days[order]}.`,
    );
  return { template, rows: read, badRows, dateInDoubt: (!order && doubt) || null, cautions };
}

function requireUsable({ columns, issuerName, shared }: Template, rows: SheetRow[]): void {
  const length = rows.reduce((sum, { cells }) => sum + cells.join('').length, 0);
  if (rows.length > MAX_ROWS || length > MAX_TABLE_LENGTH || columns.length > MAX_COLUMNS) {
    const message = `One batch has at most ${count(MAX_ROWS, 'row')}, ${MAX_COLUMNS} columns and ${MAX_TABLE_LENGTH / MIB} MiB of text. Split the table.`;
    throw new LogbookError('too_large', message);
  }

  const [fault] = [issuerName, ...Object.values(shared)].flatMap(faultsOfText);
  if (fault !== undefined) throw new LogbookError('invalid_request', fault);
  const names = columns.flatMap(({ heading, field }) =>
    field ? [] : [{ heading, name: claimNameOf(heading) }],
  );
  const unusable = names.find(
    ({ name }, index) =>
      name === '' || name.length > 100 || names.findIndex((each) => each.name === name) < index,
  );
  if (unusable)
    throw new LogbookError(
      'invalid_request',
      `The column ${quote(unusable.heading)} needs a short name that no other column has.`,
    );
}

/** A credential counts from the start of its first day to the end of its last. East of Greenwich, today starts early. */
function momentOf(day: string, field: FieldName, now: number): string {
  if (day.includes('T')) return day;
  if (field === 'validUntil') return `${day}T23:59:59Z`;
  const [start, lead] = [Date.parse(day), -new Date(now).getTimezoneOffset() * 60_000];
  const zone = start > now && start <= now + lead ? `+${formatTimestamp(lead).slice(11, 16)}` : 'Z';
  return `${day}T00:00:00${zone}`;
}

function* faultsOf(
  template: Template,
  cells: string[],
  now: number | undefined,
): Generator<string> {
  const value = (field: FieldName): string => valueIn(template, cells, field);
  const [email, id] = [value('email'), value('holderId')];
  const hasClaim = template.columns.some(({ field }, index) => !field && cells[index]);
  if (!value('holderName') && !email && !id && !hasClaim) yield 'It does not say whose it is.';
  if (!value('title')) yield 'It has no title.';
  if (email && !/^[^\s@,;<>]+@[^\s@,;<>.]+(?:\.[^\s@,;<>.]+)+$/.test(email))
    yield `${quote(email)} is not an email address.`;
  if (id && !/^(?:did:[a-z0-9]+:|https:\/\/|urn:|mailto:)[\w.:%/@+~=?&#-]+$/.test(id))
    yield `${quote(id)} is not a DID or a web address.`;
  yield* cells.flatMap(faultsOfText);
  const [from, until] = [Date.parse(value('validFrom')), Date.parse(value('validUntil'))];
  if (now !== undefined && (until <= now || until <= from))
    yield `It would expire on ${value('validUntil').slice(0, 10)}, before it could be used.`;
}

function faultsOfText(text: string): string[] {
  if (text.length > MAX_CELL_LENGTH)
    return [`${quote(text)} is longer than ${count(MAX_CELL_LENGTH, 'character')}.`];

  const isGarbled = /(?![\t\n])[\p{Cc}\uFFFD]/u.test(text);
  return isGarbled
    ? [`${quote(text)} has a character that is no text. Save the file as "CSV UTF-8".`]
    : [];
}

function notADate(text: string): string {
  return `${quote(text)} is not a date, or is not written as the others are. Write it like 2026-03-31.`;
}

function* cautionsFor(template: Template, rows: SheetRow[], now: number): Generator<string> {
  const seen = new Set<string>();
  const hasFullRow = rows.some(({ cells }) => cells.slice(1).some(Boolean));
  const cases: [string, (cells: string[]) => boolean][] = [
    ['The same as an earlier row', (cells) => seen.size === seen.add(JSON.stringify(cells)).size],
    [
      'Only the first column is filled in, as in a note or a total',
      (cells) => hasFullRow && cells.slice(1).every((cell) => cell === ''),
    ],
    [
      'Not valid until a later day',
      (cells) => Date.parse(valueIn(template, cells, 'validFrom')) > now,
    ],
    [
      'Hidden characters, which can disguise what a credential says',
      (cells) => hasHiddenCharacters(cells.join('').replace(/[\t\n]/g, '')),
    ],
  ];
  for (const [words, holds] of cases) {
    const found = rows.filter(({ cells }) => holds(cells));
    if (found.length > 0) yield `${words}: ${rowsInWords(found)}.`;
  }
}

export function rowsInWords(rows: { number: number }[]): string {
  const numbers = rows.slice(0, 10).map(({ number }) => String(number));
  const more =
    rows.length > numbers.length
      ? [`${(rows.length - numbers.length).toLocaleString('en')} more`]
      : [];
  return `${rows.length === 1 ? 'row' : 'rows'} ${listed([...numbers, ...more])}`;
}
