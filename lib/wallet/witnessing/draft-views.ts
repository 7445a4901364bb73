import { describeChange } from '../../did/describe/describe-change';
import type { Version } from '../../did/log/version';
import { weightOf } from '../../did/log/witnesses';
import type { DraftsView } from '../../protocol/api/witnessing';
import type { Identity } from '../identities/identity';
import type { StoredEntry } from '../identities/stored-entry';
import { readStoredEntry } from '../identities/stored-log';
import type { Wallet } from '../wallet';
import { discardedDrafts, type DiscardedDraft } from './discarded-drafts';

export async function draftsViewOf(
  wallet: Wallet,
  identity: Identity,
): Promise<Omit<DraftsView, 'cautions'>> {
  const { head, draft } = identity;
  if (!draft) {
    const discarded = (await rivalsOf(wallet, identity)).map(({ head: { version } }) => ({
      versionId: version.versionId,
      sentences: describeChange(head.version, version),
    }));
    return { draft: null, discarded };
  }
  const { number, approvers } = head.version;
  const approved = approversOf(head.version, await readStoredEntry(wallet, head.version));
  return {
    discarded: [],
    draft: {
      number,
      sentences: describeChange(draft.settled?.version, head.version),
      threshold: approvers?.threshold ?? 0,
      witnesses: approvers?.witnesses.map((did) => ({ did, hasApproved: approved.has(did) })) ?? [],
      approved: approvers ? weightOf(approvers, (did) => approved.has(did)) : 0,
      isShared: draft.isShared,
      discardCaution:
        draft.isShared && draft.settled ? deadlockCaution(head.version, approved) : null,
    },
  };
}

/** For the review of a change that takes the place of a discarded draft. */
export async function rivalDraftCautions(wallet: Wallet, identity: Identity): Promise<string[]> {
  return (await rivalsOf(wallet, identity)).flatMap(({ head: { version }, entry }) => {
    const caution = deadlockCaution(version, approversOf(version, entry));
    return caution === null
      ? []
      : [`A discarded draft of entry ${version.number} has left the wallet. ${caution}`];
  });
}

async function rivalsOf({ records }: Wallet, { id, head }: Identity): Promise<DiscardedDraft[]> {
  return (await records.list(discardedDrafts, id)).filter(
    ({ basedOn }) => basedOn === head.version.versionId,
  );
}

function approversOf({ signedBy = [] }: Version, { approvals }: StoredEntry): Set<string> {
  return new Set([...approvals.map(({ witness }) => witness), ...signedBy]);
}

function deadlockCaution(
  { approvers, signedBy = [] }: Version,
  approved: Set<string>,
): string | null {
  if (!approvers) return null;
  // The wallet's own keys sign any entry.
  const free = weightOf(approvers, (did) => !approved.has(did) || signedBy[0] === did);
  return free < approvers.threshold
    ? 'Too few are left who have not approved it, so another entry cannot be approved until they withdraw, under Witness in their own wallet.'
    : 'Whoever has approved it refuses any other entry in its place until they withdraw. If some approve one and some the other, neither may reach enough.';
}
