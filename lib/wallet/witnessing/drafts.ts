// The controller's side of witnessing: an entry waits as a draft until enough proofs are in.
import { LogbookError } from '../../data/error';
import { quote } from '../../data/printable';
import { describeChange } from '../../did/describe-change';
import { joinEntries } from '../../did/log-file';
import type { Version } from '../../did/version';
import { readWitnessFile, type WitnessRecord } from '../../did/witness-file';
import { firstUnwitnessed } from '../../did/witness-threshold';
import { methodOf } from '../../methods/registry';
import type { DraftsView } from '../../protocol/api/witnessing';
import { mergeApprovals } from '../identities/adopt-history';
import { saveIdentity, type Identity } from '../identities/identity';
import { removalOf } from '../identities/identity-records';
import {
  entryId,
  readEntries,
  readStoredEntry,
  saveEntry,
  storedEntries,
} from '../identities/stored-log';
import type { Change } from '../storage/table';
import { Wallet } from '../wallet';
import { discardedDrafts, discardedId } from './discarded-drafts';

export async function draftsViewOf(wallet: Wallet, identity: Identity): Promise<DraftsView> {
  const { head, draft } = identity;
  if (!draft) {
    const kept = await wallet.records.list(discardedDrafts, identity.id);
    const discarded = kept
      .filter(({ basedOn }) => basedOn === head.version.versionId)
      .map(({ head: { version } }) => ({
        versionId: version.versionId,
        sentences: describeChange(head.version, version),
      }));
    return { draft: null, discarded };
  }
  const { number, approvers } = head.version;
  const approved = new Set(
    (await readStoredEntry(wallet, head.version)).approvals.map(({ witness }) => witness),
  );
  return {
    discarded: [],
    draft: {
      number,
      sentences: describeChange(draft.settled?.version, head.version),
      threshold: approvers?.threshold ?? 0,
      witnesses: approvers?.witnesses.map((did) => ({ did, hasApproved: approved.has(did) })) ?? [],
      isShared: draft.isShared,
    },
  };
}

export async function shareDraft(wallet: Wallet, identity: Identity): Promise<string> {
  const draft = requireDraft(identity);
  const log = await readEntries(wallet, identity);
  if (!draft.isShared)
    await wallet.records.commit([
      saveIdentity({ ...identity, draft: { ...draft, isShared: true } }),
    ]);
  return joinEntries(log.map(({ text }) => text));
}

/** Takes proofs of the newest entry, also after its threshold has been met. */
export async function addProofs(
  wallet: Wallet,
  identity: Identity,
  file: string,
): Promise<Change[]> {
  const { version } = identity.head;
  const records = readWitnessFile(file);
  const added = await methodOf(version).witnessing.approvalsIn(records, [version]);
  if (added.length === 0) throw new LogbookError('invalid_proof', whyNoneCounts(records, version));

  const entry = await readStoredEntry(wallet, version);
  const approvals = mergeApprovals(entry.approvals, added);
  const draft =
    identity.draft && firstUnwitnessed([version], approvals)
      ? { ...identity.draft, isShared: true }
      : null;
  return [saveEntry(version, entry.text, approvals), saveIdentity({ ...identity, draft })];
}

export async function discardDraft(wallet: Wallet, identity: Identity): Promise<Change[]> {
  const { settled, isShared, paperPhraseBefore } = requireDraft(identity);
  if (!settled) return removalOf(identity.id);

  const { head, paperPhrase } = identity;
  const kept = {
    basedOn: settled.version.versionId,
    head,
    entry: await readStoredEntry(wallet, head.version),
    paperPhrase,
  };
  return [
    storedEntries.delete(entryId(identity.id, head.version.number)),
    saveIdentity({ ...identity, head: settled, draft: null, paperPhrase: paperPhraseBefore }),
    ...(isShared ? [discardedDrafts.put(discardedId(identity, head.version.versionId), kept)] : []),
  ];
}

export async function bringBackDraft(
  wallet: Wallet,
  identity: Identity,
  versionId: string,
): Promise<Change[]> {
  const kept = await wallet.records.get(discardedDrafts, discardedId(identity, versionId));
  if (kept?.basedOn !== identity.head.version.versionId) {
    throw new LogbookError('stale_change', 'That draft no longer follows the newest entry.');
  }
  const { head, entry, paperPhrase } = kept;
  const draft = { settled: identity.head, isShared: true, paperPhraseBefore: identity.paperPhrase };
  return [
    discardedDrafts.delete(discardedId(identity, versionId)),
    saveEntry(head.version, entry.text, entry.approvals),
    saveIdentity({ ...identity, head, draft, paperPhrase }),
  ];
}

function requireDraft({ draft }: Identity): NonNullable<Identity['draft']> {
  if (draft) return draft;
  throw new LogbookError('stale_change', 'No entry of this DID is waiting for witnesses.');
}

function whyNoneCounts(records: WitnessRecord[], { versionId, number }: Version): string {
  if (records.some((record) => record.versionId === versionId)) {
    return `No proof here counts: none is a valid signature by a witness of entry ${number}.`;
  }
  return `These proofs are for ${quote(records.at(-1)?.versionId)}, not for entry ${number} (${versionId}). Send the witness the current request.`;
}
