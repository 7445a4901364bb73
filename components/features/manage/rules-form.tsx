import { useState, type ReactNode } from 'react';
import { groupInForce } from '@/lib/did/log/signing-rule';
import { ChangeForm, type ChangeProps } from '../../pieces/changes/change-form';
import { GroupFields } from './rule-fields';

export function RulesForm(props: ChangeProps): ReactNode {
  const { control, updateKeys } = props.identity;
  const keys = updateKeys.map(({ key }) => key);
  const [group, setGroup] = useState(() => groupInForce(control, keys));
  return (
    <ChangeForm {...props} edits={[{ type: 'setUpdateRules', rule: { weight: 1, ...group } }]}>
      <p className="muted">
        A key that signs gives its weight in points. So does a group, once it has the points that it
        needs.
      </p>
      <GroupFields rule={group} place={[]} known={updateKeys} onChange={setGroup} />
    </ChangeForm>
  );
}
