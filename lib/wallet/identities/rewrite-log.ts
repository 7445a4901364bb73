// The one way in which a log changes, other than by signing one more entry.
import type { Version } from '../../did/log/version';
import type { DidMethod } from '../../did/method/method';
import { asNextSigner, heldSigners, nextSigners } from '../keys/held-keys';
import type { KeyState } from '../keys/key-state';
import type { DerivedKey, Keyring } from '../keys/keyring';
import { undefinedIfDamaged } from '../storage/records';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { branchLogs, isWhollyOwn, type Address, type Branch } from './address';
import { draftRulesOf } from './draft-rules';
import { derivedKeysOf, saveIdentity, type Identity } from './identity';
import { knownVersionsOf, type KnownVersion } from './known-version';
import { ownPeopleOf } from './own-people';
import { entryId, sharedLength, storedEntries, type StoredEntry } from './stored-entry';
import { readEntries, replay } from './stored-log';
import { saveWatchedEntry } from './watched';

export interface Rewrite {
  /** What is stored now, with a gap wherever an entry would not open. */
  stored: (StoredEntry | undefined)[];
  log: StoredEntry[];
  keyring: Keyring;
  /** Keys that were found elsewhere, perhaps with a phrase that is not at hand. */
  knownKeys?: DerivedKey[];
  /** For a last entry that was waiting. By default, as the DID's own record has it. */
  draft?: { isShared: boolean } | null;
  /** By mark, the logs of unanswered branches that are not stored yet. */
  newBranches?: Map<string, StoredEntry[]>;
}

export interface Rewritten {
  identity: Identity;
  /** They include the identity's own record. */
  changes: Change[];
}

/** Makes `log` the DID's, and works out afresh all that follows from its entries. */
export async function withLog(
  wallet: Wallet,
  before: Identity,
  { stored, log, keyring, knownKeys = [], draft, newBranches }: Rewrite,
): Promise<Rewritten> {
  const { method, versions, approvals } = await replay(wallet, log);
  const versionAt = knownVersionsOf({
    versions,
    log,
    keyring,
    disowned: before.theft?.entries ?? [],
    knownKeys: [...derivedKeysOf(before), ...knownKeys],
  });
  const head = versionAt(log.length);
  const isSameHead = head.version.versionId === before.head.version.versionId;
  const waited = draft === undefined && isSameHead ? before.draft : (draft ?? null);
  const waits = draftRulesOf(head.version).stillWaits(head.version, approvals, waited !== null);
  const settled = waits ? log.length - 1 : log.length;
  const kept = sharedLength(method, stored, log);
  const branches = await rebasedBranches(wallet, before, {
    method,
    log,
    versions,
    settled,
    newBranches,
  });
  const addresses = before.hosts.addresses.map((address) =>
    rebased(address, { versions, versionAt, kept: kept < stored.length ? kept : log.length }),
  );
  const identity: Identity = {
    ...before,
    head,
    ownPeople: ownPeopleOf(before, keyring, head),
    draft: waits
      ? { settled: settled > 0 ? versionAt(settled) : null, isShared: waited?.isShared ?? true }
      : null,
    paperPhrase:
      heldSigners(keyring.storedOnly(), head).length > 0
        ? null
        : (paperPhraseOf(head, keyring) ?? before.paperPhrase),
    released:
      kept < stored.length
        ? {
            downloaded: Math.min(before.released.downloaded, kept),
            uploaded: Math.min(before.released.uploaded, kept),
          }
        : before.released,
    hosts: {
      ...before.hosts,
      unanswered: branches.unanswered,
      addresses: withoutLossOfOwn(addresses),
    },
  };
  const changes = [
    ...stored
      .slice(log.length)
      .map((_, index) => storedEntries.delete(entryId(before.id, log.length + index + 1))),
    ...log.flatMap((entry, index) =>
      JSON.stringify(entry) === JSON.stringify(stored[index])
        ? []
        : storedEntries.put(entryId(before.id, index + 1), entry),
    ),
    ...(identity.isWatched ? versions.slice(kept).map(saveWatchedEntry) : []),
    ...branches.changes,
    ...saveIdentity(identity),
  ];
  return { identity, changes };
}

/** The DID as it is, with the keys that the keyring now derives and the answers that it now has. */
export async function withSameLog(
  wallet: Wallet,
  identity: Identity,
  keyring: Keyring,
): Promise<Rewritten> {
  const log = await readEntries(wallet, identity);
  return withLog(wallet, identity, { stored: log, log, keyring });
}

/** What an address showed has not changed, but how much of that is the wallet's has. */
function rebased(
  address: Address,
  {
    versions,
    versionAt,
    kept,
  }: { versions: Version[]; versionAt: (number: number) => KnownVersion; kept: number },
): Address {
  const isOwn = (number: number, versionId: string): boolean =>
    versions[number - 1]?.versionId === versionId;
  const { shownLog: last, served } = address;
  const isServedOwn = served && isOwn(served.version.number, served.version.versionId);
  // A record from before version 3 has a count, and names no entry.
  const counted = last?.mark === '' && !served ? Math.min(last.shared, kept) : 0;
  const servedOwn = isServedOwn ? served.version.number : counted;
  const shownLog = last && {
    ...last,
    shared: isOwn(last.entries, last.versionId)
      ? last.entries
      : Math.max(Math.min(last.shared, kept), Math.min(last.entries, servedOwn)),
  };
  return {
    ...address,
    shownLog,
    newest: Math.max(Math.min(address.newest, kept), servedOwn),
    served: servedOwn > 0 ? versionAt(servedOwn) : served,
  };
}

/** Nothing is lost with a log that the wallet now has whole. */
function withoutLossOfOwn(addresses: Address[]): Address[] {
  const own = addresses.flatMap(({ shownLog }) =>
    shownLog && isWhollyOwn(shownLog) ? shownLog.mark : [],
  );
  return addresses.map(({ report, ...address }) => ({
    ...address,
    report: report && {
      ...report,
      losses: report.losses.filter(({ mark }) => !own.includes(mark)),
    },
  }));
}

/** A branch that the log now has in it needs no answer. */
async function rebasedBranches(
  { records }: Wallet,
  { id, hosts }: Identity,
  own: { method: DidMethod; log: StoredEntry[]; versions: Version[]; settled: number } & Pick<
    Rewrite,
    'newBranches'
  >,
): Promise<{ unanswered: Branch[]; changes: Change[] }> {
  const unanswered: Branch[] = [];
  const changes: Change[] = [];
  for (const branch of hosts.unanswered) {
    const key = `${id}/${branch.mark}`;
    const added = own.newBranches?.get(branch.mark);
    const theirs = added ?? (await records.get(branchLogs, key).catch(undefinedIfDamaged));
    const isOwn = own.versions.some(({ versionId }) => versionId === branch.versionId);
    const shared = theirs ? sharedLength(own.method, own.log, theirs) : branch.shared;
    if (isOwn && branch.witnessed <= own.settled) {
      changes.push(branchLogs.delete(key));
      continue;
    }
    unanswered.push({ ...branch, shared });
    if (added) changes.push(branchLogs.put(key, added));
  }
  return { unanswered, changes };
}

/** The fingerprint of an unstored phrase that is known to hold a key for the next entry. */
function paperPhraseOf({ version, keys }: KeyState, keyring: Keyring): string | undefined {
  const allowed = new Set(nextSigners(version));
  return keys.find(
    ({ publicKey, phrase }) =>
      !keyring.isStored(phrase) && allowed.has(asNextSigner(version, publicKey)),
  )?.phrase;
}
