import { signerOf } from '../../crypto/key-pair';
import { LogbookError } from '../../data/error';
import { count } from '../../data/printable';
import { formatTimestamp } from '../../data/timestamp';
import { entryOf } from '../../did/log/log-file';
import { approvingOf } from '../../did/method/method';
import type { Version } from '../../did/log/version';
import type { WitnessRecord } from '../../did/log/witnesses';
import { methodOf } from '../../methods/registry';
import type { PublishedCheck, WitnessedView, WitnessReview } from '../../protocol/api/witnessing';
import {
  entryOfVersion,
  readUnwitnessedHistory,
  requireHead,
  type History,
} from '../../resolver/history/history';
import { timelineOf } from '../identities/timeline';
import { Keyring } from '../keys/keyring';
import { damage, undefinedIfDamaged } from '../storage/records';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { requireNoPublishedRival } from './published-log';
import {
  ownWitnessesAmong,
  saveWitness,
  witnessViewOf,
  type WitnessIdentity,
} from './witness-keys';
import { keptLogs, witnessedDids } from './witness-records';

/** Of those that the approval does not cover. All that it covers are shown. */
const EARLIER_ENTRIES = 50;

const NOT_ASKED: PublishedCheck = {
  outcome: 'not-asked',
  words:
    'The published log has not been looked at. It may already have another entry in this place.',
};

interface Examined {
  history: History;
  head: Version;
  keyring: Keyring;
  signers: WitnessIdentity[];
  /** How many entries the wallet's own copy has. */
  kept: number;
  record: WitnessedView | undefined;
}

interface Witnessed {
  record: WitnessRecord;
  head: Version;
  /** The DIDs that signed. */
  witnesses: string[];
  changes: Change[];
}

/** Needs nothing from the wallet, so its refusal tells a page nothing. */
export async function readWitnessRequest(log: string, now: number): Promise<History> {
  const history = await readUnwitnessedHistory(log, now);
  requireHead(history);
  return history;
}

/** It fetches nothing, so a page can cause it. */
export async function reviewAsWitness(wallet: Wallet, log: string): Promise<WitnessReview> {
  const examined = await examine(wallet, log);
  const { history, head, signers, kept } = examined;
  const covered = head.number - Math.max(kept, firstAskedAt(examined) - 1);
  return {
    did: head.document.id,
    versionId: head.versionId,
    timeline: timelineOf(
      history,
      Math.max(1, covered, Math.min(EARLIER_ENTRIES, head.number - kept)),
    ),
    signers: signers.map(witnessViewOf),
    published: NOT_ASKED,
    cautions: [...cautionsOf(examined)],
  };
}

/** Refuses a request that contradicts the DID's host. Only the user's own action may cause this. */
export async function checkAgainstHost(wallet: Wallet, log: string): Promise<PublishedCheck> {
  const { history, kept, record } = await examine(wallet, log);
  return requireNoPublishedRival(wallet, history, kept, record?.withdrawn ?? []);
}

/** The proof must not leave the wallet before `changes`, which record it, are committed. */
export async function signAsWitness(wallet: Wallet, log: string): Promise<Witnessed> {
  const { history, head, keyring, signers, kept, record } = await examine(wallet, log);
  const { scid, number, document } = head;
  const approving = approvingOf(history.method);
  const entry = entryOfVersion(history, head);
  const subject = approving.subjectOf(entry);
  const signedAt = wallet.platform.now();
  const proof = signers.map(({ key }) => {
    const signing = { signer: signerOf(keyring.secretOf(key)), time: formatTimestamp(signedAt) };
    return approving.approve(entry, history.versions.at(-2), signing);
  });
  const copy = [
    keptLogs.put(
      scid,
      history.entries.map(({ text }) => text),
    ),
    witnessedDids.put(scid, {
      scid,
      did: document.id,
      entries: number,
      signedAt,
      subject,
      final: Math.max(record?.final ?? 0, number - 1),
      withdrawn: (record?.withdrawn ?? []).filter(({ entry }) => entry >= number),
    }),
  ];
  return {
    record: { versionId: subject, proof },
    head,
    witnesses: signers.map((signer) => witnessViewOf(signer).did),
    changes: [
      ...signers.filter(({ key }) => key.path.role === 'witness').map(saveWitness),
      ...(number >= kept ? copy : []),
    ],
  };
}

async function examine(wallet: Wallet, log: string): Promise<Examined> {
  const history = await readWitnessRequest(log, wallet.platform.now());
  const head = requireHead(history);
  const keyring = await Keyring.open(wallet);
  const signers = await ownWitnessesAmong(
    wallet,
    keyring,
    (publicKey) => asksFor(head, publicKey),
    head,
  );
  if (signers.length === 0) {
    throw new LogbookError(
      'not_a_witness',
      `Entry ${head.number} of this log does not ask for any witness identity of this wallet.`,
    );
  }

  const record = await wallet.records.get(witnessedDids, head.scid);
  const kept = await requireAgreement(wallet, history, head, record);
  return { history, head, keyring, signers, kept, record };
}

/** Gives how many entries the wallet has approved, if the log agrees with every one. */
async function requireAgreement(
  { records }: Wallet,
  { method, entries }: History,
  { scid }: Version,
  summary: WitnessedView | undefined,
): Promise<number> {
  const copy =
    (await records.get(keptLogs, scid).catch(summary ? undefinedIfDamaged : undefined)) ?? [];
  const subjects = entries.map((entry) => approvingOf(method).subjectOf(entry));
  const signed = new Map(
    copy.map((text, index) => [index, approvingOf(method).subjectOf(entryOf(text))]),
  );
  // The last thing signed stands for all before it, so it guards even where the copy is damaged.
  if (summary) signed.set(summary.entries - 1, summary.subject);
  const kept = Math.max(copy.length, summary?.entries ?? 0);
  if (copy.length < kept && entries.length < kept) throw damage("a witness's copy of a log");

  const differs = subjects.findIndex(
    (subject, index) => subject !== (signed.get(index) ?? subject),
  );
  if (differs === -1) return kept;
  throw new LogbookError(
    'history_conflict',
    `You have already approved a different entry ${differs + 1} of this DID. A witness never signs two, since that would fork it.${differs === kept - 1 ? ' If that entry was never published, you can withdraw from it under Witness.' : ''}`,
  );
}

function asksFor(version: Version, publicKey: string): boolean {
  return (
    version.approvers?.witnesses.some((approver) =>
      methodOf(version).approving?.names(approver, publicKey),
    ) ?? false
  );
}

function firstAskedAt({ history, head, signers }: Examined): number {
  const asks = (version: Version): boolean =>
    signers.some(({ key }) => asksFor(version, key.publicKey));
  return (history.versions.find(asks) ?? head).number;
}

function* cautionsOf(examined: Examined): Generator<string> {
  const { history, head, kept, record } = examined;
  const subject = approvingOf(history.method).subjectOf(entryOfVersion(history, head));
  if (record?.withdrawn.some((old) => old.entry === head.number && old.subject !== subject)) {
    yield `You withdrew from another entry ${head.number}. Your proof of it still exists, so approve this one only if you trust its owner not to publish both.`;
  }
  if (kept === 0 && firstAskedAt(examined) < head.number) {
    yield 'This wallet has no copy of this log, though you were its witness before. If you have signed for it in another browser, compare with that first.';
  }
  if (head.number <= kept)
    yield 'You have approved this entry before. Signing again changes nothing.';
  if (head.number - kept > 1 && history.method.approving?.file)
    yield `Your approval also covers the ${count(head.number - kept - 1, 'entry', 'entries')} before the last.`;
}
