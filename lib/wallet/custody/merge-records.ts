// How each kind of record in a backup joins the wallet's own.
import { codedError, LogbookError } from '../../data/error';
import { MAX_ENTRIES } from '../../data/limits';
import { count } from '../../data/printable';
import { entryOf } from '../../did/log/log-file';
import { methodOfLog } from '../../methods/registry';
import type { RestoreReport } from '../../protocol/api/custody';
import { credentials } from '../credentials/credentials';
import { branchLogs } from '../identities/address';
import { identities, saveIdentity } from '../identities/identity';
import { mergeHistory, type Merged, type OwnHistory } from '../identities/merge-history';
import { withSameLog } from '../identities/rewrite-log';
import { joinLists } from '../identities/status-list';
import { entryId, storedEntries } from '../identities/stored-entry';
import { batches } from '../issuing/register';
import { importedKeys, Keyring } from '../keys/keyring';
import { phrases, withMain } from '../keys/phrase-records';
import { LAST_SEEN_ID, lastSeen } from '../resolver/seen-versions';
import { blocks, connections } from '../sites/site-records';
import { undefinedIfDamaged } from '../storage/records';
import type { Change, Table } from '../storage/table';
import type { Wallet } from '../wallet';
import { keptLogs, witnessedDids } from '../witnessing/witness-records';
import { recordsIn, type BackupContent } from './backup-file';

const OUTCOMES: Record<Merged['outcome'], string> = {
  added: 'was added',
  extended: 'was brought up to date',
  kept: 'was here already, with at least as long a history',
  waiting:
    'has entries that wait for your answer. If they are yours, restore this backup once more afterwards, for any draft and what it knows of paper keys',
};

/** The wallet's sound records. A browser with no wallet has none. */
export interface Existing {
  of<Value>(table: Table<Value>): Promise<Map<string, Value>>;
  history(id: string): Promise<OwnHistory>;
}

/** The wallet's own phrase stays the main one unless it is exposed, which is never forgotten. */
export async function mergedKeyring(backup: BackupContent, existing: Existing): Promise<Keyring> {
  const [ownPhrases, ownKeys] = [await existing.of(phrases), await existing.of(importedKeys)];
  const theirPhrases = [...recordsIn(backup, phrases)];
  const mains = [...ownPhrases, ...theirPhrases]
    .filter(([, { isMain }]) => isMain)
    .map(([id]) => id);
  // A backup from before an exposure was in the exposed vault, with all that it holds.
  const predatesExposure = theirPhrases.some(
    ([id, { isExposed }]) =>
      !isExposed && ownPhrases.get(id)?.isExposed && !ownPhrases.get(id)?.isExposedAlone,
  );
  for (const [id, theirs] of theirPhrases) {
    const own = ownPhrases.get(id) ?? { ...theirs, isExposed: predatesExposure };
    ownPhrases.set(id, { ...theirs, ...own, isExposed: own.isExposed || theirs.isExposed });
  }
  for (const [id, theirs] of recordsIn(backup, importedKeys)) {
    // A key that the wallet holds was marked then, or has been imported since.
    const isExposed = theirs.isExposed || (ownKeys.get(id)?.isExposed ?? predatesExposure);
    ownKeys.set(id, { ...theirs, isExposed });
  }
  if (ownPhrases.size === 0)
    throw new LogbookError(
      'invalid_backup',
      'This backup has no recovery phrase. Restore from the phrase first.',
    );
  const main = mains.find((id) => !ownPhrases.get(id)?.isExposed);
  return Keyring.of(withMain([...ownPhrases.values()], main), [...ownKeys.values()]);
}

export async function mergedIdentities(
  wallet: Wallet,
  backup: BackupContent,
  existing: Existing,
  keyring: Keyring,
  report: RestoreReport,
): Promise<Change[]> {
  const entries = recordsIn(backup, storedEntries);
  const [theirs, branches] = [recordsIn(backup, identities), recordsIn(backup, branchLogs)];
  const changes: Change[][] = [];
  const merged = new Set<string>();
  for (const [id, identity] of theirs) {
    const own = await existing.history(id);
    const log = Array.from(
      { length: Math.min(identity.head.version.number, MAX_ENTRIES) },
      (_, index) => entries.get(entryId(id, index + 1)),
    );
    try {
      const unanswered = new Map(
        identity.hosts.unanswered.flatMap(({ mark }) => {
          const branch = branches.get(`${id}/${mark}`);
          return branch ? [[mark, branch] as const] : [];
        }),
      );
      const joined = await mergeHistory(
        wallet,
        own,
        { identity, log, branches: unanswered },
        keyring,
      );
      changes.push(joined.changes);
      merged.add(id);
      const lines = joined.outcome === 'waiting' ? report.conflicts : report.restored;
      lines.push(`${joined.identity.name} ${OUTCOMES[joined.outcome]}.`);
    } catch (error) {
      report.conflicts.push(`${identity.name}: ${codedError(error).message}`);
    }
  }
  // A phrase that is new here may hold the keys of a DID that the backup lacks.
  const hasNewPhrase = keyring.stored.length > (await existing.of(phrases)).size;
  for (const [id, own] of await existing.of(identities)) {
    if (merged.has(id)) continue;
    // Revocations hold whichever history is kept.
    const identity = {
      ...own,
      statusLists: joinLists(own.statusLists, theirs.get(id)?.statusLists ?? []),
    };
    const found = hasNewPhrase
      ? await withSameLog(wallet, identity, keyring).catch(undefinedIfDamaged)
      : undefined;
    changes.push(found?.changes ?? (theirs.has(id) ? saveIdentity(identity) : []));
  }
  return changes.flat();
}

/** An older connection must not undo a block, and a container's number means nothing in another browser. */
export async function mergedConnections(
  backup: BackupContent,
  existing: Existing,
): Promise<Change[]> {
  const [own, blocked] = [await existing.of(connections), await existing.of(blocks)];
  return [...recordsIn(backup, connections)]
    .filter(([id]) => !own.has(id) && !blocked.has(id) && !id.includes('/'))
    .map(([id, value]) => connections.put(id, value));
}

export async function mergedLastSeen(backup: BackupContent, existing: Existing): Promise<Change[]> {
  const all = [
    ...recordsIn(backup, lastSeen).values(),
    ...(await existing.of(lastSeen)).values(),
  ].flat();
  return all.length > 0 ? [lastSeen.put(LAST_SEEN_ID, [...new Map(all)])] : [];
}

/** They may have been made private since, so a restore never makes one public. */
export async function mergedCredentials(
  backup: BackupContent,
  existing: Existing,
  report: RestoreReport,
): Promise<Change[]> {
  const own = await existing.of(credentials);
  const added = [...recordsIn(backup, credentials)].filter(([id]) => !own.has(id));
  const published = [...recordsIn(backup, identities)].flatMap(([id, { whois }]) =>
    Object.keys(whois).flatMap((credentialId) =>
      whois[credentialId] ? `${id}/${credentialId}` : [],
    ),
  );
  const { length } = added.filter(([id]) => published.includes(id));
  if (length > 0) {
    report.restored.push(
      `${count(length, 'credential was', 'credentials were')} public when the backup was made. Choose again under Publishing what whois.vp should show.`,
    );
  }
  return added.map(([id, record]) => credentials.put(id, record));
}

export async function mergedWitnessRecords(
  backup: BackupContent,
  existing: Existing,
  report: RestoreReport,
): Promise<Change[]> {
  const [ownLogs, ownSummaries, summaries] = [
    await existing.of(keptLogs),
    await existing.of(witnessedDids),
    recordsIn(backup, witnessedDids),
  ];
  return [...recordsIn(backup, keptLogs)].flatMap(([scid, theirs]) => {
    const [own = [], summary] = [ownLogs.get(scid), summaries.get(scid)];
    const { approving } = methodOfLog(theirs.slice(0, 1).map(entryOf));
    const subjectOf = (text: string): string | undefined => approving?.subjectOf(entryOf(text));
    if (own.some((text, index) => subjectOf(text) !== subjectOf(theirs[index] ?? text))) {
      report.conflicts.push(
        `As a witness, the backup has another history of ${summary?.did ?? scid} than this wallet, whose own was kept.`,
      );
      return [];
    }
    if (ownSummaries.get(scid)?.withdrawn.some(({ subject }) => subject === summary?.subject))
      return [];
    const isLonger = theirs.length > own.length;
    const isLater =
      summary && summary.entries > (ownSummaries.get(scid)?.entries ?? own.length - 1);
    return [
      ...(isLonger ? [keptLogs.put(scid, theirs)] : []),
      ...(isLater ? [witnessedDids.put(scid, summary)] : []),
    ];
  });
}

/** A row that either browser has signed is signed. */
export async function mergedBatches(backup: BackupContent, existing: Existing): Promise<Change[]> {
  const own = await existing.of(batches);
  return [...recordsIn(backup, batches)].map(([id, theirs]) => {
    const ours = own.get(id) ?? theirs;
    const signed = Math.max(ours.signed, theirs.signed);
    return batches.put(id, { ...ours, signed, count: Math.max(ours.count, signed) });
  });
}
