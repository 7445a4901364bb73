import type { Version } from '../../did/log/version';
import { firstUnwitnessed, type Approval } from '../../did/log/witnesses';
import type { Medium } from '../../did/method/method';
import { methodOf } from '../../methods/registry';

/** When a signed entry stops being a draft, and counts. */
export interface DraftRules {
  /** Whether a new entry starts as a draft. */
  waits(version: Version): boolean;
  /** Whether the newest entry of a restored log is a draft. `wasDraft` is what its record said. */
  stillWaits(version: Version, approvals: Approval[], wasDraft: boolean): boolean;
  /** False where a draft that has left the wallet may take effect at any time. */
  sentDraftCanBeReplaced: boolean;
  /** How many entries the DID's own text carries. They count with nothing published. */
  entriesInDid: number;
  /** For the review of every change. */
  cautions: string[];
}

const DRAFT_RULES: Record<Medium, DraftRules> = {
  web: {
    waits: ({ approvers }) => approvers !== null,
    stillWaits: (version, approvals) => firstUnwitnessed([version], approvals) !== undefined,
    sentDraftCanBeReplaced: true,
    entriesInDid: 0,
    cautions: [],
  },
  ledger: {
    waits: () => true,
    stillWaits: (_version, _approvals, wasDraft) => wasDraft,
    sentDraftCanBeReplaced: false,
    entriesInDid: 1,
    cautions: ['The change counts only once it has been submitted and the node shows it.'],
  },
};

export function draftRulesOf(version: Version): DraftRules {
  return DRAFT_RULES[methodOf(version).medium];
}
