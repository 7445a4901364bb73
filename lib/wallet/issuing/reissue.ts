// Issuing a batch again, once its credentials have lapsed.
import { checkRows, type CheckedRows } from '../../credentials/issuing/check-rows';
import { valueIn } from '../../credentials/issuing/template';
import { codedError, LogbookError } from '../../data/error';
import { isString } from '../../data/json';
import { listed, quote } from '../../data/printable';
import { trimmedText } from '../../data/text-file';
import { formatTimestamp } from '../../data/timestamp';
import { amendIdentity, requireIdentity, type Identity } from '../identities/identity';
import { withSeen } from '../identities/status-list';
import { readAssessment } from '../status/identity-views';
import type { Wallet } from '../wallet';
import { listUrlOf, readListFile } from './list-file';
import {
  holderOfRow,
  readRegister,
  replacedIn,
  requireBatch,
  type BatchRows,
  type IssuedRow,
} from './register';

const TIMEOUT_MS = 5000;

/** Those that have been neither replaced nor revoked, and have not expired. */
export function rowsToReissue(
  { batch, rows }: BatchRows,
  replaced: Set<string>,
  revoked: Set<number>,
  now: number,
): IssuedRow[] {
  const hasExpired = (cells: string[]): boolean =>
    Date.parse(valueIn(batch.template, cells, 'validUntil')) <= now;
  return rows.filter(
    ({ uuid, index, cells }) => !replaced.has(uuid) && !revoked.has(index) && !hasExpired(cells),
  );
}

export async function planReissue(
  wallet: Wallet,
  identity: Identity,
  { batchId, includesDoubtful }: { batchId: string; includesDoubtful: boolean },
): Promise<CheckedRows & { replaced: string[]; doubtful: string | null }> {
  const now = wallet.platform.now();
  const register = await readRegister(wallet, identity.id);
  const earlier = register.find(({ batch }) => batch.batchId === batchId);
  if (!earlier || earlier.batch.isCopy)
    throw new LogbookError('not_found', 'The register does not have the rows of this batch.');
  const { template, list, createdAt } = earlier.batch;
  const known = identity.statusLists.find(({ name }) => name === list.name);
  const open = rowsToReissue(earlier, replacedIn(register), new Set(known?.revoked), now);
  // What only the host has shown as revoked is another browser's doing, or else a thief's.
  const seen = new Set(known?.seen);
  const mayBeThiefs = (await readAssessment(wallet, identity)).exposureStatus !== undefined;
  const doubtful = mayBeThiefs ? open.filter(({ index }) => seen.has(index)) : [];
  const rows = open.filter(({ index }) => !seen.has(index) || (mayBeThiefs && includesDoubtful));
  if (rows.length + doubtful.length === 0)
    throw new LogbookError(
      'empty_file',
      'Every credential of this batch is revoked, has expired, or has been issued again.',
    );
  // They were awarded when they were first issued.
  const shared = {
    ...template.shared,
    validFrom: template.shared.validFrom || formatTimestamp(createdAt),
  };
  const names = doubtful.slice(0, 10).map((row) => quote(holderOfRow(earlier.batch, row).holder));
  return {
    ...checkRows({ ...template, shared }, rows, undefined, now),
    replaced: rows.map(({ uuid }) => uuid),
    doubtful:
      doubtful.length > 0
        ? listed([...names, ...(doubtful.length > 10 ? [`${doubtful.length - 10} more`] : [])])
        : null,
  };
}

/** Learns what another browser has revoked, at an address that was given up too. Gives cautions. */
export async function readListOfBatch(
  wallet: Wallet,
  id: string,
  batchId: string,
): Promise<string[]> {
  const [identity, { list }] = [
    await requireIdentity(wallet, id),
    await requireBatch(wallet, id, batchId),
  ];
  const file = await wallet
    .exchange(TIMEOUT_MS)
    .get(listUrlOf(identity, list))
    .then(({ body }) => trimmedText(body))
    .catch(codedError);
  const copy = isString(file)
    ? await readListFile(identity, list, file, wallet.platform.now())
    : undefined;
  if (!copy?.signer)
    return [
      'Their status list could not be read. Whatever only another browser has revoked would be issued again.',
    ];
  const readings = [{ name: list.name, seen: copy.revoked }];
  await amendIdentity(wallet, id, ({ statusLists }) => ({
    statusLists: withSeen(statusLists, readings),
  }));
  return [];
}
