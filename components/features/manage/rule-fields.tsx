import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  MAX_RULE_DEPTH,
  nameOfRuleKey,
  totalWeightOf,
  type RuleGroup,
  type SigningRule,
} from '@/lib/did/log/signing-rule';
import type { UpdateKeyView } from '@/lib/protocol/api/identities';
import { Button, IconButton } from '../../primitives/button';
import { Select, TextField } from '../../primitives/fields';

interface RuleProps<Rule> {
  rule: Rule;
  /** Its place among the rules, such as [2, 1] for the first member of the second. */
  place: number[];
  known: UpdateKeyView[];
  onChange: (rule: Rule) => void;
}

const NEW_KEY: SigningRule = { weight: 1, key: '' };

export function GroupFields({ rule, place, known, onChange }: RuleProps<RuleGroup>): ReactNode {
  const { needed, of } = rule;
  const name = place.length === 0 ? '' : `group ${place.join('.')}`;
  const setMembers = (members: SigningRule[]): void => onChange({ needed, of: members });
  return (
    <div className="stack">
      <NumberField
        label={name ? `Points that ${name} needs` : 'Points that a change needs'}
        hint={`Of ${totalWeightOf(of)}.`}
        value={needed}
        onChange={(value) => onChange({ needed: value, of })}
      />
      {of.map((member, index) => (
        <MemberFields
          key={index}
          rule={member}
          place={[...place, index + 1]}
          known={known}
          onChange={(changed) => setMembers(of.with(index, changed))}
          onRemove={() => setMembers(of.toSpliced(index, 1))}
        />
      ))}
      <div className="row">
        <Button kind="quiet" icon={Plus} onClick={() => setMembers([...of, NEW_KEY])}>
          {name ? `Add a key to ${name}` : 'Add a key'}
        </Button>
        {place.length + 1 < MAX_RULE_DEPTH && (
          <Button
            kind="quiet"
            icon={Plus}
            onClick={() => setMembers([...of, { weight: 1, needed: 1, of: [NEW_KEY] }])}
          >
            {name ? `Add a group to ${name}` : 'Add a group'}
          </Button>
        )}
      </div>
    </div>
  );
}

function MemberFields({
  onRemove,
  ...props
}: RuleProps<SigningRule> & { onRemove: () => void }): ReactNode {
  const { rule, place, known, onChange } = props;
  const { weight } = rule;
  const name = `${'key' in rule ? 'key' : 'group'} ${place.join('.')}`;
  return (
    <div className="stack rule-member" role="group" aria-label={name}>
      <div className="rule-heading">
        {'key' in rule && (
          <Select
            label={`Key ${place.join('.')}`}
            options={[...known.map(({ key }) => key), '']}
            nameOf={(key) => optionName(key, known)}
            value={isKnown(rule.key, known) ? rule.key : ''}
            onChange={(key) => onChange({ weight, key })}
          />
        )}
        <NumberField
          label={`Weight of ${name}`}
          value={weight}
          onChange={(value) => onChange({ ...rule, weight: value })}
        />
        <IconButton icon={Trash2} label={`Remove ${name}`} onClick={onRemove} />
      </div>
      {'of' in rule && (
        <GroupFields {...props} rule={rule} onChange={(group) => onChange({ weight, ...group })} />
      )}
      {'key' in rule && !isKnown(rule.key, known) && (
        <TextField
          label={`Public key ${place.join('.')}`}
          placeholder="did:key:z6Mk…"
          value={rule.key}
          onChange={(key) => onChange({ weight, key })}
          required
        />
      )}
    </div>
  );
}

function isKnown(key: string, known: UpdateKeyView[]): boolean {
  return known.some((each) => each.key === key);
}

function optionName(key: string, known: UpdateKeyView[]): string {
  const found = known.find((each) => each.key === key);
  return found ? nameOfRuleKey(key, found.isOwn) : 'a new key';
}

/** An empty field stands for 0, which the wallet refuses with its reason. */
function NumberField(props: {
  label: string;
  hint?: string;
  value: number;
  onChange: (value: number) => void;
}): ReactNode {
  return (
    <TextField
      {...props}
      type="number"
      value={props.value === 0 ? '' : String(props.value)}
      onChange={(text) => props.onChange(Number(text))}
      required
    />
  );
}
