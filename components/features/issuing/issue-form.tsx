import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import {
  CREDENTIAL_KINDS,
  FIELD_WORDS,
  fieldsOfKind,
  type CredentialKind,
  type FieldName,
  type Template,
} from '@/lib/credentials/issuing/template';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import type { Input } from '@/lib/protocol/wallet-api';
import { Button } from '../../primitives/button';
import { Select, TextField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Card } from '../../primitives/layout';
import { BatchReviewForm } from './batch-review-form';
import { tableOf, usesOf, type Sheet } from './sheet';
import { ColumnFields, SheetPicker } from './sheet-fields';

const KIND_NAMES: Record<CredentialKind, string> = {
  badge: 'An Open Badge',
  plain: 'A plain credential, with claims of your own',
};

type Rows = Extract<Input<'batch.review'>['source'], { kind: 'rows' }>;

interface IssueFormProps {
  identity: IdentityDetail;
  isMany: boolean;
  onApproved: (batchId: string) => void;
  onCancel: () => void;
}

/** One credential from a form, or many from a table. */
export function IssueForm({ identity, isMany, onApproved, onCancel }: IssueFormProps): ReactNode {
  const [kind, setKind] = useState<CredentialKind>('badge');
  const [issuerName, setIssuerName] = useState(identity.name);
  const [shared, setShared] = useState<Template['shared']>({});
  const [claims, setClaims] = useState<Claim[]>([]);
  const [sheet, setSheet] = useState<Sheet>();
  const [source, setSource] = useState<Rows>();

  function review(): void {
    const table = sheet ? tableOf(sheet, kind) : tableOfClaims(kind === 'plain' ? claims : []);
    const typed = fieldsOfKind(kind)
      .filter((field) => !table.columns.some((column) => column.field === field))
      .map((field): [FieldName, string] => [field, shared[field] ?? '']);
    const template = {
      kind,
      issuerName,
      shared: Object.fromEntries(typed),
      columns: table.columns,
    };
    setSource({ kind: 'rows', template, rows: table.rows });
  }

  if (source)
    return (
      <BatchReviewForm
        identity={identity}
        source={source}
        onApproved={onApproved}
        onBack={() => setSource(undefined)}
      />
    );
  if (isMany && !sheet) return <SheetPicker onRead={setSheet} onCancel={onCancel} />;
  const isTyped = (field: FieldName): boolean =>
    !sheet ||
    (!field.startsWith('holder') && field !== 'email' && !usesOf(sheet, kind).includes(field));
  return (
    <Card title={isMany ? 'Issue from a table' : 'Issue one credential'}>
      <Form
        submitLabel="Review"
        onSubmit={review}
        cancelLabel={sheet ? 'Back' : 'Cancel'}
        onCancel={sheet ? () => setSheet(undefined) : onCancel}
      >
        <Select
          label="Kind"
          options={CREDENTIAL_KINDS}
          nameOf={(each) => KIND_NAMES[each]}
          value={kind}
          onChange={setKind}
        />
        <TextField
          label="Issuer's name"
          hint="It is in every credential."
          value={issuerName}
          onChange={setIssuerName}
          required
        />
        {sheet && <ColumnFields sheet={sheet} kind={kind} onChange={setSheet} />}
        {sheet && <h3>The same for everyone</h3>}
        {fieldsOfKind(kind)
          .filter(isTyped)
          .map((field) => (
            <TextField
              key={field}
              label={FIELD_WORDS[field].label}
              hint={HINTS[field]}
              value={shared[field] ?? ''}
              onChange={(text) => setShared({ ...shared, [field]: text })}
              required={field === 'title'}
            />
          ))}
        {!sheet && kind === 'plain' && <ClaimFields claims={claims} onChange={setClaims} />}
      </Form>
    </Card>
  );
}

const HINTS: Partial<Record<FieldName, string>> = {
  email: 'Optional. The badge holds only a hash of it.',
  holderId: 'Optional.',
  validFrom: 'Such as 2026-03-31. Empty means today.',
  validUntil: 'Empty means never.',
};

interface Claim {
  heading: string;
  text: string;
}

function tableOfClaims(claims: Claim[]): Pick<Rows, 'rows'> & Pick<Template, 'columns'> {
  const filled = claims.filter(({ heading, text }) => heading !== '' || text !== '');
  return {
    columns: filled.map(({ heading }) => ({ heading })),
    rows: [{ number: 1, cells: filled.map(({ text }) => text) }],
  };
}

function ClaimFields({
  claims,
  onChange,
}: {
  claims: Claim[];
  onChange: (claims: Claim[]) => void;
}): ReactNode {
  return (
    <>
      {claims.map((claim, index) => (
        <div key={index} className="field-grid">
          <TextField
            label={`Name of claim ${index + 1}`}
            placeholder="Member number"
            value={claim.heading}
            onChange={(heading) => onChange(claims.with(index, { ...claim, heading }))}
          />
          <TextField
            label={`Value of claim ${index + 1}`}
            value={claim.text}
            onChange={(text) => onChange(claims.with(index, { ...claim, text }))}
          />
        </div>
      ))}
      <div className="row">
        <Button icon={Plus} onClick={() => onChange([...claims, { heading: '', text: '' }])}>
          Add a claim
        </Button>
      </div>
    </>
  );
}
