import type { ReactNode } from 'react';
import type { MethodView } from '@/lib/protocol/api/settings';
import { callWallet } from '@/lib/protocol/wallet-client';
import { FreshPhrase, PaperPhraseAdvice } from '../../pieces/secrets/fresh-phrase';
import { useOverrides } from '../../pieces/overrides/overrides';
import { Select, TextField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Loaded } from '../../primitives/loaded';
import { keptThroughLock } from '../../store/kept-state';
import { useQuery } from '../../store/use-query';
import { WriteDownPhrase } from '../../pieces/secrets/write-down-phrase';
import { policyOf } from '../../pieces/changes/witness-policy-fields';
import { AddressField } from '../../pieces/did/address-field';
import { CreateOptions, DEFAULT_OPTIONS } from './create-options';
import { formatName } from '../../pieces/did/format-name';

const useName = keptThroughLock<string>();
const useAddress = keptThroughLock<string>();
const useMethodName = keptThroughLock<string>();
const useOptions = keptThroughLock<typeof DEFAULT_OPTIONS>();
const useNeedsPhrase = keptThroughLock<boolean>();

interface CreateIdentityProps {
  onCreated: (id: string) => void;
  onCancel: () => void;
}

export function CreateIdentity(props: CreateIdentityProps): ReactNode {
  return (
    <Loaded query={useQuery('methods.list', {})}>
      {(methods) => methods[0] && <CreateForm {...props} methods={methods} initial={methods[0]} />}
    </Loaded>
  );
}

function nameOf({ format, profile }: MethodView): string {
  return profile?.name ?? formatName(format);
}

function CreateForm({
  methods,
  initial,
  onCreated,
  onCancel,
}: CreateIdentityProps & { methods: MethodView[]; initial: MethodView }): ReactNode {
  const [name, setName] = useName('');
  const [address, setAddress] = useAddress('');
  const [methodName, setMethodName] = useMethodName(nameOf(initial));
  const [options, setOptions] = useOptions(DEFAULT_OPTIONS);
  const [needsPhrase, setNeedsPhrase] = useNeedsPhrase(false);
  const { despite, attempt, questions } = useOverrides();
  const chosen = methods.find((method) => nameOf(method) === methodName) ?? initial;
  const { format, about, capabilities } = chosen;
  const profile = chosen.profile?.id;
  const offered = methods.filter(
    (method) => options.offersEarlier || !method.isEarlier || method === chosen,
  );

  async function create(paperPhrase?: string): Promise<void> {
    const { preRotation, portable, twin } = options;
    const witnessPolicy = capabilities.witnesses
      ? policyOf(options.typedPolicy, capabilities.witnessWeights)
      : null;
    const request = { name, format, profile, address, preRotation, portable, twin, witnessPolicy };
    const created = await attempt(
      callWallet('identity.create', { ...request, paperPhrase, despite }),
    );
    if (created) onCreated(created.id);
  }

  async function askForPhrase(): Promise<void> {
    if (capabilities.hosted) await callWallet('address.preview', { address, format, profile });
    setNeedsPhrase(true);
  }

  if (needsPhrase) {
    return (
      <FreshPhrase>
        {(phrase) => (
          <div className="stack">
            <WriteDownPhrase
              phrase={phrase}
              submitLabel="Create"
              onConfirmed={() => create(phrase)}
              onCancel={() => setNeedsPhrase(false)}
            >
              <PaperPhraseAdvice />
            </WriteDownPhrase>
            {questions}
          </div>
        )}
      </FreshPhrase>
    );
  }
  return (
    <Form
      submitLabel={options.isOnPaper ? 'Continue' : 'Create'}
      onSubmit={options.isOnPaper ? askForPhrase : create}
      onCancel={onCancel}
    >
      <TextField
        label="Name"
        hint="For you alone. It is never published."
        value={name}
        onChange={setName}
        autoFocus
        required
      />
      {capabilities.hosted && (
        <AddressField
          label="Web address"
          format={format}
          profile={profile}
          value={address}
          onChange={setAddress}
        />
      )}
      <Select
        label="Method"
        hint={about}
        options={offered.map(nameOf)}
        value={methodName}
        onChange={setMethodName}
      />
      <CreateOptions capabilities={capabilities} value={options} onChange={setOptions} />
      {questions}
    </Form>
  );
}
