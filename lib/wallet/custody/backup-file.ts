// A stored format, described in docs/stored-formats.md.
import * as v from 'valibot';
import { utf8 } from '../../crypto/encoding';
import { checksumOfBox, closeBox, openBox, passwordBoxSchema } from '../../crypto/password-box';
import { LogbookError } from '../../data/error';
import { MAX_FILE_BYTES, MIB } from '../../data/limits';
import { checkShape } from '../../data/schema';
import { readJsonFile } from '../../did/file-kinds';
import { newerData } from '../storage/database';
import type { Table } from '../storage/table';
import { upgradedRecords } from './earlier-records';

const FORMAT = 'logbook-backup';
const VERSION = 3;
const bindingOf = (version: number): string => `logbook/backup/v${version}`;

/** Chrome passes at most 64 MiB from a screen to the worker, and the password goes with the file. */
const MAX_WRITTEN_BYTES = MAX_FILE_BYTES - MIB;

const USE_ANOTHER = 'Use another copy, or restore from your recovery phrase.';

const envelopeSchema = v.object({ format: v.literal(FORMAT), version: v.number() });
const fileSchema = v.object({
  version: v.picklist([1, 2, VERSION]),
  box: passwordBoxSchema,
  checksum: v.string(),
});
const contentSchema = v.object({
  createdAt: v.number(),
  /** As in `Irreplaceable`. */
  marks: v.array(v.string()),
  /** Keys and values as in the database, with the values in the clear. */
  records: v.array(v.tuple([v.string(), v.unknown()])),
});

export type BackupContent = v.InferOutput<typeof contentSchema>;

export async function writeBackupFile(content: BackupContent, password: string): Promise<string> {
  const box = await closeBox(utf8(JSON.stringify(content)), password, bindingOf(VERSION));
  const file = `${JSON.stringify({ format: FORMAT, version: VERSION, box, checksum: checksumOfBox(box) })}\n`;
  if (file.length > MAX_WRITTEN_BYTES) {
    throw new LogbookError(
      'too_large',
      `The backup would be larger than ${MAX_WRITTEN_BYTES / MIB} MiB, and could not be restored. Forget sites or remove DIDs first.`,
    );
  }
  return file;
}

export async function readBackupFile(file: string, password: string): Promise<BackupContent> {
  const value = readJsonFile(file, 'backup');
  const { version } = checkShape(
    envelopeSchema,
    value,
    'wrong_file',
    'This is not a Logbook backup',
    'Pick the file that Logbook saved as a backup.',
  );
  if (version > VERSION) throw newerData();
  const { box, checksum } = checkShape(
    fileSchema,
    value,
    'invalid_backup',
    'The backup is damaged',
    USE_ANOTHER,
  );
  if (checksum !== checksumOfBox(box))
    throw new LogbookError(
      'invalid_backup',
      `The backup is damaged: it has changed since it was saved. ${USE_ANOTHER}`,
    );

  const bytes = await openBox(box, password, bindingOf(version));
  if (!bytes)
    throw new LogbookError(
      'wrong_password',
      'That is not the password that the wallet had when this backup was made.',
    );
  let content: unknown;
  try {
    // The bounded parser is not used: a record nests the documents that it holds a few levels deeper.
    content = JSON.parse(new TextDecoder().decode(bytes));
  } catch (cause) {
    throw new LogbookError(
      'invalid_backup',
      `The backup is damaged: its content cannot be read. ${USE_ANOTHER}`,
      {
        cause,
      },
    );
  }
  const backup = checkShape(
    contentSchema,
    content,
    'invalid_backup',
    'The backup is damaged',
    USE_ANOTHER,
  );
  if (version === VERSION) return backup;
  const records = new Map(backup.records);
  return { ...backup, records: [...new Map([...records, ...upgradedRecords(records, version)])] };
}

/** One table's records from a backup, by id. */
export function recordsIn<Value>(
  { records }: BackupContent,
  table: Table<Value>,
): Map<string, Value> {
  const prefix = table.keyOf('');
  const rows = records.filter(([key]) => key.startsWith(prefix));
  return new Map(
    rows.map(([key, value]) => [
      key.slice(prefix.length),
      checkShape(
        table.schema,
        value,
        'invalid_backup',
        `A ${table.name} record of the backup is damaged`,
        USE_ANOTHER,
      ),
    ]),
  );
}
