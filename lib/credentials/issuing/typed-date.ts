// Dates as spreadsheets and people write them.
import { formatTimestamp, parseTimestamp } from '../../data/timestamp';

export const DATE_ORDERS = ['day-first', 'month-first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
/** What a spreadsheet adds to a day, which has no zone and so names no moment. */
const TIME_OF_DAY = /[T ]\s*\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?:\s*[ap]m)?$/i;
/** Excel counts days from here, where a column has lost its format. */
const SERIAL_START = Date.UTC(1899, 11, 30);
const DAY_MS = 24 * 60 * 60_000;

/** As `2026-03-04`, or a whole RFC 3339 time, in each order that gives a real day. */
export function readingsOfDate(typed: string): Partial<Record<DateOrder, string>> {
  const text = typed.trim().replace(TIME_OF_DAY, '');
  const [, first, second, year] =
    /^(\d{1,2})[./ -]+(\d{1,2})[./ -]+(\d{4}|\d\d)\.?$/.exec(text) ?? [];
  if (first && second && year)
    return { 'day-first': dayOf(year, second, first), 'month-first': dayOf(year, first, second) };
  const day = parseTimestamp(text) ? formatTimestamp(Date.parse(text)) : unambiguousDayOf(text);
  return { 'day-first': day, 'month-first': day };
}

function unambiguousDayOf(text: string): string | undefined {
  const [, year, month, day] =
    /^(\d{4})[./-](\d{1,2})[./-](\d{1,2})$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text) ?? [];
  if (year && month && day) return dayOf(year, month, day);
  if (/^[2-7]\d{4}$/.test(text))
    return formatTimestamp(SERIAL_START + Number(text) * DAY_MS).slice(0, 10);

  const words = text
    .toLowerCase()
    .replace(/(?<=\d)(?:st|nd|rd|th)\b/, '')
    .split(/[\s,./-]+/)
    .filter(Boolean);
  const named = MONTHS.findIndex((name) =>
    words.slice(0, 2).some((word) => word.length >= 3 && name.startsWith(word)),
  );
  const [one = '', other = '', ...rest] = words.filter((word) => /^\d+$/.test(word));
  if (named === -1 || words.length !== 3 || rest.length > 0) return undefined;
  return one.length === 4 ? dayOf(one, `${named + 1}`, other) : dayOf(other, `${named + 1}`, one);
}

function dayOf(year: string, month: string, day: string): string | undefined {
  const century = year.length === 4 ? '' : Number(year) < 70 ? '20' : '19';
  const text = `${century}${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return parseTimestamp(`${text}T00:00:00Z`) ? text : undefined;
}

/** The order that some dates prove, where a number is over 12. `undefined` if none does, or they disagree. */
export function provenOrderOf(dates: string[]): DateOrder | undefined {
  const readings = dates.map(readingsOfDate);
  const proven = DATE_ORDERS.filter((order) =>
    readings.some((each) => each[order] && !DATE_ORDERS.every((other) => each[other])),
  );
  return proven.length === 1 ? proven[0] : undefined;
}
