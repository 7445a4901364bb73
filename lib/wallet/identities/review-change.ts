import { describeChange } from '../../did/describe-change';
import { entryOf } from '../../did/log-file';
import { methodOf } from '../../methods/registry';
import type { Review } from '../../protocol/api/identities';
import type { Edit } from '../../protocol/edits';
import { cautionsFor } from './cautions';
import type { Identity } from './identity';
import { stateAsJson } from './next-state';
import type { PlannedChange } from './plan-change';

export function reviewOf(identity: Identity, edits: Edit[], planned: PlannedChange): Review {
  const [before, after] = [identity.head.version, planned.standing.version];
  const { upgrade, cautionsFor: formatCautions } = { ...methodOf(before).writer };
  const movesKeys = edits.some(({ type }) => type === 'setPaperPhrase');
  const isOnPaper = planned.paperPhrase !== null || Boolean(planned.recoveryPaper);
  return {
    basedOn: before.versionId,
    sentences: [...describeChange(before, after), ...(movesKeys ? [describeCustody(planned)] : [])],
    cautions: [
      ...(movesKeys
        ? [
            isOnPaper
              ? 'Without the new paper phrase, those keys are lost for good.'
              : 'Whoever has this computer and your password can then change the DID.',
          ]
        : []),
      ...cautionsFor(before, after),
      ...(upgrade && before.format !== after.format ? [upgrade.caution] : []),
      ...(formatCautions?.(entryOf(planned.text), after) ?? []),
    ],
    json: JSON.stringify(stateAsJson(after), null, 2),
  };
}

function describeCustody({ paperPhrase, recoveryPaper }: PlannedChange): string {
  const place = (paper: string | null): string =>
    paper === null ? 'in this wallet' : 'on the new paper phrase';
  return `Puts the next update key ${place(paperPhrase)}${recoveryPaper === undefined ? '' : `, and the recovery key ${place(recoveryPaper)}`}`;
}
