import { useState, type ReactNode } from 'react';
import { isString, type JsonValue } from '@/lib/data/json';
import { count } from '@/lib/data/printable';
import { Button } from './button';
import { Notice } from './notice';
import { VisibleText } from './visible-text';

const PAGE_SIZE = 300;
/** JWT claims whose numbers are times. */
const TIME_CLAIMS = ['iat', 'nbf', 'exp'];

interface Field {
  path: string[];
  value: JsonValue;
}

function* fieldsOf(value: JsonValue, path: string[]): Generator<Field> {
  const isList = Array.isArray(value);
  const children = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  if (children.length === 0) yield { path, value };
  for (const [name, child] of children) {
    yield* fieldsOf(child, [...path, isList ? String(Number(name) + 1) : name]);
  }
}

function textOf({ path, value }: Field): string {
  if (isString(value) && value !== '') return value;
  const isTime = typeof value === 'number' && TIME_CLAIMS.includes(path.join());
  return isTime ? `${value} (${new Date(value * 1000).toLocaleString()})` : JSON.stringify(value);
}

/** Every value of outside JSON under its full name. What does not fit is counted at the top. */
export function JsonFields({ value }: { value: JsonValue }): ReactNode {
  const [limit, setLimit] = useState(PAGE_SIZE);
  const fields = [...fieldsOf(value, [])];
  const unseen = fields.length - limit;
  return (
    <>
      {unseen > 0 && (
        <Notice tone="warning">
          This is long: {count(unseen, 'more field')} will follow those below.
        </Notice>
      )}
      <dl className="json-fields">
        {fields.slice(0, limit).map((field, index) => (
          <div key={index}>
            <dt>
              <VisibleText text={field.path.join(' › ')} />
            </dt>
            <dd>
              <VisibleText text={textOf(field)} />
            </dd>
          </div>
        ))}
      </dl>
      {unseen > 0 && <Button onClick={() => setLimit(limit * 4)}>Show more fields</Button>}
    </>
  );
}
