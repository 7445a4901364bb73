import type { SheetRow } from '@/lib/credentials/issuing/spreadsheet';
import {
  fieldOfHeading,
  fieldsOfKind,
  type CredentialKind,
  type FieldName,
  type Template,
} from '@/lib/credentials/issuing/template';

/** A table, and what the user has said about it. */
export interface Sheet {
  rows: SheetRow[];
  /** The number of the row that names the columns. */
  header: number;
  /** By column, where the user has chosen. */
  chosen: Partial<Record<number, ColumnUse>>;
}

export type ColumnUse = FieldName | 'claim' | 'unused';

export function headingsOf({ rows, header }: Sheet): string[] {
  const cells = rows.find(({ number }) => number === header)?.cells ?? [];
  return cells.map((cell, index) => cell || `Column ${index + 1}`);
}

export function bodyOf({ rows, header }: Sheet): SheetRow[] {
  return rows.filter(({ number }) => number > header);
}

export function usesOfKind(kind: CredentialKind): ColumnUse[] {
  return [...fieldsOfKind(kind), ...(kind === 'plain' ? (['claim'] as const) : []), 'unused'];
}

/** What each column is for: as chosen, or else as its heading suggests. A field has one column. */
export function usesOf(sheet: Sheet, kind: CredentialKind): ColumnUse[] {
  const [possible, taken] = [usesOfKind(kind), new Set(Object.values(sheet.chosen))];
  return headingsOf(sheet).map((heading, index) => {
    const chosen = sheet.chosen[index];
    if (chosen && possible.includes(chosen)) return chosen;
    const field = fieldOfHeading(heading);
    if (!field || !possible.includes(field) || taken.has(field))
      return kind === 'plain' ? 'claim' : 'unused';
    taken.add(field);
    return field;
  });
}

export function withUse(sheet: Sheet, column: number, use: ColumnUse): Sheet {
  const isShared = use === 'claim' || use === 'unused';
  const others = Object.entries(sheet.chosen).filter(([, each]) => isShared || each !== use);
  return { ...sheet, chosen: { ...Object.fromEntries(others), [column]: use } };
}

/** Columns that are not used never reach the wallet. Cells beyond the last column do, to be refused. */
export function tableOf(
  sheet: Sheet,
  kind: CredentialKind,
): Pick<Template, 'columns'> & { rows: SheetRow[] } {
  const [uses, headings] = [usesOf(sheet, kind), headingsOf(sheet)];
  const used = uses.flatMap((use, index) => (use === 'unused' ? [] : [{ use, index }]));
  return {
    columns: used.map(({ use, index }) => ({
      heading: headings[index] ?? '',
      ...(use !== 'claim' && { field: use }),
    })),
    rows: bodyOf(sheet).map(({ number, cells }) => ({
      number,
      cells: [...used.map(({ index }) => cells[index] ?? ''), ...cells.slice(uses.length)],
    })),
  };
}
