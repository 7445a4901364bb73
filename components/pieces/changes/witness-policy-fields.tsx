import type { ReactNode } from 'react';
import { shortenMiddle } from '@/lib/data/printable';
import type { WitnessPolicy } from '@/lib/did/log/version';
import { TextArea, TextField } from '../../primitives/fields';

export interface TypedPolicy {
  witnesses: string;
  threshold: string;
  /** By witness, so that a weight stays with its witness when lines come and go. */
  weights?: Map<string, string>;
}

export function policyOf(typed: TypedPolicy, hasWeights: boolean): WitnessPolicy | null {
  const witnesses = witnessesIn(typed);
  if (witnesses.length === 0) return null;
  const weights = witnesses.map((witness) => Number(weightIn(typed, witness)));
  return { witnesses, threshold: Number(typed.threshold), ...(hasWeights && { weights }) };
}

function witnessesIn({ witnesses }: TypedPolicy): string[] {
  return witnesses.split(/[\s,]+/).filter((witness) => witness !== '');
}

function weightIn({ weights }: TypedPolicy, witness: string): string {
  return weights?.get(witness) ?? '1';
}

export function WitnessPolicyFields({
  value,
  hasWeights,
  onChange,
}: {
  value: TypedPolicy;
  hasWeights: boolean;
  onChange: (value: TypedPolicy) => void;
}): ReactNode {
  return (
    <>
      <TextArea
        label="Witnesses"
        hint="One did:key on each line. Each witness finds theirs under Witness in their own wallet."
        placeholder="did:key:z6Mk…"
        rows={3}
        value={value.witnesses}
        onChange={(witnesses) => onChange({ ...value, witnesses })}
      />
      {hasWeights &&
        witnessesIn(value).map((witness, index) => (
          <TextField
            key={index}
            label={`Weight of witness ${index + 1}`}
            hint={shortenMiddle(witness, 14)}
            type="number"
            value={weightIn(value, witness)}
            onChange={(weight) =>
              onChange({ ...value, weights: new Map(value.weights).set(witness, weight) })
            }
          />
        ))}
      <TextField
        label="How many must approve"
        hint={hasWeights && 'Each witness counts as many times as its weight.'}
        type="number"
        value={value.threshold}
        onChange={(threshold) => onChange({ ...value, threshold })}
      />
    </>
  );
}
