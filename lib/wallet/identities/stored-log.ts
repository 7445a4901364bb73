import { entryOf } from '../../did/log/log-file';
import type { Version } from '../../did/log/version';
import { verifyEntries, type History } from '../../resolver/history/history';
import { damage } from '../storage/records';
import type { Wallet } from '../wallet';
import { requireIdentity, type Identity } from './identity';
import { entryId, storedEntries, type StoredEntry } from './stored-entry';

export async function readStoredEntry(
  { records }: Wallet,
  { scid, number }: Pick<Version, 'scid' | 'number'>,
): Promise<StoredEntry> {
  const entry = await records.get(storedEntries, entryId(scid, number));
  if (!entry) throw damage('an entry is missing from a log');
  return entry;
}

/** Every entry up to the head, a draft included. */
export async function readEntries(
  { records }: Wallet,
  { id, head }: Identity,
): Promise<StoredEntry[]> {
  const entries = await records.list(storedEntries, id);
  if (entries.length !== head.version.number) throw damage('entries are missing from a log');
  return entries;
}

export interface OwnLog {
  identity: Identity;
  log: StoredEntry[];
}

/** The same, for one of the DID's addresses. */
export interface OwnLogAt extends OwnLog {
  /** The DID's name there. */
  did: string;
}

export function readIdentityWithLog(wallet: Wallet, id: string): Promise<OwnLog> {
  return wallet.exclusive(async () => {
    const identity = await requireIdentity(wallet, id);
    return { identity, log: await readEntries(wallet, identity) };
  });
}

/** The versions of a log that was verified when it was stored. */
export async function replay({ verified }: Wallet, log: StoredEntry[]): Promise<History> {
  const key = log[0]?.text ?? '';
  // A clock that has since been set back must not make stored entries look invalid.
  const known = verified.get(key);
  const history = await verifyEntries(
    log.map(({ text }) => entryOf(text)),
    Infinity,
    known,
  );
  if (history.error) throw damage(history.error.message);
  // Replaying the start of a log must not cost the rest of it.
  if (known?.versions[log.length - 1] !== history.versions.at(-1)) verified.set(key, history);
  return { ...history, approvals: log.flatMap(({ approvals }) => approvals) };
}

/** The stored versions up to `head`. The log goes further while a waiting update is being replaced. */
export async function versionsUpTo(wallet: Wallet, head: Version): Promise<Version[]> {
  const log = await readEntries(wallet, await requireIdentity(wallet, head.scid));
  return (await replay(wallet, log.slice(0, head.number))).versions;
}
