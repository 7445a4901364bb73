import { multihashOf } from '../../crypto/hash';
import { count } from '../../data/printable';
import { credentials } from '../credentials/credentials';
import { backupNotes } from '../identities/backup-note';
import { derivedKeysOf, identities, type Identity } from '../identities/identity';
import { releasedCount } from '../identities/published';
import { revocationsOf } from '../identities/status-list';
import { batches } from '../issuing/register';
import { asNextSigner, nextSigners } from '../keys/held-keys';
import { importedKeys, type DerivedKey } from '../keys/keyring';
import { phrases } from '../keys/phrase-records';
import { uploadTargets } from '../publishing/web/uploaders/upload-targets';
import type { Table } from '../storage/table';
import type { Wallet } from '../wallet';
import { discardedDrafts } from '../witnessing/discarded-drafts';
import { witnessedDids } from '../witnessing/witness-records';

/** Something that the recovery phrase and the published logs cannot bring back. */
export interface Irreplaceable {
  kind: keyof typeof NOUNS;
  /** Changes whenever the thing does. */
  mark: string;
  identityId?: string;
}

const NOUNS = {
  phrase: ['DID with keys from another phrase', 'DIDs with keys from another phrase'],
  omitted: [
    'damaged record that the last backup left out',
    'damaged records that the last backup left out',
  ],
  key: ['imported key', 'imported keys'],
  draft: ['draft', 'drafts'],
  log: [
    'log with entries that were never downloaded',
    'logs with entries that were never downloaded',
  ],
  credential: ['credential', 'credentials'],
  batch: ['record of issued credentials', 'records of issued credentials'],
  revocation: ['list with revocations that no host has', 'lists with revocations that no host has'],
  person: ["colleague's name", "colleagues' names"],
  upload: ['upload password', 'upload passwords'],
  witnessed: ['record of what you witnessed', 'records of what you witnessed'],
} as const;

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
  const stored = (await records.survey(phrases)).values;
  const all = (await records.survey(identities)).values;
  const unreleased = all.filter(
    (identity) => releasedCount(identity) < identity.head.version.number,
  );
  return [
    ...stored.flatMap((phrase) =>
      all
        .filter(
          (identity) =>
            !phrase.isMain &&
            derivedKeysOf(identity).some(
              (key) => key.phrase === phrase.fingerprint && isLive(identity, key),
            ),
        )
        .map(({ id }): Irreplaceable => ({
          kind: 'phrase',
          mark: `${id}/${phrase.fingerprint}`,
          identityId: id,
        })),
    ),
    ...unreleased.map(({ id, head, draft }): Irreplaceable => ({
      kind: draft ? 'draft' : 'log',
      mark: `${id}/${head.version.versionId}`,
      identityId: id,
    })),
    ...(await inTable('key', importedKeys)),
    ...(await inTable('draft', discardedDrafts)),
    ...(await inTable('credential', credentials)),
    ...(await inTable('batch', batches)),
    ...all.flatMap(({ id, statusLists }) =>
      statusLists
        .filter((list) => revocationsOf(list).length > list.seen.length)
        .map(({ name, revoked }): Irreplaceable => ({
          kind: 'revocation',
          mark: `${name}/${revoked.length}`,
          identityId: id,
        })),
    ),
    ...all.flatMap(({ id, names }) =>
      Object.entries(names).map((name): Irreplaceable => ({
        kind: 'person',
        mark: multihashOf(name.join()),
        identityId: id,
      })),
    ),
    ...(await inTable('upload', uploadTargets)),
    ...(await inTable('witnessed', witnessedDids)),
  ];
}

/** Those that no backup holds. */
export async function unsavedItems(wallet: Wallet): Promise<Irreplaceable[]> {
  const [note] = (await wallet.records.survey(backupNotes)).values;
  const saved = new Set(note?.marks);
  const omitted = Array.from({ length: note?.omitted ?? 0 }, (): Irreplaceable => ({
    kind: 'omitted',
    mark: '',
  }));
  return [...(await irreplaceables(wallet)).filter(({ mark }) => !saved.has(mark)), ...omitted];
}

/** Under pre-rotation, the key that signed the last entry is still listed, and is spent. */
export function isLive({ head }: Identity, { publicKey, path }: DerivedKey): boolean {
  if (path.role !== 'update') return !head.past.retired.includes(publicKey);
  return nextSigners(head.version).includes(asNextSigner(head.version, publicKey));
}

export function inWords(items: Irreplaceable[]): string[] {
  return Object.entries(NOUNS).flatMap(([kind, [one, many]]) => {
    const amount = items.filter((item) => item.kind === kind).length;
    return amount > 0 ? [count(amount, one, many)] : [];
  });
}
