import { subjectsOf } from '../../credentials/credential';
import { credentialFrom } from '../../credentials/issuing/build-credential';
import type { HolderFile } from '../../credentials/issuing/holder-files';
import { LogbookError } from '../../data/error';
import type { JsonObject } from '../../data/json';
import { formatTimestamp, parseTimestamp } from '../../data/timestamp';
import type { Params, Results } from '../../protocol/wallet-api';
import { requireIdentity } from '../identities/identity';
import { isKeyOf } from '../identities/status-list';
import { Keyring } from '../keys/keyring';
import { issuingKeysOf, securerFor } from '../signing/issuer-key';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { lapseOf, revocationsIn } from './issued-state';
import { listUrlOf, statusEntryOf } from './list-file';
import {
  batches,
  batchPages,
  holderOfRow,
  PAGE_SIZE,
  pageIdOf,
  requireBatch,
  requirePage,
  saveBatch,
} from './register';

/** Signs the rest of the page that `start` is in. The register notes that before any file leaves. */
export async function signPage(
  wallet: Wallet,
  { id, batchId, start }: Params<'batch.sign'>,
): Promise<Results['batch.sign']> {
  const [identity, batch] = [
    await requireIdentity(wallet, id),
    await requireBatch(wallet, id, batchId),
  ];
  if (batch.isCopy || start > batch.signed)
    throw new LogbookError(
      'invalid_request',
      'The rows of a batch are signed in order, from its own table.',
    );
  const rows = (await requirePage(wallet, id, batch, start)).slice(start % PAGE_SIZE);
  const { list, template, count } = batch;
  const keyring = await Keyring.open(wallet);
  const lapse = lapseOf(identity, keyring, list);
  const key = issuingKeysOf(identity, keyring, list.form).find((each) => isKeyOf(list, each));
  if (lapse !== null || !key)
    throw new LogbookError(
      'key_not_held',
      `${lapse ?? 'The wallet does not hold the key of these credentials.'} Issue them again.`,
    );

  const [secure, url] = [securerFor(identity, key, list), listUrlOf(identity, list)];
  const [created, revoked] = [formatTimestamp(batch.createdAt), revocationsIn(identity, list)];
  const files: HolderFile[] = [];
  for (const row of rows.filter(({ index }) => !revoked.has(index))) {
    const credential = {
      ...credentialFrom(template, row.cells, { uuid: row.uuid, issuer: list.issuer, created }),
      credentialStatus: statusEntryOf(url, row.index),
    };
    const text = await secure(
      list.form === 'jwt' ? withTokenClaims(credential) : credential,
      created,
    );
    files.push({ ...holderOfRow(batch, row), row: row.number, text });
  }
  const end = start + rows.length;
  // Screens are told once, at the end, since each would read the whole register again.
  const changes = end > batch.signed ? saveBatch(id, { ...batch, signed: end }) : [];
  if (changes.length > 0)
    await (end === count ? wallet.records.commit(changes) : wallet.records.commitQuietly(changes));
  return { files, next: end < count ? end : null, count };
}

/** Open Badges asks for these beside the credential's own members. */
function withTokenClaims(credential: JsonObject): JsonObject {
  const [sub] = subjectsOf(credential);
  const [nbf, exp] = [credential.validFrom, credential.validUntil].map(
    (time) => parseTimestamp(time)?.seconds,
  );
  return {
    ...credential,
    jti: credential.id ?? '',
    ...(sub && { sub }),
    ...(nbf && { nbf }),
    ...(exp && { exp }),
  };
}

/** Rows are signed a page at a time, so whole pages go. */
export async function dropUnsigned(wallet: Wallet, id: string, batchId: string): Promise<Change[]> {
  const batch = await requireBatch(wallet, id, batchId);
  const { signed, count } = batch;
  const pages: Change[] = [];
  for (let start = signed; start < count; start += PAGE_SIZE)
    pages.push(batchPages.delete(pageIdOf(id, batchId, start)));
  return [
    ...pages,
    ...(signed === 0
      ? [batches.delete(`${id}/${batchId}`)]
      : saveBatch(id, { ...batch, count: signed })),
  ];
}
