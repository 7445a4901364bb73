import { useState, type ReactNode } from 'react';
import type { DidWebView } from '@/lib/protocol/api/custody';
import type { MethodView } from '@/lib/protocol/api/settings';
import { callWallet } from '@/lib/protocol/wallet-client';
import { policyOf } from '../../pieces/changes/witness-policy-fields';
import { createFromDidWeb, DidWebSummary } from '../../pieces/custody/did-web-summary';
import { AddressField } from '../../pieces/did/address-field';
import { formatName } from '../../pieces/did/format-name';
import { useOverrides } from '../../pieces/overrides/overrides';
import { FreshPhrase, PaperPhraseAdvice } from '../../pieces/secrets/fresh-phrase';
import { WriteDownPhrase } from '../../pieces/secrets/write-down-phrase';
import { Select, TextField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Loaded } from '../../primitives/loaded';
import { keptThroughLock } from '../../store/kept-state';
import { useQuery } from '../../store/use-query';
import { CreateOptions, DEFAULT_OPTIONS } from './create-options';

const useName = keptThroughLock<string>();
const useAddress = keptThroughLock<string>();
const useMethodName = keptThroughLock<string>();
const useOptions = keptThroughLock<typeof DEFAULT_OPTIONS>();
const useAdopts = keptThroughLock<string | undefined>();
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
  const [offered, setOffered] = useState<DidWebView>();
  const [adopts, setAdopts] = useAdopts(undefined);
  const { despite, attempt, questions } = useOverrides();
  const chosen = methods.find((method) => nameOf(method) === methodName) ?? initial;
  const { format, about, capabilities } = chosen;
  const profile = chosen.profile?.id;
  const choices = methods.filter(
    (method) => options.offersEarlier || !method.isEarlier || method === chosen,
  );

  async function create(file: string | undefined, paperPhrase?: string): Promise<void> {
    const { preRotation, portable, twin } = options;
    const witnessPolicy = capabilities.witnesses
      ? policyOf(options.typedPolicy, capabilities.witnessWeights)
      : null;
    const request = { name, format, profile, address, preRotation, portable, twin, witnessPolicy };
    const full = { ...request, adopts: file, paperPhrase, despite };
    const created = await attempt(
      file === undefined ? callWallet('identity.create', full) : createFromDidWeb(full),
    );
    if (created) onCreated(created.id);
  }

  async function lookForDidWeb(): Promise<void> {
    if (capabilities.hosted) await callWallet('address.preview', { address, format, profile });
    const source = { kind: 'name', name: address } as const;
    // Most addresses have none, and one that cannot be adopted is no obstacle to a new DID.
    const found = capabilities.twin
      ? await callWallet('didWeb.find', { source }).catch(() => undefined)
      : undefined;
    if (found) setOffered(found);
    else await goOn(undefined);
  }

  async function goOn(file: string | undefined): Promise<void> {
    setAdopts(file);
    if (options.isOnPaper) setNeedsPhrase(true);
    else await create(file);
  }

  if (needsPhrase) {
    return (
      <FreshPhrase>
        {(phrase) => (
          <div className="stack">
            <WriteDownPhrase
              phrase={phrase}
              submitLabel="Create"
              onConfirmed={() => create(adopts, phrase)}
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
  if (offered) {
    return (
      <Form
        key="did:web"
        submitLabel="Give it a history"
        onSubmit={() => goOn(offered.file)}
        alternative={{ label: 'Create a separate DID', onSubmit: () => goOn(undefined) }}
        cancelLabel="Back"
        onCancel={() => setOffered(undefined)}
      >
        <DidWebSummary found={offered} />
        {questions}
      </Form>
    );
  }
  return (
    <Form
      submitLabel={options.isOnPaper ? 'Continue' : 'Create'}
      onSubmit={lookForDidWeb}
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
        options={choices.map(nameOf)}
        value={methodName}
        onChange={setMethodName}
      />
      <CreateOptions capabilities={capabilities} value={options} onChange={setOptions} />
      {questions}
    </Form>
  );
}
