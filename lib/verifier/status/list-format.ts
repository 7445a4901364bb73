import { LogbookError, type Problem } from '../../data/error';
import { isString, type JsonValue } from '../../data/json';
import { quote } from '../../data/printable';
import type { Statement } from '../statement/statement';

/** Where a credential's status is kept, and how to read it there. */
export interface StatusReference {
  url: string;
  format: ListFormat;
  /** About how the reference is written. */
  warnings: Problem[];
  /** `undefined` if the credential stands. A list that does not fit is a coded error. */
  statusIn(list: StatusList): 'revoked' | 'suspended' | undefined;
}

export interface ListFormat {
  /** The `Accept` header, which also names the format. */
  accept: string;
  /** Takes a statement that the credential's issuer has signed, and that was fetched by these names. */
  read(statement: Statement, names: string[], spend: (bytes: number) => void): Promise<StatusList>;
}

export interface StatusList {
  bits: Uint8Array;
  /** In a Bitstring list, what a set bit means. */
  purposes?: JsonValue[];
  /** In a Token Status List, how many bits each entry has. */
  entrySize?: number;
  /** For how many milliseconds its issuer lets it be kept. */
  ttl: number | undefined;
  warnings: Problem[];
}

export function statusNotChecked(reason = ''): Problem {
  const message = `Whether its issuer has revoked this credential was not checked${reason}.`;
  return { code: 'status_not_checked', message };
}

export function isWholeNumber(value: JsonValue | undefined): value is number {
  return typeof value === 'number' && Number.isSafeInteger(value) && value >= 0;
}

export function requireListUrl(member: string, url: JsonValue | undefined): string {
  if (isString(url) && URL.canParse(url)) return url;
  throw malformedStatus(member, url);
}

export function malformedStatus(member: string, value: JsonValue | undefined): LogbookError {
  const fault = value === undefined ? `has no ${member}` : `has ${quote(value)} as its ${member}`;
  return new LogbookError(
    'invalid_status',
    `The credential's status ${fault}, so it cannot be looked up.`,
  );
}

export function unusableList(message: string): LogbookError {
  return new LogbookError('invalid_status', message);
}

/** Or a host could answer with another of the issuer's lists, in which the entry is clear. */
export function requireListNamed(own: string, names: string[]): void {
  const plain = (url: string): string | undefined =>
    (URL.canParse(url) ? new URL(url).href : url).split('#')[0];
  if (!names.map(plain).includes(plain(own))) throw unusableList(`It is the list ${quote(own)}.`);
}
