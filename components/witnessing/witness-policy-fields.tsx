import type { ReactNode } from 'react';
import type { WitnessPolicy } from '@/lib/did/version';
import { TextArea, TextField } from '../primitives/fields';

export interface TypedPolicy {
  witnesses: string;
  threshold: string;
}

export function policyOf({ witnesses, threshold }: TypedPolicy): WitnessPolicy | null {
  const listed = witnesses.split(/[\s,]+/).filter((witness) => witness !== '');
  return listed.length === 0 ? null : { witnesses: listed, threshold: Number(threshold) };
}

export function WitnessPolicyFields({
  value,
  onChange,
}: {
  value: TypedPolicy;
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
      <TextField
        label="How many must approve"
        type="number"
        value={value.threshold}
        onChange={(threshold) => onChange({ ...value, threshold })}
      />
    </>
  );
}
