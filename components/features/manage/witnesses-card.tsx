import { Users } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ChangeButton } from '../../pieces/changes/change-button';
import { ChangeForm, type ChangeProps } from '../../pieces/changes/change-form';
import { Sentences } from '../../pieces/history/sentences';
import { ActionButton } from '../../primitives/action-button';
import { Copyable } from '../../primitives/copyable';
import { Card, Item } from '../../primitives/layout';
import { Warnings } from '../../primitives/notice';
import { useQuery } from '../../store/use-query';
import {
  policyOf,
  WitnessPolicyFields,
  type TypedPolicy,
} from '../../pieces/changes/witness-policy-fields';

export function WitnessesCard({ identity }: { identity: IdentityDetail }): ReactNode {
  const {
    id,
    control: { witnessPolicy: policy },
  } = identity;
  const { discarded = [], cautions = [] } = { ...useQuery('drafts.get', { id }).data };
  return (
    <Card
      title="Witnesses"
      about={
        policy
          ? `Each change needs ${policy.weights ? `a weight of ${policy.threshold} from` : `the approval of ${policy.threshold} of`} these.`
          : 'Others who must approve each change, so that a stolen key is not enough.'
      }
      actions={
        <>
          {policy && (
            <ChangeButton
              identity={identity}
              kind="quiet"
              label="End witnessing"
              edit={{ type: 'setWitnesses', policy: null }}
            />
          )}
          <ChangeButton
            identity={identity}
            label="Set witnesses"
            icon={Users}
            form={(props) => <WitnessesForm {...props} />}
          />
        </>
      }
    >
      {!identity.hasDraft && <Warnings messages={cautions} />}
      <ul className="items">
        {policy?.witnesses.map((did, index) => (
          <Item
            key={did}
            about={policy.weights && `Weight ${policy.weights[index] ?? 1}`}
            title={<Copyable text={did} what="the witness's DID" />}
          />
        ))}
        {discarded.map(({ versionId, sentences }) => (
          <Item
            key={versionId}
            title="A discarded draft"
            about={<Sentences sentences={sentences} />}
            actions={
              <ActionButton action={() => callWallet('draft.bringBack', { id, versionId })}>
                Bring back
              </ActionButton>
            }
          />
        ))}
      </ul>
    </Card>
  );
}

function WitnessesForm(props: ChangeProps): ReactNode {
  const current = props.identity.control.witnessPolicy;
  const [typed, setTyped] = useState<TypedPolicy>({
    witnesses: current?.witnesses.join('\n') ?? '',
    threshold: String(current?.threshold ?? 1),
    weights: new Map(
      current?.witnesses.map((did, index) => [did, String(current.weights?.[index] ?? 1)]),
    ),
  });
  const { witnessWeights } = props.identity.capabilities;
  return (
    <ChangeForm
      {...props}
      edits={[{ type: 'setWitnesses', policy: policyOf(typed, witnessWeights) }]}
    >
      <WitnessPolicyFields value={typed} hasWeights={witnessWeights} onChange={setTyped} />
    </ChangeForm>
  );
}
