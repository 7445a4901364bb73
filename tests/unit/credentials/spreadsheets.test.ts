import Papa from 'papaparse';
import { describe, expect, test, vi } from 'vitest';
import { checkRows, MAX_ROWS } from '../../../lib/credentials/issuing/check-rows';
import { fileNameOf, holderTableOf } from '../../../lib/credentials/issuing/holder-files';
import {
  decodeSpreadsheet,
  headerRowOf,
  readSpreadsheet,
} from '../../../lib/credentials/issuing/spreadsheet';
import { fieldOfHeading } from '../../../lib/credentials/issuing/template';
import { readingsOfDate } from '../../../lib/credentials/issuing/typed-date';
import { rowsFor, TEMPLATE } from '../../support/issuing';

const TABLE = [
  ['Name', 'Note'],
  ['Zoë O’Neil', 'one, two; "three"'],
  ['Åke', '5 €'],
];
const saved = (delimiter = ',', newline = '\r\n') => Papa.unparse(TABLE, { delimiter, newline });
const utf16 = (text) => Buffer.from(text, 'utf16le');

function tableIn(file) {
  const rows = readSpreadsheet(decodeSpreadsheet(Buffer.from(file)));
  return rows.filter(({ number }) => number >= headerRowOf(rows)).map(({ cells }) => cells);
}

describe('a table', () => {
  test.each(
    Object.entries({
      commas: saved(),
      semicolons: saved(';'),
      tabs: saved('\t', '\n'),
      'old Mac line ends': saved(',', '\r'),
      'mixed line ends': saved().replace('\r\n', '\n'),
      'a byte order mark': `\uFEFF${saved(';')}`,
      'UTF-16': utf16(`\uFEFF${saved('\t')}`),
      'big-endian UTF-16': utf16(`\uFEFF${saved('\t')}`).swap16(),
      'Windows-1252': Buffer.from(saved(';').replace('’', '\x92').replace('€', '\x80'), 'latin1'),
      'a line that names the delimiter': `sep=|\r\n${saved('|')}`,
      'a title': `Class of 2026, spring\n\n${saved(';')}`,
      'a title that is padded': `Class of 2026;\n;\n${saved(';')}\n;\n\n`,
    }),
  )('is read with %s', (_, file) => expect(tableIn(file)).toEqual(TABLE));

  test('of one column keeps the commas of its quoted cells', () =>
    expect(tableIn('Name\n"Doe, Jo"\nAl')).toEqual([['Name'], ['Doe, Jo'], ['Al']]));

  test.each([
    ['PK\x03\x04', 'wrong_file', 'workbook'],
    ['Name,Note\nAl,x\n"Bo,y\nCy,z', 'wrong_file', 'Row 3'],
    ['Name,Note\n,\n', 'empty_file', 'a row for each holder'],
  ])('%j is refused', (file, code, words) =>
    expect(() => tableIn(file)).toThrow(
      expect.objectContaining({ code, message: expect.stringContaining(words) }),
    ),
  );

  test('has its columns known in any case', () =>
    expect(['FULL NAME', 'e-Mail', 'Date_Awarded', 'Grade'].map(fieldOfHeading)).toEqual([
      'holderName',
      'email',
      'validFrom',
      undefined,
    ]));
});

describe('dates', () => {
  const template = {
    ...TEMPLATE,
    columns: [TEMPLATE.columns[0], { heading: 'Date', field: 'validFrom' }],
  };
  const check = (dates, order?, now = Date.UTC(2026, 11, 1)) =>
    checkRows(
      template,
      dates.map((date, index) => ({ number: index + 2, cells: [`H${index}`, date] })),
      order,
      now,
    );
  const daysOf = ({ rows }) => rows.map(({ cells }) => cells[1].slice(0, 10));

  test.each([
    '2026-03-04',
    '2026/3/4',
    '20260304',
    '4 March 2026',
    'Mar 4th, 2026',
    '04-MAR-26',
    '46085',
    '2026-03-04 00:00:00',
  ])('%s can be only one day', (typed) =>
    expect(readingsOfDate(typed)).toEqual({
      'day-first': '2026-03-04',
      'month-first': '2026-03-04',
    }),
  );

  test('that could be either of two days are asked about', () => {
    expect(check(['03/04/2026']).dateInDoubt.days).toEqual({
      'day-first': '2026-04-03',
      'month-first': '2026-03-04',
    });
    expect(daysOf(check(['03/04/2026'], 'month-first'))).toEqual(['2026-03-04']);
  });

  test('follow the order that other rows prove, and the review says so', () => {
    const checked = check(['03.04.26', '25.04.26']);
    expect(daysOf(checked)).toEqual(['2026-04-03', '2026-04-25']);
    expect(checked).toMatchObject({
      dateInDoubt: null,
      cautions: [expect.stringContaining('day first')],
    });
  });

  test('that are no day, or are against the chosen order, are named', () =>
    expect(
      check(['31/02/2026', 'soon', '04/25/2026', '25/04/2026'], 'day-first').badRows.map(
        ({ number }) => number,
      ),
    ).toEqual([2, 3, 4]));

  test('of today count at once, east of Greenwich too', () => {
    vi.spyOn(Date.prototype, 'getTimezoneOffset').mockReturnValue(-330);
    const { rows, cautions } = check(['2026-03-04'], undefined, Date.UTC(2026, 2, 3, 22));
    expect([rows[0].cells[1], cautions]).toEqual(['2026-03-04T00:00:00+05:30', []]);
  });
});

test('a batch takes as many rows as is stated, and no more', () => {
  expect(checkRows(TEMPLATE, rowsFor(MAX_ROWS), undefined, 0).badRows).toEqual([]);
  expect(() => checkRows(TEMPLATE, rowsFor(MAX_ROWS + 1), undefined, 0)).toThrow('20,000 rows');
});

test("a holder's name stays text, in the name of a file and in the table of files", () => {
  const holders = ['../../x', '=HYPERLINK("a")', 'CON', '@a\n+b', 'Zoë\u202Egpj.exe'];
  const files = holders.map((holder, row) => ({
    row,
    holder,
    email: '-1',
    title: '+1',
    text: '{}',
  }));
  expect(files.map(fileNameOf)).toEqual([
    '0-x.json',
    '1-HYPERLINK-a.json',
    '2-CON.json',
    '3-a-b.json',
    '4-Zoë-gpj-exe.json',
  ]);
  const cells = Papa.parse(holderTableOf(files)).data.flat();
  expect(cells.filter((cell) => /^[=+@-]/.test(cell))).toEqual([]);
  expect(cells).toContain(`'=HYPERLINK("a")`);
});

test('a note below the table is pointed out before it gets a credential', () => {
  const cautionsFor = (rows) => checkRows(TEMPLATE, rows, undefined, Date.now()).cautions;
  const note = { number: 4, cells: ['Total: 2'] };
  expect(cautionsFor([...rowsFor(2), note])).toEqual([expect.stringMatching(/total: row 4/)]);
  expect(cautionsFor([note])).toEqual([]);
});
