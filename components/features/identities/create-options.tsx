import type { ReactNode } from 'react';
import type { Capabilities } from '@/lib/did/method/capabilities';
import { Checkbox } from '../../primitives/fields';
import { WitnessPolicyFields } from '../../pieces/changes/witness-policy-fields';

export const DEFAULT_OPTIONS = {
  offersEarlier: false,
  isOnPaper: false,
  preRotation: true,
  portable: true,
  twin: false,
  typedPolicy: { witnesses: '', threshold: '1' },
};

type Options = typeof DEFAULT_OPTIONS;

interface CreateOptionsProps {
  capabilities: Capabilities;
  value: Options;
  onChange: (options: Options) => void;
}

export function CreateOptions({
  capabilities: can,
  value,
  onChange,
}: CreateOptionsProps): ReactNode {
  const flag = (
    name: Exclude<keyof Options, 'typedPolicy'>,
    label: string,
    hint: string,
  ): ReactNode => (
    <Checkbox
      label={label}
      hint={hint}
      value={value[name]}
      onChange={(isOn) => onChange({ ...value, [name]: isOn })}
    />
  );
  return (
    <details>
      <summary>Advanced</summary>
      <div className="stack">
        {flag(
          'isOnPaper',
          'Keep the update keys on paper',
          'A second phrase, never stored, is then needed for every change.',
        )}
        {can.preRotation === 'optional' &&
          flag(
            'preRotation',
            'Pre-rotation',
            'Each entry commits to the only key that can sign the next.',
          )}
        {can.preRotation === 'from the start' &&
          flag(
            'preRotation',
            'Pre-rotation',
            'Each change can then add only one Ed25519 key. This cannot be undone.',
          )}
        {can.moves &&
          can.preRotation === 'optional' &&
          flag(
            'portable',
            'Portable',
            'The DID can move to another address. This cannot be turned on later.',
          )}
        {can.twin &&
          flag(
            'twin',
            'A did:web twin',
            'Also publishes did.json, for software that knows only did:web.',
          )}
        {flag(
          'offersEarlier',
          'Offer earlier formats',
          'Adds the forerunners of did:webvh 1.0 to the methods above.',
        )}
        {can.witnesses && (
          <WitnessPolicyFields
            value={value.typedPolicy}
            hasWeights={can.witnessWeights}
            onChange={(typedPolicy) => onChange({ ...value, typedPolicy })}
          />
        )}
        {can.moves && (
          <p className="hint">
            Write {'{SCID}'} in the address to have the DID's own hash as a folder or subdomain.
          </p>
        )}
      </div>
    </details>
  );
}
