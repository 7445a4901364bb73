// The controller's side of witnessing: an entry waits as a draft until enough proofs are in.
import { LogbookError } from '../../data/error';
import type { JsonObject } from '../../data/json';
import { quote } from '../../data/printable';
import { verifyChain } from '../../did/log/chain';
import { entryOf, joinEntries } from '../../did/log/log-file';
import { approvingOf } from '../../did/method/method';
import type { Version } from '../../did/log/version';
import { readWitnessFile } from '../../did/log/witnesses';
import { firstUnwitnessed } from '../../did/log/witnesses';
import { methodOf } from '../../methods/registry';
import { requireHead } from '../../resolver/history/history';
import { requireSettled, saveIdentity, type Identity } from '../identities/identity';
import { withLog } from '../identities/rewrite-log';
import { draftRulesOf } from '../identities/draft-rules';
import { mergeApprovals, saveEntry, type StoredEntry } from '../identities/stored-entry';
import { readEntries, readStoredEntry } from '../identities/stored-log';
import { Keyring } from '../keys/keyring';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { discardedDrafts, discardedId } from './discarded-drafts';

export async function shareDraft(wallet: Wallet, identity: Identity): Promise<string> {
  const draft = requireDraft(identity);
  const log = await readEntries(wallet, identity);
  if (!draft.isShared)
    await wallet.records.commit(saveIdentity({ ...identity, draft: { ...draft, isShared: true } }));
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
  const approving = approvingOf(methodOf(version));
  const entry = await readStoredEntry(wallet, version);
  const subject = approving.subjectOf(entryOf(entry.text));
  if (!records.some(({ versionId }) => versionId === subject)) {
    const last = records.at(-1);
    const fault = last
      ? `These proofs are for ${quote(last.versionId)}, not for entry ${version.number}.`
      : 'This file has no proofs.';
    const message = `${fault} Send the current request.`;
    throw new LogbookError('invalid_proof', message);
  }
  if (!approving.file)
    return embedProofs(
      wallet,
      identity,
      entry,
      records.filter(({ versionId }) => versionId === subject).flatMap(({ proof }) => proof),
    );

  const added = await approving.file.approvalsIn(records, [version]);
  if (added.length === 0) throw noneCounts(version);
  const approvals = mergeApprovals(entry.approvals, added);
  const draft =
    identity.draft && firstUnwitnessed([version], approvals)
      ? { ...identity.draft, isShared: true }
      : null;
  return [saveEntry(version, { ...entry, approvals }), ...saveIdentity({ ...identity, draft })];
}

/** Where proofs are part of the entry, it is written and verified again with them. */
async function embedProofs(
  wallet: Wallet,
  identity: Identity,
  entry: StoredEntry,
  proofs: JsonObject[],
): Promise<Change[]> {
  const draft = requireDraft(identity);
  const { version: previous } = requireSettled(identity);
  const method = methodOf(previous);
  const before = entry.text;
  const text = approvingOf(method).embed?.(entryOf(before), previous, proofs) ?? before;
  if (text === before) throw noneCounts(identity.head.version);
  const version = requireHead(
    await verifyChain([entryOf(text)], previous, method.entryCheck(wallet.platform.now())),
  );
  return [
    saveEntry(version, { ...entry, text }),
    ...saveIdentity({
      ...identity,
      head: { ...identity.head, version },
      draft: version.approvers && { ...draft, isShared: true },
    }),
  ];
}

export async function discardDraft(wallet: Wallet, identity: Identity): Promise<Change[]> {
  const { isShared } = requireDraft(identity);
  const settled = requireSettled(identity);
  if (isShared && !draftRulesOf(settled.version).sentDraftCanBeReplaced) {
    throw new LogbookError(
      'draft_pending',
      'This operation has left the wallet and may be anchored at any time, so no other can take its place.',
    );
  }

  const { version, keys } = identity.head;
  const kept = {
    basedOn: settled.version.versionId,
    head: { version, keys },
    entry: await readStoredEntry(wallet, version),
  };
  const stored = await readEntries(wallet, identity);
  const { changes } = await withLog(wallet, identity, {
    stored,
    log: stored.slice(0, -1),
    keyring: await Keyring.open(wallet),
  });
  return [
    ...changes,
    ...(isShared ? [discardedDrafts.put(discardedId(identity, version.versionId), kept)] : []),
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
  const stored = await readEntries(wallet, identity);
  const { changes } = await withLog(wallet, identity, {
    stored,
    log: [...stored, kept.entry],
    keyring: await Keyring.open(wallet),
    knownKeys: kept.head.keys,
    draft: { isShared: true },
  });
  return [discardedDrafts.delete(discardedId(identity, versionId)), ...changes];
}

function requireDraft({ draft }: Identity): NonNullable<Identity['draft']> {
  if (draft) return draft;
  throw new LogbookError('stale_change', 'No entry of this DID is waiting for witnesses.');
}

function noneCounts({ number }: Version): LogbookError {
  return new LogbookError(
    'invalid_proof',
    `No proof here counts: none is a new, valid signature by someone whom entry ${number} asks. Send the request to those who have not approved it.`,
  );
}
