import { useState, type ReactNode } from 'react';
import { MAX_ROWS } from '@/lib/credentials/issuing/check-rows';
import {
  decodeSpreadsheet,
  headerRowOf,
  readSpreadsheet,
} from '@/lib/credentials/issuing/spreadsheet';
import { FIELD_WORDS, type CredentialKind } from '@/lib/credentials/issuing/template';
import { count, printable } from '@/lib/data/printable';
import { Select } from '../../primitives/fields';
import { FileField, NOTHING } from '../../primitives/file-field';
import { Form } from '../../primitives/form';
import { Card } from '../../primitives/layout';
import {
  bodyOf,
  headingsOf,
  usesOf,
  usesOfKind,
  withUse,
  type ColumnUse,
  type Sheet,
} from './sheet';

const HEADER_CHOICES = 10;

export function SheetPicker({
  onRead,
  onCancel,
}: {
  onRead: (sheet: Sheet) => void;
  onCancel: () => void;
}): ReactNode {
  const [file, setFile] = useState(NOTHING);

  function read(): void {
    const rows = readSpreadsheet(file.text);
    onRead({ rows, header: headerRowOf(rows), chosen: {} });
  }

  return (
    <Card
      title="Issue from a table"
      about="It needs a row of column names, and then a row for each holder."
    >
      <Form submitLabel="Continue" onSubmit={read} onCancel={onCancel}>
        <FileField
          label="Table"
          hint={`A CSV file, or cells copied from a spreadsheet. Up to ${count(MAX_ROWS, 'row')}.`}
          decode={decodeSpreadsheet}
          value={file}
          onChange={setFile}
        />
      </Form>
    </Card>
  );
}

interface ColumnFieldsProps {
  sheet: Sheet;
  kind: CredentialKind;
  onChange: (sheet: Sheet) => void;
}

/** Matches the table's columns to a credential's fields. */
export function ColumnFields({ sheet, kind, onChange }: ColumnFieldsProps): ReactNode {
  const [uses, body] = [usesOf(sheet, kind), bodyOf(sheet)];
  const top = sheet.rows.filter(
    ({ number }, index) => index < HEADER_CHOICES || number === sheet.header,
  );
  return (
    <>
      <Select
        label="The column names are in"
        hint={`${count(body.length, 'row follows', 'rows follow')}.`}
        options={top.map(({ number }) => number)}
        nameOf={(number) =>
          `Row ${number}: ${shortened(top.find((row) => row.number === number)?.cells.join(', '))}`
        }
        value={sheet.header}
        onChange={(header) => onChange({ ...sheet, header, chosen: {} })}
      />
      <div className="field-grid">
        {headingsOf(sheet).map((heading, index) => (
          <Select
            key={index}
            label={`Column "${shortened(heading)}"`}
            hint={shortened(body.find(({ cells }) => cells[index])?.cells[index])}
            options={usesOfKind(kind)}
            nameOf={nameOfUse}
            value={uses[index] ?? 'unused'}
            onChange={(use) => onChange(withUse(sheet, index, use))}
          />
        ))}
      </div>
    </>
  );
}

function nameOfUse(use: ColumnUse): string {
  if (use === 'unused') return 'Leave it out';
  return use === 'claim' ? 'A claim of its own' : FIELD_WORDS[use].label;
}

function shortened(text = ''): string {
  return printable(text.length > 50 ? `${text.slice(0, 50)}…` : text);
}
