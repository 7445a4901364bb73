// W3C Bitstring Status List, and its forerunner StatusList2021.
import { codedError, LogbookError, type Problem } from '../../data/error';
import type { ErrorCode } from '../../data/error-codes';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../../data/json';
import { quote } from '../../data/printable';
import { isEntrySet } from './bitstring';
import type { StatusLists } from './status-lists';

const MAX_STATUS_ENTRIES = 8;
const MAX_STATUS_SIZE = 32;

const ENTRY_TYPES: JsonValue[] = ['BitstringStatusListEntry', 'StatusList2021Entry'];

const REFUSALS = new Map<JsonValue | undefined, 'revoked' | 'suspended'>([
  ['revocation', 'revoked'],
  ['suspension', 'suspended'],
]);

/** Any other fault of a list must not pass for the credential's own, as `expired` would. */
const KEPT_CODES: ErrorCode[] = ['status_unreachable', 'unsupported_feature', 'too_large'];

export function statusNotChecked(reason = ''): Problem {
  const message = `Whether its issuer has withdrawn this credential was not checked${reason}.`;
  return { code: 'status_not_checked', message };
}

/** Call it once `issuer` is known to have signed. Without `lists`, it only warns. */
export async function judgeStatus(
  { credentialStatus }: JsonObject,
  issuer: string,
  lists: StatusLists | undefined,
): Promise<Problem[]> {
  const entries = asList(credentialStatus);
  if (entries.length === 0) return [];
  if (!lists) return [statusNotChecked()];
  if (entries.length > MAX_STATUS_ENTRIES) {
    const message = `The credential has more than ${MAX_STATUS_ENTRIES} status entries.`;
    throw new LogbookError('too_large', message);
  }
  const warnings: Problem[] = [];
  for (const entry of entries)
    warnings.push(...(await judgeEntry(isJsonObject(entry) ? entry : {}, issuer, lists)));
  return warnings;
}

async function judgeEntry(
  entry: JsonObject,
  issuer: string,
  lists: StatusLists,
): Promise<Problem[]> {
  const { type, statusPurpose: purpose } = entry;
  if (!asList(type).some((name) => ENTRY_TYPES.includes(name)))
    return [statusNotChecked(`: Logbook does not read a status of the type ${quote(type)}`)];
  if (!isString(purpose)) throw malformed('statusPurpose', purpose);
  const refusal = REFUSALS.get(purpose);
  if (!refusal) return [statusNotChecked(`: Logbook does not read a status for ${quote(purpose)}`)];

  const { url, index, size } = placeOf(entry);
  const warnings: Problem[] = [];
  if (!isString(entry.statusListIndex))
    warnings.push({ code: 'status_spelling', message: 'statusListIndex is a number, not text.' });
  try {
    const list = await lists.get(url, issuer);
    if (!list.purposes.includes(purpose))
      throw new LogbookError('invalid_status', `It is not a list for ${purpose}.`);
    for (const { code, message } of list.warnings)
      warnings.push({ code, message: `The status list: ${message}` });
    if (!isEntrySet(list.bits, index, size)) return warnings;
  } catch (cause) {
    const { code, message } = codedError(cause);
    throw new LogbookError(
      KEPT_CODES.includes(code) ? code : 'invalid_status',
      code === 'status_unreachable'
        ? `The credential's status list is out of reach. ${message}`
        : `The status list ${quote(url)} cannot be used. ${message}`,
      { cause },
    );
  }
  throw new LogbookError(refusal, `The credential has been ${refusal} by its issuer.`);
}

function placeOf(entry: JsonObject): { url: string; index: number; size: number } {
  const { statusListCredential: url, statusListIndex: written, statusSize: size = 1 } = entry;
  const index = isString(written) && /^\d+$/.test(written) ? Number(written) : written;
  if (!isString(url) || !URL.canParse(url)) throw malformed('statusListCredential', url);
  if (!isWholeNumber(index)) throw malformed('statusListIndex', written);
  if (!isWholeNumber(size) || size < 1 || size > MAX_STATUS_SIZE)
    throw malformed('statusSize', size);
  return { url: new URL(url).href, index, size };
}

function isWholeNumber(value: JsonValue | undefined): value is number {
  return typeof value === 'number' && Number.isSafeInteger(value) && value >= 0;
}

function malformed(member: string, value: JsonValue | undefined): LogbookError {
  return new LogbookError(
    'invalid_status',
    `The credential's ${member} cannot be ${quote(value)}.`,
  );
}
