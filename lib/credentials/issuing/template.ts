// What the credentials of one batch have in common, and what each column of its rows means.

export const FIELDS = [
  'holderName',
  'email',
  'holderId',
  'title',
  'description',
  'criteria',
  'validFrom',
  'validUntil',
] as const;
export type FieldName = (typeof FIELDS)[number];
export const CREDENTIAL_KINDS = ['badge', 'plain'] as const;
export type CredentialKind = (typeof CREDENTIAL_KINDS)[number];

/** Each has the names that its column often has, without spaces or marks. */
export const FIELD_WORDS: Record<FieldName, { label: string; headings: RegExp }> = {
  holderName: {
    label: "Holder's name",
    headings:
      /^((holders?|recipient|student|learner|participant|full)?name|recipient|student|learner|holder|participant)$/,
  },
  email: { label: "Holder's email", headings: /^(holders?|recipient|student)?e?mail(address)?$/ },
  holderId: { label: "Holder's DID", headings: /^(holders?|recipient|subject)?did$/ },
  title: {
    label: 'Title',
    headings: /^((badge|achievement|course|credential)(name|title)?|title)$/,
  },
  description: { label: 'Description', headings: /description$/ },
  criteria: { label: 'How it is earned', headings: /^(criteria|requirements|howitisearned)$/ },
  validFrom: {
    label: 'Awarded on',
    headings:
      /^(date|validfrom|(date)?(awarded|issued|completed)(on|date)?|(award|issue|completion)date)$/,
  },
  validUntil: { label: 'Expires on', headings: /^(validuntil|expir(es|y|ation)(on|date)?)$/ },
};

export function fieldsOfKind(kind: CredentialKind): FieldName[] {
  return FIELDS.filter((field) => kind === 'badge' || (field !== 'criteria' && field !== 'email'));
}

export function fieldOfHeading(heading: string): FieldName | undefined {
  const plain = heading.toLowerCase().replace(/[^a-z]/g, '');
  return FIELDS.find((field) => FIELD_WORDS[field].headings.test(plain));
}

export interface Template {
  kind: CredentialKind;
  issuerName: string;
  /** The fields that are the same in every credential. */
  shared: Partial<Record<FieldName, string>>;
  /** What each cell of a row is. One with no `field` is a claim under its heading. */
  columns: { heading: string; field?: FieldName }[];
}

/** They mean something else to the data model, or to a verifier. */
const RESERVED =
  /^(id|type|name|description|digest(Multibase|SRI)|mediaType|aud|cnf|exp|iat|iss|jku|kid|nbf|sub|x5u|proof|issuer|credential(Subject|Status)|verifiableCredential|toJSON)$/;

export function valueIn({ shared, columns }: Template, cells: string[], field: FieldName): string {
  return cells[columns.findIndex((column) => column.field === field)] || (shared[field] ?? '');
}

/** A claim's name cannot hold these, and would mean something else without them. */
const SYMBOL_WORDS = new Map(
  Object.entries({
    '<': 'under',
    '>': 'over',
    '≤': 'at most',
    '≥': 'at least',
    '=': 'equals',
    '+': 'plus',
    '%': 'percent',
    '#': 'number',
    '&': 'and',
  }),
);

/** `Final grade` gives `finalGrade`. */
export function claimNameOf(heading: string): string {
  const words =
    heading
      .normalize('NFC')
      .toLowerCase()
      .replace(/./gu, (each) =>
        SYMBOL_WORDS.has(each) ? ` ${SYMBOL_WORDS.get(each) ?? ''} ` : each,
      )
      .match(/[\p{L}\p{M}\p{N}\p{Sc}]+/gu) ?? [];
  const name = words
    .map((word, index) =>
      index === 0 ? word : word.replace(/^./u, (first) => first.toUpperCase()),
    )
    .join('');
  return RESERVED.test(name) ? `${name}Value` : name;
}
