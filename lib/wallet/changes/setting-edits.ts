import { LogbookError } from '../../data/error';
import { didKeyOf } from '../../did/address/did-key';
import type { Control, WitnessPolicy } from '../../did/log/version';
import type { Edit } from '../../protocol/edits';

/** Values are not judged here. The method's own verifier does that, before anything is shown. */
export function applySettingEdit(control: Control, edit: Edit): Control {
  if (edit.type === 'setWitnesses')
    return { ...control, witnessPolicy: readWitnessPolicy(edit.policy) };
  if (edit.type === 'setWatchers')
    return { ...control, watchers: [...new Set(typedList(edit.watchers))] };
  if (edit.type === 'setThreshold') return { ...control, threshold: edit.threshold };
  if (edit.type === 'setTtl') return { ...control, ttl: edit.seconds };
  if (edit.type === 'endPortability') return { ...control, portable: false };
  return control;
}

/** Takes a witness as a DID, a DID URL or a bare key. */
export function readWitnessPolicy(typed: WitnessPolicy | null): WitnessPolicy | null {
  if (!typed) return null;
  const witnesses = typedList(typed.witnesses).map((witness) =>
    witness.startsWith('z') ? didKeyOf(witness) : witness.replace(/^(did:key:(\w+))#\2$/, '$1'),
  );
  const { threshold, weights = witnesses.map(() => 1) } = typed;
  if (
    weights.length !== witnesses.length ||
    !weights.every((weight) => Number.isSafeInteger(weight) && weight > 0)
  )
    throw new LogbookError(
      'invalid_witness_list',
      'Give each witness a weight that is a whole number of at least 1.',
    );
  return { threshold, witnesses, ...(weights.some((weight) => weight !== 1) && { weights }) };
}

function typedList(lines: string[]): string[] {
  return lines.map((line) => line.trim()).filter((line) => line !== '');
}
