import * as v from 'valibot';
import { signerOf } from '../../crypto/key-pair';
import { LogbookError } from '../../data/error';
import { count } from '../../data/printable';
import { wholeNumberSchema } from '../../data/schema';
import { formatTimestamp } from '../../data/timestamp';
import type { Version } from '../../did/version';
import type { WitnessRecord } from '../../did/witness-file';
import type { WitnessedView, WitnessReview } from '../../protocol/api/witnessing';
import { readUnwitnessedHistory, requireHead, type History } from '../../verifier/history';
import { sharedLength } from '../identities/adopt-history';
import { timelineOf } from '../identities/timeline';
import { Keyring } from '../keys/keyring';
import { damage } from '../storage/records';
import { Table, type Change } from '../storage/table';
import { Wallet } from '../wallet';
import {
  ownWitnessesAmong,
  saveWitness,
  witnessViewOf,
  type WitnessIdentity,
} from './witness-keys';

const SHOWN_ENTRIES = 50;

const witnessedSchema: v.GenericSchema<WitnessedView> = v.object({
  scid: v.string(),
  did: v.string(),
  entries: wholeNumberSchema,
  signedAt: v.number(),
});

/** Both by SCID. The copy is apart from its summary, so that listing reads no logs. */
export const witnessedDids = new Table('witnessed', witnessedSchema);
export const keptLogs = new Table('witnessed-log', v.array(v.string()));

interface Examined {
  history: History;
  head: Version;
  keyring: Keyring;
  signers: WitnessIdentity[];
  /** How many entries the wallet's own copy has. */
  kept: number;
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

export async function reviewAsWitness(wallet: Wallet, log: string): Promise<WitnessReview> {
  const examined = await examine(wallet, log);
  const { history, head, signers, kept } = examined;
  return {
    did: head.document.id,
    versionId: head.versionId,
    timeline: timelineOf(history, Math.min(SHOWN_ENTRIES, Math.max(1, head.number - kept))),
    signers: signers.map(witnessViewOf),
    cautions: [...cautionsOf(examined)],
  };
}

/** The proof must not leave the wallet before `changes`, which record it, are committed. */
export async function signAsWitness(wallet: Wallet, log: string): Promise<Witnessed> {
  const { history, head, keyring, signers, kept } = await examine(wallet, log);
  const { scid, versionId, number, document } = head;
  const signedAt = wallet.platform.now();
  const proof = signers.map(({ key }) => {
    const signing = { signer: signerOf(keyring.secretOf(key)), time: formatTimestamp(signedAt) };
    return history.method.witnessing.approve(head, signing);
  });
  const copy = [
    keptLogs.put(
      scid,
      history.entries.map(({ text }) => text),
    ),
    witnessedDids.put(scid, { scid, did: document.id, entries: number, signedAt }),
  ];
  return {
    record: { versionId, proof },
    head,
    witnesses: signers.map((signer) => witnessViewOf(signer).did),
    changes: [...signers.map(saveWitness), ...(number > kept ? copy : [])],
  };
}

async function examine(wallet: Wallet, log: string): Promise<Examined> {
  const history = await readWitnessRequest(log, wallet.platform.now());
  const head = requireHead(history);
  const keyring = await Keyring.open(wallet);
  const signers = await ownWitnessesAmong(wallet, keyring, head.approvers?.witnesses ?? []);
  if (signers.length === 0) {
    throw new LogbookError(
      'not_a_witness',
      `Entry ${head.number} of this log does not ask for any witness identity of this wallet.`,
    );
  }

  const copy = await wallet.records.get(keptLogs, head.scid);
  if (!copy && (await wallet.records.has(witnessedDids, head.scid)))
    throw damage("a witness's copy of a log");
  const kept = copy?.length ?? 0;
  const shared = sharedLength(copy?.map((text) => ({ text })) ?? [], history);
  if (shared < Math.min(kept, head.number)) {
    throw new LogbookError(
      'history_conflict',
      `You have already approved a different entry ${shared + 1} of this DID. A witness never signs two, since that would fork it.`,
    );
  }
  return { history, head, keyring, signers, kept };
}

function* cautionsOf({ history, head, signers, kept }: Examined): Generator<string> {
  const own = signers.map((signer) => witnessViewOf(signer).did);
  const wasAskedEarlier = history.versions
    .slice(0, -1)
    .some(({ approvers }) => approvers?.witnesses.some((did) => own.includes(did)));
  if (kept === 0 && wasAskedEarlier) {
    yield 'This wallet has no copy of this log, though you were its witness before. If you have signed for it in another browser, compare with that first.';
  }
  if (head.number <= kept)
    yield 'You have approved this entry before. Signing again changes nothing.';
  if (head.number - kept > 1)
    yield `Your approval also covers the ${count(head.number - kept - 1, 'entry', 'entries')} before the last.`;
}
