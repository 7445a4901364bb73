// IETF Token Status List, as a JWT.
import { isJsonObject, isString, type JsonValue } from '../../data/json';
import type { Statement } from '../statement/statement';
import { unpackBitstring } from './bitstring';
import {
  isWholeNumber,
  malformedStatus,
  requireListNamed,
  requireListUrl,
  unusableList,
  type ListFormat,
  type StatusList,
  type StatusReference,
} from './list-format';

const LIST_TYPE = 'statuslist+jwt';
const ENTRY_SIZES = [1, 2, 4, 8];
const STATUSES = [undefined, 'revoked', 'suspended'] as const;

const FORMAT: ListFormat = { accept: `application/${LIST_TYPE}`, read: readList };

/** Takes a token's `status.status_list`. */
export function readTokenStatus(reference: JsonValue): StatusReference {
  const { idx, uri } = isJsonObject(reference) ? reference : {};
  if (!isWholeNumber(idx)) throw malformedStatus('idx', idx);
  return {
    url: requireListUrl('uri', uri),
    format: FORMAT,
    warnings: [],
    statusIn: (list) => statusAt(list, idx),
  };
}

async function readList(
  { token, content }: Statement,
  names: string[],
  spend: (bytes: number) => void,
): Promise<StatusList> {
  const { sub, ttl, status_list: list } = content;
  const { bits: entrySize, lst } = isJsonObject(list) ? list : {};
  if (token?.type !== LIST_TYPE) throw unusableList(`It is not a JWT of the type ${LIST_TYPE}.`);
  if (!isString(sub)) throw unusableList('It has no sub, which says which list it is.');
  requireListNamed(sub, names);
  if (!isWholeNumber(entrySize) || !ENTRY_SIZES.includes(entrySize) || !isString(lst))
    throw unusableList('Its status_list needs a lst, and bits of 1, 2, 4 or 8.');
  const bits = await unpackBitstring(lst, 'deflate', spend);
  return {
    bits,
    entrySize,
    ttl: ttl === undefined ? undefined : Number(ttl) * 1000 || 0,
    warnings: [],
  };
}

/** Index 0 is the first byte's lowest bits. */
function statusAt({ bits, entrySize = 1 }: StatusList, index: number): (typeof STATUSES)[number] {
  const place = index * entrySize;
  const byte = bits[Math.floor(place / 8)];
  if (byte === undefined) throw unusableList(`It has no entry ${index}.`);
  const value = (byte >> (place % 8)) & (2 ** entrySize - 1);
  if (value < STATUSES.length) return STATUSES[value];
  throw unusableList(
    `The credential has the status ${value} there, whose meaning only its issuer knows.`,
  );
}
