// W3C Bitstring Status List, and its forerunner StatusList2021.
import type { Problem } from '../../data/error';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../../data/json';
import { quote } from '../../data/printable';
import { credentialIn, type Statement } from '../statement/statement';
import { unpackBitstring } from './bitstring';
import {
  isWholeNumber,
  malformedStatus,
  requireListNamed,
  requireListUrl,
  statusNotChecked,
  unusableList,
  type ListFormat,
  type StatusList,
  type StatusReference,
} from './list-format';

const MAX_STATUS_SIZE = 32;
/** Both specifications ask for this much, so that a fetch does not tell whose status is read. */
const MIN_BITSTRING_BYTES = 16 * 1024;

const ENTRY_TYPES: JsonValue[] = ['BitstringStatusListEntry', 'StatusList2021Entry'];

const REFUSALS = new Map<string, 'revoked' | 'suspended'>([
  ['revocation', 'revoked'],
  ['suspension', 'suspended'],
]);

export const BITSTRING_FORMAT: ListFormat = {
  accept: 'application/vc, application/vc+jwt, application/json, */*;q=0.1',
  read: readList,
};

/** Takes an item of `credentialStatus`. One of a kind that is not read gives a warning. */
export function readBitstringEntry(entry: JsonObject): StatusReference | Problem {
  const { type, statusPurpose: purpose, statusListIndex: written, statusSize: size = 1 } = entry;
  if (!asList(type).some((name) => ENTRY_TYPES.includes(name)))
    return statusNotChecked(
      type === undefined
        ? ': its status has no type'
        : `: Logbook does not read a status of the type ${quote(type)}`,
    );
  if (!isString(purpose)) throw malformedStatus('statusPurpose', purpose);
  const refusal = REFUSALS.get(purpose);
  if (!refusal) return statusNotChecked(`: Logbook does not read a status for ${quote(purpose)}`);
  const url = requireListUrl('statusListCredential', entry.statusListCredential);
  const index = isString(written) && /^\d+$/.test(written) ? Number(written) : written;
  if (!isWholeNumber(index)) throw malformedStatus('statusListIndex', written);
  if (!isWholeNumber(size) || size < 1 || size > MAX_STATUS_SIZE)
    throw malformedStatus('statusSize', size);
  const message = 'statusListIndex is a number, not text.';
  return {
    url,
    format: BITSTRING_FORMAT,
    warnings: isString(written) ? [] : [{ code: 'status_spelling', message }],
    statusIn({ purposes, bits }) {
      if (!purposes?.includes(purpose)) throw unusableList(`It is not a list for ${purpose}.`);
      return isEntrySet(bits, index, size) ? refusal : undefined;
    },
  };
}

async function readList(
  statement: Statement,
  names: string[],
  spend: (bytes: number) => void,
): Promise<StatusList> {
  const credential = credentialIn(statement);
  const { id, type, statusPurpose, encodedList, ttl } = subjectOf(credential);
  requireAddress([credential.id, statement.content.jti, id], names);
  // Or any credential of the issuer whose subject has such members could stand in for the list.
  if (![credential.type, type].flatMap(asList).some(isListType))
    throw unusableList('Its type is not that of a status list.');
  if (!isString(encodedList)) throw unusableList('It has no encodedList.');
  // Gzip starts with "H" in base64, so a "u" can only be the multibase prefix.
  const bits = await unpackBitstring(encodedList.replace(/^u/, ''), 'gzip', spend);
  const spelling = asList(type).includes('BitstringStatusList') ? /^u[\w-]+$/ : /^H/;
  const warnings = [
    ...(spelling.test(encodedList) ? [] : ['Its encodedList is not encoded as its type asks.']),
    ...(bits.length < MIN_BITSTRING_BYTES ? ['It has fewer than 131,072 bits.'] : []),
  ].map((message) => ({ code: 'status_spelling', message }));
  return {
    purposes: asList(statusPurpose),
    bits,
    ttl: ttl === undefined ? undefined : Number(ttl) || 0,
    warnings,
  };
}

/** Whether any bit of an entry is set. Index 0 is the first byte's highest bit. */
function isEntrySet(bits: Uint8Array, index: number, size: number): boolean {
  if ((index + 1) * size > bits.length * 8) throw unusableList(`It has no entry ${index}.`);
  const places = Array.from({ length: size }, (_, offset) => index * size + offset);
  return places.some((place) => ((bits[place >> 3] ?? 0) & (0x80 >> (place & 7))) !== 0);
}

/** The first id that is an address counts. Many lists have others, such as a UUID. */
function requireAddress(ids: (JsonValue | undefined)[], names: string[]): void {
  const own = ids.filter(isString).find((id) => /^https?:|^did:[^#]*[/?]/i.test(id));
  if (own === undefined) return;
  // The path of a DID URL is the end of the web address that it leads to.
  const path = /^did:[^/?#]+(\/[^?#]*)/.exec(own)?.[1];
  const isOnWeb = names.every((name) => !name.startsWith('did:'));
  if (!isOnWeb || !path || !names.some((name) => new URL(name).pathname.endsWith(path)))
    requireListNamed(own, names);
}

function isListType(name: JsonValue): boolean {
  return isString(name) && /^(?:BitstringStatusList|StatusList2021)(?:Credential)?$/.test(name);
}

function subjectOf({ credentialSubject }: JsonObject): JsonObject {
  const [subject, another] = asList(credentialSubject);
  return isJsonObject(subject) && another === undefined ? subject : {};
}
