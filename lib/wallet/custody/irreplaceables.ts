import * as v from 'valibot';
import { multihashOf } from '../../crypto/hash';
import { count } from '../../data/printable';
import { identities } from '../identities/identity';
import { importedKeys, phrases } from '../keys/keyring';
import { credentials } from '../publishing/credentials';
import { uploadTargets } from '../publishing/upload-targets';
import { Table, type Change } from '../storage/table';
import { Wallet } from '../wallet';
import { witnessedDids } from '../witnessing/act-as-witness';
import { discardedDrafts } from '../witnessing/discarded-drafts';

/** Something that the recovery phrase and the published logs cannot bring back. */
export interface Irreplaceable {
  kind: keyof typeof NOUNS;
  /** Changes whenever the thing does. */
  mark: string;
  identityId?: string;
}

const NOUNS = {
  phrase: ['other recovery phrase', 'other recovery phrases'],
  key: ['imported key', 'imported keys'],
  draft: ['draft', 'drafts'],
  log: [
    'log with entries that were never downloaded',
    'logs with entries that were never downloaded',
  ],
  credential: ['credential', 'credentials'],
  upload: ['upload password', 'upload passwords'],
  witnessed: ['record of what you witnessed', 'records of what you witnessed'],
} as const;

const backupNoteSchema = v.object({ createdAt: v.number(), marks: v.array(v.string()) });

/** What the last backup holds. */
export const backupNotes = new Table('backup', backupNoteSchema);

export function noteBackup(note: v.InferOutput<typeof backupNoteSchema>): Change {
  return backupNotes.put('last', { ...note, marks: [...new Set(note.marks)] });
}

export async function irreplaceables({ records }: Wallet): Promise<Irreplaceable[]> {
  const inTable = async <Value>(
    kind: Irreplaceable['kind'],
    table: Table<Value>,
  ): Promise<Irreplaceable[]> =>
    [...(await records.survey(table)).found].map(([id, value]) => ({
      kind,
      mark: multihashOf(table.keyOf(id) + JSON.stringify(value)),
      identityId: id.includes('/') ? id.split('/')[0] : undefined,
    }));
  const unexposed = (await records.survey(phrases)).values
    .filter(({ isExposed }) => !isExposed)
    .sort((left, right) => left.addedAt - right.addedAt);
  const unreleased = (await records.survey(identities)).values.filter(
    ({ head, released }) => released < head.version.number,
  );
  return [
    ...unexposed
      .slice(1)
      .map(({ fingerprint }): Irreplaceable => ({ kind: 'phrase', mark: fingerprint })),
    ...unreleased.map(({ id, head, draft }): Irreplaceable => ({
      kind: draft ? 'draft' : 'log',
      mark: `${id}/${head.version.versionId}`,
      identityId: id,
    })),
    ...(await inTable('key', importedKeys)),
    ...(await inTable('draft', discardedDrafts)),
    ...(await inTable('credential', credentials)),
    ...(await inTable('upload', uploadTargets)),
    ...(await inTable('witnessed', witnessedDids)),
  ];
}

/** Those that no backup holds. */
export async function unsavedItems(wallet: Wallet): Promise<Irreplaceable[]> {
  const saved = new Set((await wallet.records.survey(backupNotes)).values[0]?.marks);
  return (await irreplaceables(wallet)).filter(({ mark }) => !saved.has(mark));
}

export function inWords(items: Irreplaceable[]): string[] {
  return Object.entries(NOUNS).flatMap(([kind, [one, many]]) => {
    const amount = items.filter((item) => item.kind === kind).length;
    return amount > 0 ? [count(amount, one, many)] : [];
  });
}
