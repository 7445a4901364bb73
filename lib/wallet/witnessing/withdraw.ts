import { LogbookError } from '../../data/error';
import { entryOf } from '../../did/log/log-file';
import { approvingOf } from '../../did/method/method';
import type { WitnessedView } from '../../protocol/api/witnessing';
import { refuseUnlessOverridden, type OverridableCode } from '../../protocol/overrides';
import type { Params } from '../../protocol/wallet-api';
import { verifyEntries } from '../../resolver/history/history';
import { isDatedAhead } from '../identities/dates';
import { damage } from '../storage/records';
import type { Wallet } from '../wallet';
import { readPublished, type Published } from './published-log';
import { keptLogs, witnessedDids } from './witness-records';

/**
 * Frees a witness to approve another entry in place of the last that they approved. The proof that
 * they gave cannot be taken back, so this is refused for an entry that has ever been seen published.
 */
export async function withdrawApproval(
  wallet: Wallet,
  { scid, despite }: Params<'witness.withdraw'>,
): Promise<void> {
  const { entries, subject } = await requireRecord(wallet, scid);
  const texts = (await wallet.records.get(keptLogs, scid)) ?? [];
  if (texts.length !== entries) throw damage("a witness's copy of a log");
  const history = await verifyEntries(texts.map(entryOf), Infinity);
  const places = new Map(
    history.versions.slice(-2).map((version) => [version.document.id, version]),
  );
  const found = await Promise.all(
    [...places.values()].map((version) => readPublished(wallet, history.method, version)),
  );

  await wallet.exclusive(async () => {
    const record = await requireRecord(wallet, scid);
    if (record.subject !== subject)
      throw new LogbookError(
        'stale_change',
        'You have approved another entry meanwhile. Look again.',
      );
    const wasDatedAhead = isDatedAhead(history.versions.at(-1), wallet.platform.now());
    if (wasDatedAhead) {
      refuseUnlessOverridden(
        'host_unchecked',
        despite,
        `Entry ${entries} is dated in the future, so no resolver accepts it yet. If it is this computer's clock that is slow, the entry may be live, and withdrawing lets someone fork the DID.`,
      );
    } else if (
      record.final >= entries ||
      found.some(({ subjects }) => subjects[entries - 1] === subject)
    ) {
      await wallet.records.commit([witnessedDids.put(scid, { ...record, final: entries })]);
      throw isFinal(entries);
    }
    requireSeenAbsent(found, entries, despite);
    const kept = texts.slice(0, -1);
    const [last] = kept.slice(-1);
    await wallet.records.commit([
      keptLogs.put(scid, kept),
      witnessedDids.put(scid, {
        ...record,
        entries: kept.length,
        final: kept.length,
        subject: last === undefined ? '' : approvingOf(history.method).subjectOf(entryOf(last)),
        withdrawn: [...record.withdrawn, { entry: entries, subject, wasDatedAhead }],
      }),
    ]);
  });
}

async function requireRecord({ records }: Wallet, scid: string): Promise<WitnessedView> {
  const record = await records.get(witnessedDids, scid);
  if (!record || record.entries === 0)
    throw new LogbookError('not_found', 'You have approved nothing for this DID.');
  return record;
}

function requireSeenAbsent(found: Published[], entry: number, despite: OverridableCode[]): void {
  const isRolledBack = found.every(({ subjects }) => subjects.length < entry - 1);
  const uncertainty =
    found.find((each) => each.uncertainty)?.uncertainty ??
    (isRolledBack ? 'The host lacks earlier entries too.' : undefined);
  if (uncertainty === undefined) return;
  refuseUnlessOverridden(
    'host_unchecked',
    despite,
    `Logbook could not make sure that entry ${entry} was never published. ${uncertainty} If it was, withdrawing lets someone fork the DID.`,
  );
}

function isFinal(entry: number): LogbookError {
  return new LogbookError(
    'history_conflict',
    `Entry ${entry} has been published or built upon, so your approval of it stands.`,
  );
}
