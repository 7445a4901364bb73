import { codedError, LogbookError, type Problem } from '../../data/error';
import type { ErrorCode } from '../../data/error-codes';
import { asList, isJsonObject, type JsonObject, type JsonValue } from '../../data/json';
import { quote } from '../../data/printable';
import { readBitstringEntry } from './bitstring-status-list';
import { statusNotChecked, type StatusReference } from './list-format';
import type { StatusLists } from './status-lists';
import { readTokenStatus } from './token-status-list';

const MAX_STATUS_ENTRIES = 8;

/** Any other fault of a list must not pass for the credential's own, as `expired` would. */
const KEPT_CODES: ErrorCode[] = ['status_unreachable', 'unsupported_feature', 'too_large'];

/** Call it once `issuer` is known to have signed. Without `lists`, it only warns. */
export async function judgeStatus(
  part: JsonObject,
  issuer: string,
  lists: StatusLists | undefined,
): Promise<Problem[]> {
  const entries = asList(part.credentialStatus);
  const tokenStatus = tokenStatusOf(part);
  // Elsewhere, `status` can mean anything.
  const hasUnreadStatus = tokenStatus === undefined && 'vct' in part && 'status' in part;
  const warnings = hasUnreadStatus
    ? [statusNotChecked(': Logbook does not read this kind of status')]
    : [];
  if (entries.length === 0 && tokenStatus === undefined) return warnings;
  if (!lists) return [statusNotChecked()];
  if (entries.length > MAX_STATUS_ENTRIES) {
    const message = `The credential has more than ${MAX_STATUS_ENTRIES} status entries.`;
    throw new LogbookError('too_large', message);
  }
  const references = [
    ...entries.map((entry) => readBitstringEntry(isJsonObject(entry) ? entry : {})),
    ...(tokenStatus === undefined ? [] : [readTokenStatus(tokenStatus)]),
  ];
  for (const reference of references)
    warnings.push(
      ...('url' in reference ? await judgeReference(reference, issuer, lists) : [reference]),
    );
  return warnings;
}

/** Whether it names a list by which its issuer can revoke it. */
export function isRevocable(part: JsonObject): boolean {
  const isForRevoking = (entry: JsonValue): boolean =>
    isJsonObject(entry) && entry.statusPurpose === 'revocation';
  return asList(part.credentialStatus).some(isForRevoking) || tokenStatusOf(part) !== undefined;
}

function tokenStatusOf({ status }: JsonObject): JsonValue | undefined {
  return isJsonObject(status) ? status.status_list : undefined;
}

async function judgeReference(
  reference: StatusReference,
  issuer: string,
  lists: StatusLists,
): Promise<Problem[]> {
  const { list, status } = await lists
    .get(reference, issuer)
    .then((list) => ({ list, status: reference.statusIn(list) }))
    .catch((cause: unknown) => {
      const { code, message } = codedError(cause);
      throw new LogbookError(
        KEPT_CODES.includes(code) ? code : 'invalid_status',
        code === 'status_unreachable'
          ? `The credential's status list is out of reach. ${message}`
          : `The status list ${quote(reference.url)} cannot be used. ${message}`,
        { cause },
      );
    });
  if (status) throw new LogbookError(status, `The credential has been ${status} by its issuer.`);
  const ofList = list.warnings.map(({ code, message }) => ({
    code,
    message: `The status list: ${message}`,
  }));
  return [...reference.warnings, ...ofList];
}
