// What a DID has issued. Signatures are not kept: a row gives the same one whenever it is signed.
import * as v from 'valibot';
import type { HolderFile } from '../../credentials/issuing/holder-files';
import { valueIn } from '../../credentials/issuing/template';
import { LogbookError } from '../../data/error';
import { wholeNumberSchema } from '../../data/schema';
import { templateSchema } from '../../protocol/api/issuing';
import { listPlaceSchema } from '../identities/status-list';
import { Table, type Change } from '../storage/table';
import type { Wallet } from '../wallet';

/** Rows are stored, and signed, this many at a time. */
export const PAGE_SIZE = 100;

const batchSchema = v.object({
  batchId: v.string(),
  createdAt: v.number(),
  list: listPlaceSchema,
  template: templateSchema,
  count: wholeNumberSchema,
  /** How many rows, from the first on, have been signed. It is stored before they leave the worker. */
  signed: wholeNumberSchema,
  /** It is one credential of which the wallet was shown a copy, so its row has only a name and a title. */
  isCopy: v.boolean(),
});

const rowSchema = v.object({
  number: wholeNumberSchema,
  cells: v.array(v.string()),
  uuid: v.string(),
  /** Its place in the status list. */
  index: wholeNumberSchema,
  /** The UUID of the credential that it takes the place of. */
  replaces: v.optional(v.string()),
});

export type Batch = v.InferOutput<typeof batchSchema>;
export type IssuedRow = v.InferOutput<typeof rowSchema>;

/** By `<identity>/<batch>`. */
export const batches = new Table('batch', batchSchema);
/** By `<identity>/<batch>/<page>`. */
export const batchPages = new Table('issued', v.array(rowSchema));

export function pageIdOf(id: string, batchId: string, position: number): string {
  return `${id}/${batchId}/${String(Math.floor(position / PAGE_SIZE)).padStart(4, '0')}`;
}

export function saveBatch(id: string, batch: Batch, rows: IssuedRow[] = []): Change[] {
  const starts = rows.flatMap((_, position) => (position % PAGE_SIZE === 0 ? position : []));
  return [
    batches.put(`${id}/${batch.batchId}`, batch),
    ...starts.map((start) =>
      batchPages.put(pageIdOf(id, batch.batchId, start), rows.slice(start, start + PAGE_SIZE)),
    ),
  ];
}

export async function requireBatch(
  { records }: Wallet,
  id: string,
  batchId: string,
): Promise<Batch> {
  const batch = await records.get(batches, `${id}/${batchId}`);
  if (!batch) throw new LogbookError('not_found', 'This batch is not in the register.');
  return batch;
}

/** The rows that are stored together with the one at this position. */
export async function requirePage(
  { records }: Wallet,
  id: string,
  batch: Batch,
  position: number,
): Promise<IssuedRow[]> {
  const page =
    position < batch.count &&
    (await records.get(batchPages, pageIdOf(id, batch.batchId, position)));
  if (!page) throw new LogbookError('not_found', 'This credential is not in the register.');
  return page;
}

export interface BatchRows {
  batch: Batch;
  rows: (IssuedRow & { position: number })[];
}

/** Each batch, the newest first, with the rows that open. A damaged page must not hide the others. */
export async function readRegister({ records }: Wallet, id: string): Promise<BatchRows[]> {
  const [{ values }, { found }] = [
    await records.survey(batches, id),
    await records.survey(batchPages, id),
  ];
  const all = values
    .sort((left, right) => right.createdAt - left.createdAt)
    .map((batch) => ({
      batch,
      rows: Array.from({ length: batch.count }, (_, position) => position).flatMap((position) => {
        const row = found.get(pageIdOf(id, batch.batchId, position))?.[position % PAGE_SIZE];
        return row ? [{ ...row, position }] : [];
      }),
    }));
  // A backup can bring the row of a credential that was known only from a copy.
  const isElsewhere = ({ batch: { list }, rows: [copy] }: BatchRows): boolean =>
    all.some(
      ({ batch, rows }) =>
        !batch.isCopy &&
        batch.list.name === list.name &&
        rows.some(({ index }) => index === copy?.index),
    );
  return all.filter((each) => !each.batch.isCopy || !isElsewhere(each));
}

/** The UUIDs of the credentials that have been issued again. */
export function replacedIn(register: BatchRows[]): Set<string> {
  return new Set(register.flatMap(({ rows }) => rows.flatMap(({ replaces }) => replaces ?? [])));
}

/** How a person would name whose credential a row is. */
export function holderOfRow(
  { template }: Batch,
  { cells }: IssuedRow,
): Omit<HolderFile, 'row' | 'text'> {
  const [name, email, id, title] = [
    valueIn(template, cells, 'holderName'),
    valueIn(template, cells, 'email'),
    valueIn(template, cells, 'holderId'),
    valueIn(template, cells, 'title'),
  ];
  const claim = cells.find((cell, index) => cell !== '' && !template.columns[index]?.field);
  return { holder: name || email || id || (claim ?? ''), email, title };
}
