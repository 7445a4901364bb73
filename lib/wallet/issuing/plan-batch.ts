import { credentialFrom } from '../../credentials/issuing/build-credential';
import { checkRows, rowsInWords, type CheckedRows } from '../../credentials/issuing/check-rows';
import type { SheetRow } from '../../credentials/issuing/spreadsheet';
import { FIELDS, valueIn, type Template } from '../../credentials/issuing/template';
import { multihashOf } from '../../crypto/hash';
import { LogbookError } from '../../data/error';
import { without } from '../../data/json';
import { formatTimestamp } from '../../data/timestamp';
import { fragmentOf } from '../../did/address/did-url';
import { capabilitiesOf } from '../../methods/registry';
import type { BatchReview } from '../../protocol/api/issuing';
import type { Params } from '../../protocol/wallet-api';
import { MAX_LEAD_SECONDS } from '../identities/dates';
import { saveIdentity, type Identity } from '../identities/identity';
import type { ListPlace } from '../identities/status-list';
import { DANGERS } from '../signing/choices';
import { chooseSignatory, usableKeysOf } from '../signing/choose-signatory';
import { assess } from '../status/assess';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { revocationsIn, withRevocations } from './issued-state';
import { takePlaces } from './list-places';
import { batches, readRegister, saveBatch, type Batch } from './register';
import { planReissue } from './reissue';

type Draft = Params<'batch.review'>;

interface PlannedBatch extends Pick<CheckedRows, 'template' | 'rows'> {
  review: BatchReview;
  place: Omit<ListPlace, 'name'>;
  /** For each row, the UUID of the credential that it takes the place of. */
  replaced: string[];
}

/** Reviewing and approving both run this, so their digests agree only if all that was shown still holds. */
export async function planBatch(
  wallet: Wallet,
  identity: Identity,
  draft: Draft,
): Promise<PlannedBatch> {
  const { form, asTwin, source } = draft;
  const now = wallet.platform.now();
  if (!capabilitiesOf(identity.head.version).whois) {
    const message =
      'This kind of DID has no host for a status list, so what it issues could not be revoked. Use the Sign screen.';
    throw new LogbookError('unsupported_feature', message);
  }
  const usable = await usableKeysOf(wallet);
  const method = form === 'jwt' ? 'signJwt' : 'signDocument';
  const signatory = chooseSignatory(wallet, usable, identity, { method, content: {}, asTwin });
  const { did: issuer, version, key } = signatory;
  const { template, rows, badRows, dateInDoubt, cautions, replaced, doubtful } =
    source.kind === 'rows'
      ? {
          ...checkRows(source.template, source.rows, source.dateOrder, now),
          replaced: [],
          doubtful: null,
        }
      : await planReissue(wallet, identity, source);
  if (source.kind === 'rows' && rows.length === 0)
    throw new LogbookError(
      'empty_file',
      'There is no row below the column names. Add one for each holder.',
    );
  const again = source.kind === 'rows' ? await issuedBefore(wallet, identity, template, rows) : [];

  const [firstRow] = badRows.length === 0 && !dateInDoubt ? rows : [];
  const made = {
    uuid: '00000000-0000-0000-0000-000000000000',
    issuer,
    created: formatTimestamp(now),
  };
  const shown = {
    count: rows.length,
    badRows,
    dateInDoubt,
    doubtful,
    issuer,
    danger: DANGERS[assess(identity, usable.keyring, now).status] ?? null,
    cautions: [
      ...cautions,
      ...(again.length > 0
        ? [`Issued before, and would get a second credential: ${rowsInWords(again)}.`]
        : []),
    ],
  };
  const place = {
    did: version.document.id,
    issuer,
    form,
    key: fragmentOf(key.id),
    publicKey: key.publicKey,
  };
  const digest = multihashOf(JSON.stringify([shown, place, template, rows]));
  const first = firstRow ? without(credentialFrom(template, firstRow.cells, made), 'id') : null;
  return { template, rows, place, replaced, review: { ...shown, first, digest } };
}

async function issuedBefore(
  wallet: Wallet,
  identity: Identity,
  template: Template,
  rows: SheetRow[],
): Promise<SheetRow[]> {
  const contentOf = (of: Template, cells: string[]): string =>
    JSON.stringify([
      FIELDS.map((field) => valueIn(of, cells, field)),
      cells.filter((_, index) => !of.columns[index]?.field),
    ]);
  const known = new Set(
    (await readRegister(wallet, identity.id)).flatMap(({ batch, rows: earlier }) => {
      const revoked = revocationsIn(identity, batch.list);
      return earlier
        .filter(({ index }) => !revoked.has(index))
        .map(({ cells }) => contentOf(batch.template, cells));
    }),
  );
  return known.size === 0 ? [] : rows.filter(({ cells }) => known.has(contentOf(template, cells)));
}

/** One transaction puts every row into the register, so no stop can issue one twice. */
export async function approveBatch(
  wallet: Wallet,
  identity: Identity,
  { batchId, digest, ...draft }: Params<'batch.approve'>,
): Promise<Change[]> {
  const { id } = identity;
  if (await wallet.records.has(batches, `${id}/${batchId}`)) return [];
  const { review, template, rows, place, replaced } = await planBatch(wallet, identity, draft);
  if (review.digest !== digest || !review.first)
    throw new LogbookError(
      'stale_change',
      'The DID or the register has changed since this was reviewed. Review it again.',
    );
  const { list, indexes, change } = await takePlaces(wallet, id, place, rows.length);
  const batch: Batch = {
    batchId,
    createdAt: wallet.platform.now(),
    list,
    template,
    count: rows.length,
    signed: 0,
    isCopy: false,
  };
  const issued = rows.map((row, position) => ({
    ...row,
    uuid: crypto.randomUUID(),
    index: indexes[position] ?? 0,
    replaces: replaced[position],
  }));
  return [
    change,
    ...saveBatch(id, batch, issued),
    ...saveIdentity(withRevocations(identity, list, [])),
  ];
}

/** A batch is dated for good when it is approved. */
export function clockCautions(now: number, hostTime: number | undefined): string[] {
  if (hostTime === undefined || Math.abs(now - hostTime) <= MAX_LEAD_SECONDS * 1000) return [];
  return [
    `This computer's clock says ${formatTimestamp(now)}, and the host's says ${formatTimestamp(hostTime)}. Credentials are dated by this clock, so correct it first.`,
  ];
}
